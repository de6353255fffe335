#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/general/general.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/options/figures_option.h"
#include "core/report/declarations.h"
#include "core/report/figure_sheet.h"

namespace kinscope {
namespace {

const Figure& figureForSheet(const Report& source, const std::string& name) {
  if (source.figures.empty()) throw Error("It has no figure to show.");
  const Figure& figure = name.empty() ? source.figures.front() : source.figure(name);
  if (!figure.parts.empty()) throw Error("A sheet cannot hold another. Add its figures instead.");
  return figure;
}

class FigureSheet final : public Analysis {
 public:
  FigureSheet()
      : Analysis({.kind = "figure-sheet",
                  .question = "How do the figures compare?",
                  .method = "Several figures on one sheet",
                  .topic = Topic::Data,
                  .takes = Takes::nothing(),
                  .names = {"{title}", "Sheet of {figures.analysis}", "Sheet of figures"},
                  .hasEstimates = false}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const std::vector<Inputs> records = inputs[figures_];
    if (records.size() > kMostSheetFigures) {
      throw Error("A sheet holds at most {} figures, not {}.", kMostSheetFigures, records.size());
    }
    Report report;
    std::vector<SheetFigure> figures;
    std::vector<std::string> sources;
    for (const Inputs& record : records) {
      const std::string id = record[figures_->analysis].front(),
                        letter = partLetter(figures.size());
      const Report& source = workspace.earlier(id);
      try {
        figures.push_back({figureForSheet(source, record[figures_->figure])});
      } catch (const Error& error) {
        throw Error("Figure ({}), of the analysis {}: {}", letter, inQuotes(source.name),
                    error.what());
      }
      auto& [figure, style, title] = figures.back();
      style = workspace.earlierStyle(id, figure.name);
      title = record[figures_->title];
      if (title.empty() && inputs[titled_])
        title = style.title.empty() ? figure.title : style.title;
      report.notes.push_back(
          fmt::format("({}) is from the analysis {}.", letter, inQuotes(source.name)));
      if (std::ranges::count(sources, id) == 0) inheritRemarks(report, source);
      sources.push_back(id);
    }
    Figure& sheet =
        report.figures.emplace_back(sheetOf(figures, static_cast<int>(inputs[columns_])));
    sheet.name = "sheet";
    sheet.title = inputs[title_];
    declareImpersonal(report);
    return report;
  }

 private:
  FiguresOption figures_{options_,
                         {"figures", "Figures", "Each looks as it does in its own analysis."},
                         {.noun = "figure", .fewest = 1}};
  IntegerOption columns_{options_,
                         {"columns", "Figures in a row", "1 sets each beneath the last."},
                         {.fallback = 2, .min = 1, .max = 4}};
  FlagOption titled_{
      options_,
      {"own_titles", "Use the figures’ own titles", "Otherwise only the titles that you type."},
      true};
  TextOption title_{
      options_, {"title", "Title", "The sheet’s caption in a report."}, "Figures side by side"};
};

}  // namespace

std::unique_ptr<const Analysis> makeFigureSheet() { return std::make_unique<FigureSheet>(); }

}  // namespace kinscope
