#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/analyses/workspace.h"
#include "core/options/data_options.h"
#include "core/options/list_options.h"
#include "core/report/report.h"

namespace kinscope {

enum class Topic { Data, Mobility, Kinship, Instruments };

// Several options at one click.
struct Preset {
  std::string label;
  std::string help;
  Fields values;
};

// What has a meaning for an analysis. One that takes its rows from a Sample, and its errors from
// estimate(), gets all of it. Asking for anything else is an error, and the form does not offer it.
struct Takes {
  bool subgroups = true;   // "where" and "split"
  bool designs = true;     // a data set's survey design
  bool counts = true;      // its frequency weights, even if not the rest
  bool resampling = true;  // "resample"

  static Takes nothing() { return {false, false, false, false}; }
};

// One kind of analysis. It declares its options as members, reads them, calls an estimator and
// fills a Report. It has no state of its own. docs/architecture.md walks through an example.
class Analysis {
 public:
  struct Description {
    std::string kind;      // in project files; never changes
    std::string question;  // "Does mobility vary with background?"
    std::string method;    // "Local GMM"
    Topic topic = Topic::Data;
    std::string citation;  // of the method's source, for exported reports
    Takes takes;
    // What an analysis of this kind calls itself: the first of these whose options are all given,
    // as in "{outcome} on {controls}" or "Uncles of {traits.father}". If there are none, its name
    // is made of its method and its required roles. See core/project/analysis_names.h.
    std::vector<std::string> names;
    bool hasEstimates = true;  // for a journal table or a combination to take
  };

  virtual ~Analysis() = default;

  const Description& description() const { return description_; }
  const OptionSet& options() const { return options_; }
  // One that reads rows has none without its data set, whatever else it can show.
  bool hasEstimates(const Fields& values) const {
    return description_.hasEstimates &&
           (options_.find("data") == nullptr || !values["data"].isNull());
  }
  virtual std::vector<Preset> presets() const { return {}; }
  // What the window writes into a new analysis, where that is better than a released default.
  virtual Fields startingOptions() const { return {}; }
  // Options that leave out its slow parts. While a slider of its form is dragged, the window shows
  // the result under these first, marked as not final.
  virtual Fields sketchOptions() const { return {}; }

  // `inputs` have been validated. Throws an Error that tells the user what is wrong.
  virtual Report run(const Inputs& inputs, Workspace& workspace) const = 0;

 protected:
  explicit Analysis(Description description) : description_(std::move(description)) {}
  OptionSet options_;

 private:
  Description description_;
};

// A seeded source of data, so that examples and lessons need no files. To let analyses draw the
// truth beside their estimates, give the table an origin that holds it.
class Simulator {
 public:
  struct Description {
    std::string kind;  // in project files; never changes
    std::string title;
    std::string help;
    std::vector<Keyword> tables;  // the tables that it can give, if there are several
  };

  virtual ~Simulator() = default;

  const Description& description() const { return description_; }
  const OptionSet& options() const { return options_; }

  // `table` is a position in description().tables, or 0.
  virtual Table generate(const Inputs& inputs, std::size_t table, Progress& progress) const = 0;

 protected:
  explicit Simulator(Description description) : description_(std::move(description)) {}
  OptionSet options_;

 private:
  Description description_;
};

}  // namespace kinscope
