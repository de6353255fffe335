#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "core/analyses/analysis.h"
#include "core/disclosure/gate.h"
#include "core/study/subgroups.h"

namespace kinscope {

// What an analysis runs on: once, or once for each value that is varied.
struct Variant {
  Level level;
  Fields options;  // validated
  std::vector<NamedData> data;
  EarlierReports earlier;
  EarlierStyles earlierStyles;

  bool operator==(const Variant& other) const {
    return options == other.options && data == other.data && earlier == other.earlier &&
           earlierStyles == other.earlierStyles;
  }
};

// A data set's note or warning, as a report repeats it.
std::string dataRemark(const std::string& data, const std::string& remark);

// The labels and options of a study's variants, whose data are still to be found. Throws an Error
// if the analysis has no such option, or the values are lacking, repeated or too many.
std::vector<Variant> variantsOf(const Analysis& analysis, const Fields& options,
                                const Study& study);

struct StudyReport {
  Report whole;
  // If there is a gate: what it lets pass, not yet rounded, and what it did.
  std::optional<Report> censored;
  Review review;
};

// Runs an analysis for each group and variant of a study, and makes one report of them. It knows no
// estimator. It remembers the subgroups, and what each run keeps.
class StudyRunner {
 public:
  // Throws an Error if the analysis cannot do what the study or a data set's design asks, or if
  // every run fails. Influence values hold on to a sample's columns, so they stay in the report
  // only if they are wanted. A gate sees each run before the runs are put together.
  StudyReport run(const Analysis& analysis, const Study& study,
                  const std::vector<Variant>& variants, Progress& progress,
                  bool keepsInfluence = true, const Gate* gate = nullptr);

 private:
  struct Divided {
    std::vector<NamedData> data;
    Subgroups subgroups;
  };
  using DividedPtr = std::shared_ptr<const Divided>;

  std::vector<DividedPtr> divideAll(const Study& study, const std::vector<Variant>& variants);

  Study study_;
  std::vector<DividedPtr> divided_;       // for each variant
  std::map<std::string, KeptWork> kept_;  // by the run's label
};

}  // namespace kinscope
