#include "core/project/project_manuscript.h"

#include <utility>

#include "core/analyses/catalog.h"
#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/overloaded.h"
#include "core/base/text.h"
#include "core/base/version.h"
#include "core/report/table_files.h"

namespace kinscope {
namespace {

void addParagraph(Manuscript& manuscript, Paragraph::Role role, const std::string& text) {
  if (!text.empty()) manuscript.blocks.emplace_back(Paragraph{role, text});
}

// Every option that has a part in the run, with its value or default.
ReportTable settingsTable(const Inputs& inputs) {
  ReportTable table{.title = "Options", .columns = {{"option", "Option"}, {"value", "Value"}}};
  for (const Option* option : inputs.options().all()) {
    const TreeValue value = inputs.has(*option) ? inputs.given(*option) : option->fallback();
    if (!value.items().empty() && option->applies(inputs)) {
      table.add({Cell::keyed(option->name(), option->about().label), value.display()});
    }
  }
  return table;
}

void addStudyRows(ReportTable& settings, const Study& study) {
  if (!study.where.empty()) settings.add({"Only rows where", study.where});
  if (!study.split.empty()) settings.add({"Separately for", join(study.split, ", ")});
  if (study.vary) {
    std::vector<std::string> values;
    for (const TreeValue& value : study.vary->values) values.push_back(variantLabel(value));
    settings.add({"Repeat over", study.vary->name + ": " + join(values, "; ")});
  }
  if (study.resample) {
    settings.add({"Bootstrap",
                  fmt::format("{} draws, seed {}", study.resample->draws, study.resample->seed)});
  }
}

std::string simulationText(const SimulationSource& source) {
  const Simulator* simulator = catalog().findSimulator(source.kind);
  if (simulator == nullptr) return "Simulated.";
  std::vector<std::string> settings;
  if (!source.table.empty()) settings.push_back("table " + source.table);
  const ReportTable table =
      settingsTable({simulator->options(), source.options, Inputs::DataSets()});
  for (const auto& row : table.rows) {
    settings.push_back(row[0].key() + " " + row[1].key());
  }
  return fmt::format("Simulated by {}, with {}.", inQuotes(source.kind), join(settings, ", "));
}

std::string recipeText(const DataSet& data) {
  std::string text = std::visit(
      Overloaded{
          [](const FileSource& file) { return "The file " + pathText(file.path.filename()) + "."; },
          [](const ResultSource& result) {
            return fmt::format("The table {} of the analysis {}.", inQuotes(result.table),
                               inQuotes(result.analysis));
          },
          [](const SimulationSource& simulation) { return simulationText(simulation); },
          [](const TypedSource&) { return std::string("Typed into the project."); }},
      data.source);
  for (const Step& step : data.allSteps()) text += " " + stepTitle(step) + ".";
  for (const auto& [name, value] : data.parameters) text += fmt::format(" {} = {}.", name, value);
  return text;
}

ReportTable dataSetsTable(const std::vector<DataResult>& data) {
  ReportTable table{
      .title = "Data sets",
      .columns = {{"name", "Name"}, {"rows", "Rows", Format::count()}, {"source", "Source"}}};
  for (const DataResult& set : data) {
    const TablePtr& loaded = set.outcome.table;
    const std::string design = set.design.empty() ? "" : " Its design has " + set.design + ".";
    table.add({set.recipe.name, set.rows,
               loaded ? recipeText(set.recipe) + design : "It could not be loaded."});
  }
  return table;
}

bool goesInAppendix(const ReportTable& table) { return table.folded && table.rows.size() > 20; }

void addResults(Manuscript& manuscript, const AnalysisEntry& entry, const Report& report) {
  std::vector<std::string> values;
  for (const Value& value : report.values) {
    if (value.title.empty()) continue;
    values.push_back(value.title + ": " + formatNumber(value.number, value.format) + ".");
  }
  addParagraph(manuscript, Paragraph::Role::Body, join(values, " "));
  for (const std::string& warning : report.warnings) {
    addParagraph(manuscript, Paragraph::Role::Warning, "Warning: " + warning);
  }
  const auto addFigure = [&](std::size_t index) {
    const Figure& figure = report.figures[index];
    manuscript.blocks.emplace_back(Illustration{figure, entry.styleOf(figure.name)});
  };
  if (!report.figures.empty()) addFigure(0);
  for (const ReportTable& table : report.tables) {
    if (!table.microdata && !goesInAppendix(table)) manuscript.blocks.emplace_back(table);
  }
  for (std::size_t i = 1; i < report.figures.size(); ++i) addFigure(i);
  for (const std::string& note : report.notes)
    addParagraph(manuscript, Paragraph::Role::Note, note);
}

void addAnalysis(Manuscript& manuscript, const AnalysisResult& result,
                 const Inputs::DataSets& dataSets) {
  const AnalysisEntry& entry = result.entry;
  addParagraph(manuscript, Paragraph::Role::Heading, entry.title);
  if (!result.outcome.report) {
    // The message can quote a file's path or one of its rows.
    return addParagraph(manuscript, Paragraph::Role::Warning,
                        fmt::format("The analysis {} did not run. Kinscope shows why when it opens "
                                    "or runs the project.",
                                    inQuotes(entry.id)));
  }
  const Report& report = *result.outcome.report;
  const Analysis& analysis = catalog().analysis(entry.kind);
  addParagraph(manuscript, Paragraph::Role::Note,
               fmt::format("{} ({}, id {}).{}", analysis.description().method, entry.kind,
                           inQuotes(entry.id), report.simulated ? " Simulated data." : ""));
  addParagraph(manuscript, Paragraph::Role::Body, entry.note);
  addResults(manuscript, entry, report);
  ReportTable settings = settingsTable({analysis.options(), entry.options, dataSets});
  addStudyRows(settings, entry.study);
  manuscript.blocks.emplace_back(std::move(settings));
  if (const std::string& citation = analysis.description().citation; !citation.empty()) {
    addParagraph(manuscript, Paragraph::Role::Note, "Method: " + citation);
  }
}

void addAppendix(Manuscript& manuscript, const std::vector<AnalysisResult>& analyses) {
  bool begun = false;
  for (const AnalysisResult& result : analyses) {
    if (!result.outcome.report) continue;
    for (const ReportTable& table : result.outcome.report->tables) {
      if (table.microdata || !goesInAppendix(table)) continue;
      if (!std::exchange(begun, true))
        addParagraph(manuscript, Paragraph::Role::Heading, "Long tables");
      ReportTable titled = markedSimulated(table, result.outcome.report->simulated);
      titled.title += " (" + result.entry.id + ")";
      manuscript.blocks.emplace_back(std::move(titled));
    }
  }
}

}  // namespace

Manuscript projectManuscript(const ProjectResults& results) {
  Manuscript manuscript{results.title.empty() ? "Kinscope report" : results.title};
  addParagraph(manuscript, Paragraph::Role::Title, manuscript.title);
  addParagraph(manuscript, Paragraph::Role::Body, results.description);
  addParagraph(manuscript, Paragraph::Role::Note, fmt::format("Made with Kinscope {}.", version()));
  if (!results.data.empty()) manuscript.blocks.emplace_back(dataSetsTable(results.data));
  const auto dataSets = [&](const std::string& name) {
    for (const DataResult& set : results.data) {
      if (set.recipe.name == name && set.outcome.table) return set.outcome.table;
    }
    throw Error("The data set {} is not loaded.", inQuotes(name));
  };
  for (const AnalysisResult& result : results.analyses) addAnalysis(manuscript, result, dataSets);
  addAppendix(manuscript, results.analyses);
  return manuscript;
}

}  // namespace kinscope
