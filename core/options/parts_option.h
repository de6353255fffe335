#pragma once

#include "core/options/list_options.h"
#include "core/options/referring_option.h"

// Options that name parts of other analyses' results.
namespace kinscope {

// The ids of those analyses. It must not throw, since a walk over references meets wrong values.
using PartSources = std::function<std::vector<std::string>(const Inputs&)>;

// A list of them. The form ticks them off among the report's offers for the option.
class PartsOption : public TextsOption, public ReferringOption {
 public:
  // A row's key may end in a term, as "age", "control:age" and "stat:n:age" do.
  enum class Part { Model, Run, Row };

  // While it is left out it has the value of `inherited`, if there is one.
  PartsOption(OptionSet& owner, About about, Part part, PartSources sources,
              const PartsOption* inherited = nullptr);

  std::vector<std::string> read(const Inputs& inputs) const;
  Part part() const { return part_; }
  std::vector<std::string> sources(const Inputs& inputs) const { return sources_(inputs); }
  TreeValue withReferences(const Inputs& inputs, ResultNames& names) const override;

 private:
  Part part_;
  PartSources sources_;
  const PartsOption* inherited_;
};

// The key of one row.
class RowKeyOption : public TextOption, public ReferringOption {
 public:
  RowKeyOption(OptionSet& owner, About about, PartSources sources)
      : TextOption(owner, std::move(about)), sources_(std::move(sources)) {}

  TreeValue withReferences(const Inputs& inputs, ResultNames& names) const override;

 private:
  PartSources sources_;
};

// Terms by how they start: "age", "region=2".
class TermStartsOption : public TextsOption, public ReferringOption {
 public:
  TermStartsOption(OptionSet& owner, About about, PartSources sources)
      : TextsOption(owner, std::move(about)), sources_(std::move(sources)) {}

  TreeValue withReferences(const Inputs& inputs, ResultNames& names) const override;

 private:
  PartSources sources_;
};

}  // namespace kinscope
