#include "core/project/sheets.h"

#include "core/options/figures_option.h"

namespace kinscope {

std::string addToSheet(Project& project, std::string sheet, const std::string& analysis,
                       const std::string& figure) {
  if (sheet.empty()) sheet = project.add(AnalysisEntry{.kind = kSheetKind});
  Fields& options = project.findAnalysis(sheet)->options;
  TreeValue::List figures = options["figures"].items();
  figures.push_back(FigureRecord::valueOf(analysis, figure));
  options.set("figures", figures);
  return sheet;
}

}  // namespace kinscope
