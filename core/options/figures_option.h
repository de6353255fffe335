#pragma once

#include "core/options/analyses_option.h"

namespace kinscope {

// The id of one analysis, whose figures are drawn again. Workspace::earlierStyle() has their
// styles.
class FigureSourceOption : public AnalysesOption {
 public:
  using AnalysesOption::AnalysesOption;

  std::string expects() const override { return "the id of one analysis"; }
  void check(const Inputs& inputs) const override {
    if (read(inputs).size() > 1) reject(inputs.given(*this));
  }
};

struct FigureRecord {
  static constexpr const char* kAnalysis = "analysis";
  static constexpr const char* kFigure = "figure";
  static constexpr const char* kTitle = "title";

  static TreeValue valueOf(const std::string& id, const std::string& name) {
    return Fields{{kAnalysis, id}, {kFigure, name}};
  }

  explicit FigureRecord(OptionSet& fields)
      : analysis(fields, {kAnalysis, "Analysis", "The one that draws it."}),
        figure(fields, {kFigure, "Figure", "Its name; the analysis’s first if empty."}),
        title(fields, {kTitle, "Title", "After its letter; the figure’s own if empty."}) {}

  FigureSourceOption analysis;
  TextOption figure, title;
};

// Figures of other analyses, in order.
using FiguresOption = RecordsOption<FigureRecord>;

}  // namespace kinscope
