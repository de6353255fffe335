#pragma once

#include <string>

#include "core/disclosure/review.h"
#include "core/disclosure/vocabulary.h"
#include "core/report/report.h"

namespace kinscope {

// Turns a report into what may leave the program. It goes by the bases that the report declares,
// and knows no estimator.
class Gate {
 public:
  Gate(DisclosureRules rules, Vocabulary vocabulary)
      : rules_(std::move(rules)), vocabulary_(std::move(vocabulary)) {}

  const DisclosureRules& rules() const { return rules_; }

  // Without all that the rules withhold. Its numbers are still exact, so that further work can
  // build on it; rounded() is the last step. With `hidesCounts`, no count of people is left in it.
  // A table of microdata stays as it is, since nothing shows or exports one.
  Report censored(const Report& report, Review& review, bool hidesCounts = false) const;

  // A message that belongs to no report.
  std::string screened(const std::string& text, Review& review) const;
  std::string screened(const std::string& text) const;

 private:
  DisclosureRules rules_;
  Vocabulary vocabulary_;
};

// With its counts rounded, and its other numbers cut to the significant digits.
Report rounded(Report report, const DisclosureRules& rules);

}  // namespace kinscope
