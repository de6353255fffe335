#include "core/project/data_json.h"

#include "core/base/error.h"
#include "core/base/overloaded.h"
#include "core/base/text.h"
#include "core/project/data_import_json.h"
#include "core/project/data_steps_json.h"
#include "core/project/record_reader.h"
#include "core/project/study_json.h"

namespace kinscope {
namespace {

TypedSource readTyped(RecordReader& record) {
  TypedSource typed{.columns = record.texts("columns")};
  for (const TreeValue& row : record.list("rows")) {
    if (row.list() == nullptr || row.list()->size() != typed.columns.size()) {
      record.reject("rows", "a list of lists with one cell per column");
    }
    std::vector<std::string>& cells = typed.rows.emplace_back();
    for (const TreeValue& cell : *row.list()) cells.push_back(cell.display());
  }
  return typed;
}

Fields writeTyped(const TypedSource& typed) {
  TreeValue::List rows;
  for (const auto& row : typed.rows) rows.push_back(TreeValue::listOf(row));
  return {{"columns", TreeValue::listOf(typed.columns)}, {"rows", rows}};
}

}  // namespace

DataSet readDataSet(const std::string& name, const TreeValue& json, const Folders& folders) {
  RecordReader record(json, "the data set " + inQuotes(name));
  DataSet data{.name = name};
  if (record.has("path")) {
    data.source = FileSource{folders.resolve(record.requiredText("path")),
                             readImportOptions(record.value("import"), record.place())};
  } else if (record.has("analysis")) {
    data.source = ResultSource{record.requiredText("analysis"), record.requiredText("table")};
  } else if (record.has("simulation")) {
    data.source = SimulationSource{record.requiredText("simulation"), record.text("table"),
                                   record.fields("options")};
  } else if (record.has("columns")) {
    data.source = readTyped(record);
  } else {
    throw Error("In {}, one of “path”, “analysis”, “simulation” or “columns” is needed.",
                record.place());
  }
  for (const TreeValue& item : record.list("steps")) {
    data.steps.push_back(
        readStep(item, fmt::format("step {} of {}", data.steps.size() + 1, record.place())));
  }
  for (const TreeValue& item : record.list("computed")) {
    data.computed.push_back(readComputedColumn(item, "a computed column of " + record.place()));
  }
  data.filter = record.text("filter");
  data.parameters = readParameters(record);
  data.design = readDesign(record);
  record.finish();
  return data;
}

Fields writeDataSet(const DataSet& data, const Folders& folders) {
  Fields json = std::visit(
      Overloaded{[&](const FileSource& file) {
                   return Fields{{"path", folders.written(file.path)},
                                 {"import", unlessEmpty(writeImportOptions(file.options))}};
                 },
                 [](const ResultSource& result) {
                   return Fields{{"analysis", result.analysis}, {"table", result.table}};
                 },
                 [](const SimulationSource& simulation) {
                   return Fields{{"simulation", simulation.kind},
                                 {"table", unlessEmpty(simulation.table)},
                                 {"options", unlessEmpty(simulation.options)}};
                 },
                 [](const TypedSource& typed) { return writeTyped(typed); }},
      data.source);
  json.set("parameters", writeParameters(data.parameters));
  TreeValue::List steps;
  for (const Step& step : data.steps) steps.emplace_back(writeStep(step));
  json.set("steps", unlessEmpty(steps));
  TreeValue::List computed;
  for (const ComputedColumn& column : data.computed) {
    computed.emplace_back(writeComputedColumn(column));
  }
  json.set("computed", unlessEmpty(computed));
  json.set("filter", unlessEmpty(data.filter));
  json.set("design", writeDesign(data.design));
  return json;
}

}  // namespace kinscope
