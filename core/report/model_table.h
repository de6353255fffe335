#pragma once

#include <string>
#include <vector>

#include "core/report/report.h"

namespace kinscope {

struct ModelTableOptions {
  std::string title;
  int decimals = 3;
  // The p-values below which an estimate gets one, two and three stars; empty for no stars.
  std::vector<double> starLevels;
  // A term is left out if its name or label starts with one of these.
  std::vector<std::string> hiddenTerms;
  std::string note;
};

// The models side by side as a journal prints them: a line of estimates and a line of standard
// errors in parentheses for each term, then the statistics. The cells are formatted text.
ReportTable modelTable(const std::vector<ModelSummary>& models, const ModelTableOptions& options);

}  // namespace kinscope
