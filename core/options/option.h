#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/base/tree_value.h"
#include "core/data/table.h"

// An analysis declares each option once, as a member. The form, the validation, the command line's
// help and the typed reading of a value all come from that declaration:
//
//   NumberOption level_{options_, {"level", "Confidence level", "Coverage of the intervals."},
//                       {.fallback = 0.95, .min = 0.5, .max = 0.999}};
//   ...
//   const double level = inputs[level_];
namespace kinscope {

class Inputs;
class OptionSet;
class OptionVisitor;

using Condition = std::function<bool(const Inputs&)>;

struct About {
  std::string name;  // in project files; never changes
  std::string label;
  std::string help;  // one short line
  // The heading under which the form folds it away. Essentials have none.
  std::string section;
  // The option applies only while this holds. Otherwise it is hidden and never required.
  Condition when;
};

class Option {
 public:
  Option(const Option&) = delete;
  Option& operator=(const Option&) = delete;
  virtual ~Option() = default;

  const About& about() const { return about_; }
  const std::string& name() const { return about_.name; }
  const OptionSet& owner() const { return *owner_; }
  bool applies(const Inputs& inputs) const;

  // The values that it takes, as a phrase: "a number from 0 to 1".
  virtual std::string expects() const = 0;
  // What leaving it out means; null if nothing.
  virtual TreeValue fallback() const { return {}; }
  // Whether the analysis cannot run until the user gives it (more).
  virtual bool isLacking(const Inputs&) const { return false; }
  // Throws an Error if the given value is not one that it takes.
  virtual void check(const Inputs& inputs) const = 0;
  virtual void accept(OptionVisitor& visitor) const = 0;

 protected:
  Option(OptionSet& owner, About about);

  // Throws "<label> (option “<name>”) must be <expects>, not “<value>”.<hint>"
  [[noreturn]] void reject(const TreeValue& value, const std::string& hint = {}) const;

 private:
  const OptionSet* owner_;
  About about_;
};

// The options of an analysis, a simulator or one record, in the order of their declaration.
class OptionSet {
 public:
  OptionSet() = default;
  OptionSet(const OptionSet&) = delete;
  OptionSet& operator=(const OptionSet&) = delete;

  const std::vector<const Option*>& all() const { return options_; }
  std::vector<std::string> names() const;
  const Option* find(std::string_view name) const;

 private:
  friend class Option;
  std::vector<const Option*> options_;
};

// The options and data sets that some work read, as they were then.
struct Readings {
  std::map<std::string, TreeValue> options;
  std::map<std::string, TablePtr> data;
};

// The values that the user gave to a set of options, and the data sets that they can name.
class Inputs {
 public:
  // Gives the data set of that name or throws an Error.
  using DataSets = std::function<TablePtr(const std::string& name)>;

  Inputs(const OptionSet& options, Fields values, DataSets dataSets);
  // One record's values. Options of the enclosing sets are read from `outer`, which must outlive
  // it.
  Inputs(const OptionSet& options, Fields values, const Inputs& outer);

  // The option's value with its proper type. Throws an Error if it is wrong or lacking.
  template <typename Declared>
  decltype(auto) operator[](const Declared& option) const {
    return option.read(*this);
  }

  // Null if the user left the option out.
  const TreeValue& given(const Option& option) const;
  bool has(const Option& option) const { return !given(option).items().empty(); }
  const OptionSet& options() const { return *options_; }
  TablePtr dataSet(const std::string& name) const;

  // A copy that notes what is read through it, and through its records, on any thread.
  Inputs watched() const;
  Readings readings() const;
  void countAsRead(const Readings& readings) const;
  bool stillGive(const Readings& readings) const;

  // Throws an Error for an unknown or wrong option, or else Incomplete with all that is lacking.
  void validate() const;

 private:
  struct Watch;

  std::shared_ptr<Watch> watch_;
  const OptionSet* options_;
  Fields values_;
  DataSets dataSets_;
  const Inputs* outer_ = nullptr;
};

// Holds while the user has given `option`, which must outlive it.
inline Condition whenGiven(const Option& option) {
  return [&option](const Inputs& inputs) { return inputs.has(option); };
}

}  // namespace kinscope
