#include "core/project/project_manuscript.h"

#include <fmt/chrono.h>

#include <ctime>

#include "core/analyses/catalog.h"
#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/overloaded.h"
#include "core/base/text.h"
#include "core/base/version.h"
#include "core/options/file_option.h"
#include "core/project/report_parts.h"
#include "core/report/table_files.h"

namespace kinscope {
namespace {

// Every option that has a part in the run, with its value or default.
ReportTable settingsTable(const Inputs& inputs) {
  ReportTable table{.title = "Options", .columns = {{"option", "Option"}, {"value", "Value"}}};
  for (const Option* option : inputs.options().all()) {
    TreeValue value = inputs.has(*option) ? inputs.given(*option) : option->fallback();
    if (dynamic_cast<const FileOption*>(option) != nullptr && value.text() != nullptr) {
      value = pathText(pathFromText(*value.text()).filename());
    }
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

std::string recipeText(const DataSet& data, const std::vector<AnalysisResult>& analyses) {
  std::string text = std::visit(
      Overloaded{
          [](const FileSource& file) { return "The file " + pathText(file.path.filename()) + "."; },
          [&](const ResultSource& result) {
            const auto source = std::ranges::find(analyses, result.analysis,
                                                  [](const auto& one) { return one.entry.id; });
            return fmt::format(
                "The table {} of {}.", inQuotes(result.table),
                source != analyses.end() ? inQuotes(source->entry.title) : "an analysis");
          },
          [](const SimulationSource& simulation) { return simulationText(simulation); },
          [](const TypedSource&) { return std::string("Typed into the project."); }},
      data.source);
  for (const Step& step : data.allSteps()) text += " " + stepTitle(step) + ".";
  for (const auto& [name, value] : data.parameters) text += fmt::format(" {} = {}.", name, value);
  return text;
}

ReportTable dataSetsTable(const ProjectResults& results) {
  ReportTable table{
      .title = "Data sets",
      .columns = {{"name", "Name"}, {"rows", "Rows", Format::count()}, {"source", "Source"}}};
  for (const DataResult& set : results.data) {
    const TablePtr& loaded = set.outcome.table;
    const std::string design = set.design.empty() ? "" : " Its design has " + set.design + ".";
    table.add(
        {set.recipe.name, set.rows,
         loaded ? recipeText(set.recipe, results.analyses) + design : "It could not be loaded."});
  }
  return table;
}

bool goesInAppendix(const ReportPart& part) {
  return part.table != nullptr && part.table->folded && part.table->rows.size() > 20;
}

// "19 December 2026", whatever the system's language.
std::string todayInWords() {
  constexpr const char* kMonths[] = {"January",   "February", "March",    "April",
                                     "May",       "June",     "July",     "August",
                                     "September", "October",  "November", "December"};
  const std::tm day = fmt::localtime(std::time(nullptr));
  return fmt::format("{} {} {}", day.tm_mday, kMonths[day.tm_mon], day.tm_year + 1900);
}

class ReportWriter {
 public:
  explicit ReportWriter(const ProjectResults& results)
      : results_(results), settings_(results.report) {}

  Manuscript write() {
    manuscript_.title = results_.title.empty() ? "Kinscope report" : results_.title;
    say(Paragraph::Role::Title, manuscript_.title);
    say(Paragraph::Role::Body, results_.description);
    say(Paragraph::Role::Note,
        fmt::format("{}. Made with Kinscope {}.",
                    settings_.date.empty() ? todayInWords() : settings_.date, version()));
    const std::size_t placeOfContents = manuscript_.blocks.size();
    if (settings_.contents) manuscript_.blocks.emplace_back(Contents());
    for (const AnalysisResult& result : results_.analyses) addAnalysis(result);
    if (!appendix_.empty()) addHeading("Long tables");
    for (ReportTable& table : appendix_) addTable(std::move(table));
    if (settings_.data && !results_.data.empty()) {
      addHeading("Data");
      addTable(dataSetsTable(results_));
    }
    if (settings_.contents) manuscript_.blocks[placeOfContents] = std::move(contents_);
    return std::move(manuscript_);
  }

 private:
  void say(Paragraph::Role role, const std::string& text) {
    if (!text.empty()) manuscript_.blocks.emplace_back(Paragraph{role, text});
  }

  // Enters the block that comes next in the contents.
  std::string entered(std::string text, bool exhibit) {
    contents_.entries.push_back({manuscript_.blocks.size(), text, exhibit});
    return text;
  }

  void addHeading(const std::string& title) {
    say(Paragraph::Role::Heading, entered(fmt::format("{}. {}", ++sections_, title), false));
  }

  void addTable(ReportTable table) {
    table.title = entered(fmt::format("Table {}. {}", ++tables_, table.title), true);
    manuscript_.blocks.emplace_back(std::move(table));
  }

  void addFigure(Figure figure, const FigureStyle& style) {
    figure.title = entered(fmt::format("Figure {}. {}", ++figures_, figure.title), true);
    manuscript_.blocks.emplace_back(Illustration{std::move(figure), style});
  }

  // No number goes out without the analysis's warnings.
  void addResults(const AnalysisEntry& entry, const Report& report,
                  const std::vector<ReportPart>& parts) {
    std::vector<std::string> values;
    for (const Value& value : report.values) {
      if (value.title.empty() || parts.front().key != ReportPart::kSummary) continue;
      values.push_back(value.title + ": " + formatNumber(value.number, value.format) + ".");
    }
    say(Paragraph::Role::Body, join(values, " "));
    for (const std::string& warning : report.warnings)
      say(Paragraph::Role::Warning, "Warning: " + warning);
    for (const ReportPart& part : parts) {
      if (goesInAppendix(part)) {
        appendix_.push_back(markedSimulated(*part.table, report.simulated));
        appendix_.back().title += fmt::format(" (section {})", sections_);
      } else if (part.table != nullptr) {
        addTable(*part.table);
      } else if (part.figure != nullptr) {
        addFigure(*part.figure, entry.styleOf(part.figure->name));
      }
    }
  }

  void addOptions(const AnalysisEntry& entry, const Analysis& analysis) {
    const auto dataSets = [&](const std::string& name) {
      for (const DataResult& set : results_.data) {
        if (set.recipe.name == name && set.outcome.table) return set.outcome.table;
      }
      throw Error("The data set {} is not loaded.", inQuotes(name));
    };
    ReportTable table = settingsTable({analysis.options(), entry.options, dataSets});
    table.rows.insert(table.rows.begin(), std::vector<Cell>{"Kind", entry.kind});
    addStudyRows(table, entry.study);
    manuscript_.blocks.emplace_back(std::move(table));
  }

  void addAnalysis(const AnalysisResult& result) {
    const AnalysisEntry& entry = result.entry;
    std::vector<ReportPart> parts = reportParts(results_, result);
    std::erase_if(parts, [](const ReportPart& part) { return !part.chosen; });
    if (parts.empty()) return;
    addHeading(entry.title);
    if (!result.outcome.report) {
      // The message can quote a file's path or one of its rows.
      return say(
          Paragraph::Role::Warning,
          "This analysis did not run. Kinscope shows why when it opens or runs the project.");
    }
    const Report& report = *result.outcome.report;
    const Analysis& analysis = catalog().analysis(entry.kind);
    say(Paragraph::Role::Note,
        analysis.description().method + (report.simulated ? ". Simulated data." : "."));
    say(Paragraph::Role::Body, entry.note);
    addResults(entry, report, parts);
    if (settings_.notes) {
      say(Paragraph::Role::Note, join(report.notes, " "));
      const std::string& citation = analysis.description().citation;
      if (!citation.empty()) say(Paragraph::Role::Note, "Method: " + citation);
    }
    if (settings_.options) addOptions(entry, analysis);
  }

  const ProjectResults& results_;
  const ReportSettings& settings_;
  Manuscript manuscript_;
  Contents contents_;
  std::vector<ReportTable> appendix_;
  int sections_ = 0, tables_ = 0, figures_ = 0;
};

}  // namespace

Manuscript projectManuscript(const ProjectResults& results) {
  return ReportWriter(results).write();
}

}  // namespace kinscope
