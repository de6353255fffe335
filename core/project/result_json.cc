#include "core/project/result_json.h"

#include "core/base/version.h"
#include "core/project/json_text.h"

namespace kinscope {
namespace {

TreeValue tableJson(const ReportTable& table) {
  TreeValue::List rows;
  for (const auto& cells : table.rows) {
    Fields row;
    for (std::size_t j = 0; j < cells.size(); ++j) {
      row.set(table.columns[j].name,
              cells[j].isText() ? TreeValue(cells[j].key()) : TreeValue(cells[j].number()));
    }
    rows.emplace_back(std::move(row));
  }
  return rows;
}

Fields outcomeJson(const AnalysisResult& result) {
  Fields json{{"kind", result.entry.kind}};
  const Report* report = result.outcome.report.get();
  if (report == nullptr) {
    json.set("status", "error");
    json.set("error", result.outcome.message);
    json.set("warnings", TreeValue::List());
    return json;
  }
  Fields values;
  for (const Value& value : report->values) values.set(value.name, value.number);
  Fields tables;
  for (const ReportTable& table : report->tables) {
    if (!table.microdata) tables.set(table.name, tableJson(table));
  }
  json.set("status", "ok");
  json.set("simulated", report->simulated);
  if (result.outcome.screening) json.set("censored", report->censored);
  json.set("warnings", TreeValue::listOf(report->warnings));
  json.set("notes", TreeValue::listOf(report->notes));
  json.set("values", std::move(values));
  json.set("tables", std::move(tables));
  return json;
}

}  // namespace

std::string resultJson(const std::vector<AnalysisResult>& results) {
  Fields analyses;
  for (const AnalysisResult& result : results) analyses.set(result.entry.id, outcomeJson(result));
  return jsonText(Fields{{"version", version()}, {"analyses", std::move(analyses)}});
}

}  // namespace kinscope
