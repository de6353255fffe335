#include "core/project/report_parts.h"

#include <algorithm>

#include "core/analyses/catalog.h"
#include "core/options/analyses_option.h"

namespace kinscope {
namespace {

// Directly, or through a combination.
bool feedsJournalTable(const ProjectResults& results, const std::string& id) {
  return std::ranges::any_of(results.analyses, [&](const AnalysisResult& user) {
    const Report* report = user.outcome.report.get();
    if (report == nullptr) return false;
    const Inputs inputs(catalog().analysis(user.entry.kind).options(), user.entry.options,
                        Inputs::DataSets());
    if (std::ranges::count(analysesUsed(inputs), id, &AnalysisUse::id) == 0) return false;
    return (!report->tables.empty() && report->tables.front().layout) ||
           feedsJournalTable(results, user.entry.id);
  });
}

}  // namespace

std::vector<ReportPart> reportParts(const ProjectResults& results, const AnalysisResult& result) {
  static const Report kNoResults;
  const Report& report = result.outcome.report ? *result.outcome.report : kNoResults;
  std::vector<ReportPart> parts = {
      {.key = ReportPart::kSummary, .title = "Headline values", .usual = true}};
  const auto addFigure = [&](const Figure& figure) {
    parts.push_back({"figure:" + figure.name, figure.title, &figure, nullptr,
                     &figure == report.figures.data()});
  };
  if (!report.figures.empty()) addFigure(report.figures.front());
  bool first = true;
  for (const ReportTable& table : report.tables) {
    if (table.microdata) continue;
    parts.push_back({"table:" + table.name, table.title, nullptr, &table, first && !table.folded});
    first = first && table.folded;
  }
  for (std::size_t i = 1; i < report.figures.size(); ++i) addFigure(report.figures[i]);

  const bool full = results.report.length == ReportSettings::Length::Full;
  const bool presentedElsewhere = !full && feedsJournalTable(results, result.entry.id);
  const auto& listed = result.entry.reported;
  for (ReportPart& part : parts) {
    part.usual = full || (part.usual && !presentedElsewhere);
    part.chosen = listed ? std::ranges::count(*listed, part.key) > 0 : part.usual;
  }
  return parts;
}

}  // namespace kinscope
