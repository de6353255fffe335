#pragma once

#include <functional>
#include <string>

#include "core/options/option.h"

namespace kinscope {

// The project's side of a walk over references. Each function gives the name as it is to be, which
// differs only during a rename.
class ResultNames {
 public:
  virtual ~ResultNames() = default;

  virtual std::string analysis(std::string id) = 0;
  // A term of that analysis, such as "age#city=yes".
  virtual std::string term(const std::string& analysis, const std::string& term) = 0;
  // The label of one of its groups or variants.
  virtual std::string run(const std::string& analysis, std::string label) = 0;
  virtual bool hasTermStarting(const std::string& analysis, const std::string& start) const = 0;
};

// An option whose value names other analyses, or parts of their results, derives from this too.
// Renames, removals and the marks on broken items then reach it.
class ReferringOption {
 public:
  virtual ~ReferringOption() = default;

  // Its value, right or wrong, with each name passed through `names`.
  virtual TreeValue withReferences(const Inputs& inputs, ResultNames& names) const = 0;
};

// Of a list or a lone value. What is not text stays as it is.
void forEachText(TreeValue& value, const std::function<void(std::string&)>& visit);

}  // namespace kinscope
