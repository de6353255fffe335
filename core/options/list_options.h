#pragma once

#include <map>

#include "core/options/scalar_options.h"

// Options that hold several values. A lone value counts as a list of one.
namespace kinscope {

// Empty if it is left out and has no fallback.
class NumbersOption : public Option {
 public:
  NumbersOption(OptionSet& owner, About about, std::vector<double> fallback = {});

  std::vector<double> read(const Inputs& inputs) const;
  std::string expects() const override { return "a list of numbers"; }
  TreeValue fallback() const override;
  void check(const Inputs& inputs) const override { read(inputs); }
  KINSCOPE_VISITABLE

 private:
  std::vector<double> fallback_;
};

class TextsOption : public Option {
 public:
  TextsOption(OptionSet& owner, About about, std::vector<std::string> fallback = {},
              Suggestions suggest = {});

  std::vector<std::string> read(const Inputs& inputs) const;
  const Suggestions& suggestions() const { return suggest_; }
  std::string expects() const override { return "a list of texts"; }
  TreeValue fallback() const override;
  void check(const Inputs& inputs) const override { read(inputs); }
  KINSCOPE_VISITABLE

 private:
  std::vector<std::string> fallback_;
  Suggestions suggest_;
};

// Numbers for some of a set of names, such as {"beta": 0}. Any other name is an error. The form has
// a row per name, with a slider if the report has one for that entry.
class NamedNumbersOption : public Option {
 public:
  NamedNumbersOption(OptionSet& owner, About about, Suggestions names);

  std::map<std::string, double> read(const Inputs& inputs) const;
  std::vector<Keyword> names(const Inputs& inputs) const { return names_(inputs); }
  std::string expects() const override { return "names with a number each"; }
  void check(const Inputs& inputs) const override { read(inputs); }
  KINSCOPE_VISITABLE

 private:
  Suggestions names_;
};

struct RecordsSpec {
  std::string noun;  // what one record is: "trait"
  std::size_t fewest = 0;
};

class RecordsOptionBase : public Option {
 public:
  const OptionSet& fields() const { return fields_; }
  const RecordsSpec& spec() const { return spec_; }

  // One Inputs per record. They refer to `inputs`, and also read the options outside the record.
  std::vector<Inputs> read(const Inputs& inputs) const;
  std::string expects() const override;
  bool isLacking(const Inputs& inputs) const override;
  void check(const Inputs& inputs) const override;
  KINSCOPE_VISITABLE

 protected:
  RecordsOptionBase(OptionSet& owner, About about, RecordsSpec spec);
  OptionSet fields_;

 private:
  RecordsSpec spec_;
};

// A list of records, each with the options that `Record` declares. Record's constructor takes the
// OptionSet and then `arguments`:
//
//   for (const Inputs& trait : inputs[traits_]) use(trait[traits_->father]);
template <typename Record>
class RecordsOption : public RecordsOptionBase {
 public:
  template <typename... Arguments>
  RecordsOption(OptionSet& owner, About about, RecordsSpec spec, const Arguments&... arguments)
      : RecordsOptionBase(owner, std::move(about), std::move(spec)),
        record_(fields_, arguments...) {}

  const Record* operator->() const { return &record_; }

 private:
  Record record_;
};

}  // namespace kinscope
