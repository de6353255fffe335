#include "tests/core/released/release_record.h"

#include <algorithm>
#include <cmath>

#include "core/analyses/catalog.h"
#include "core/base/atomic_file.h"
#include "core/base/text.h"
#include "core/project/project_file.h"
#include "core/project/runner.h"

namespace kinscope::testing {
namespace {

// JSON has no missing or infinite number, and a release promises nothing about one.
TreeValue recordedNumber(double number) {
  const std::optional<double> rounded = parseNumber(fmt::format("{:.8g}", number));
  return rounded ? TreeValue(*rounded) : TreeValue(false);
}

const Fields& fieldsIn(const TreeValue& value) {
  static const Fields kNone;
  return value.fields() != nullptr ? *value.fields() : kNone;
}

void recordOptions(Fields& record, const OptionSet& options, const std::string& prefix) {
  const Inputs nothing(options, {}, Inputs::DataSets());
  for (const Option* option : options.all()) {
    std::vector<Keyword> words;
    if (const auto* choice = dynamic_cast<const ChoiceOptionBase*>(option)) {
      words = choice->keywords();
    } else if (const auto* number = dynamic_cast<const NumberOptionBase*>(option)) {
      words = number->keywords();
    }
    const TreeValue fallback = option->fallback().isNull() ? "none" : option->fallback();
    Fields one{{"default", option->isLacking(nothing) ? TreeValue() : fallback}};
    if (!words.empty()) one.set("words", TreeValue::listOf(keywordNames(words)));
    record.set(prefix + option->name(), one);
    if (const auto* records = dynamic_cast<const RecordsOptionBase*>(option)) {
      recordOptions(record, records->fields(), prefix + option->name() + ".");
    }
  }
}

Fields recordedTable(const ReportTable& table) {
  Fields columns;
  for (std::size_t j = 0; j < table.columns.size(); ++j) {
    TreeValue::List cells;
    for (const std::vector<Cell>& row : table.rows) {
      cells.push_back(row[j].isText() ? TreeValue(row[j].key()) : recordedNumber(row[j].number()));
    }
    columns.set(table.columns[j].name, cells);
  }
  return columns;
}

Fields recordedReport(const std::string& kind, const Report& report) {
  Fields values;
  for (const Value& value : report.values) values.set(value.name, recordedNumber(value.number));
  Fields tables;
  for (const ReportTable& table : report.tables) {
    if (!table.microdata) tables.set(table.name, recordedTable(table));
  }
  TreeValue::List figures;
  for (const Figure& figure : report.figures) figures.emplace_back(figure.name);
  return {{"kind", kind}, {"values", values}, {"tables", tables}, {"figures", figures}};
}

void addCells(std::map<std::string, TreeValue>& promises, const std::string& table,
              const Fields& columns) {
  if (columns.empty()) return;
  std::vector<std::string> rows;
  std::map<std::string, int> seen;
  for (const TreeValue& first : columns.entries().front().value.items()) {
    const std::string name = first.text() != nullptr ? *first.text() : "";
    const int count = ++seen[name];
    rows.push_back(count == 1 ? name : fmt::format("{}#{}", name, count));
  }
  for (const auto& column : columns.entries()) {
    const TreeValue::List cells = column.value.items();
    for (std::size_t i = 0; i < cells.size(); ++i) {
      promises[fmt::format("{}/{}/{}", table, rows.at(i), column.name)] = cells[i];
    }
  }
}

}  // namespace

std::vector<std::string> frozenProjects(const std::filesystem::path& release) {
  std::vector<std::string> names;
  for (const auto& file : std::filesystem::recursive_directory_iterator(release)) {
    if (file.path().extension() != ".kinscope") continue;
    names.push_back(pathText(file.path().lexically_relative(release)));
  }
  std::sort(names.begin(), names.end());
  return names;
}

Fields optionsOnOffer() {
  Fields record;
  for (const auto& analysis : catalog().analyses) {
    recordOptions(record, analysis->options(), "analysis " + analysis->description().kind + "/");
  }
  for (const auto& simulator : catalog().simulators) {
    const std::string name = "simulation " + simulator->description().kind;
    record.set(name,
               Fields{{"words", TreeValue::listOf(keywordNames(simulator->description().tables))}});
    recordOptions(record, simulator->options(), name + "/");
  }
  return record;
}

Fields resultsOfProject(const std::filesystem::path& file) {
  const Project project = loadProject(file);
  Runner runner;
  Progress progress;
  Fields record;
  for (const AnalysisEntry& entry : project.analyses) {
    const Outcome outcome = runner.run(project, entry.id, progress);
    if (!outcome.report) throw std::runtime_error(entry.id + ": " + outcome.message);
    record.set(entry.id, recordedReport(entry.kind, *outcome.report));
  }
  return record;
}

std::map<std::string, TreeValue> promisedOptions(const Fields& options) {
  std::map<std::string, TreeValue> promises;
  for (const auto& option : options.entries()) {
    // One that was required may get a default later.
    const TreeValue& fallback = fieldsIn(option.value)["default"];
    promises[option.name] = true;
    if (!fallback.isNull()) promises[option.name + " by default"] = fallback.display();
    for (const TreeValue& word : fieldsIn(option.value)["words"].items()) {
      promises[option.name + " takes " + word.display()] = true;
    }
  }
  return promises;
}

std::map<std::string, TreeValue> promisedResults(const Fields& results) {
  std::map<std::string, TreeValue> promises;
  for (const auto& analysis : results.entries()) {
    const Fields& report = fieldsIn(analysis.value);
    const std::string start = analysis.name + " " + report["kind"].display() + "/";
    for (const auto& value : fieldsIn(report["values"]).entries()) {
      promises[start + "values/" + value.name] = value.value;
    }
    for (const auto& table : fieldsIn(report["tables"]).entries()) {
      addCells(promises, start + table.name, fieldsIn(table.value));
    }
    for (const TreeValue& figure : report["figures"].items()) {
      promises[start + "figures/" + figure.display()] = true;
    }
  }
  return promises;
}

}  // namespace kinscope::testing
