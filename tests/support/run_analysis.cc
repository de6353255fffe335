#include "tests/support/run_analysis.h"

#include <algorithm>

#include "core/analyses/catalog.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/read_table.h"
#include "core/project/json_text.h"
#include "tests/support/files.h"

namespace kinscope::testing {

Report runAnalysis(std::string_view kind, std::string_view options,
                   const std::map<std::string, Table>& data) {
  std::map<std::string, TablePtr> tables;
  for (const auto& [name, table] : data) tables[name] = std::make_shared<const Table>(table);
  const Analysis& analysis = catalog().analysis(kind);
  const Inputs inputs(analysis.options(), *parseJson(options).fields(),
                      [&](const std::string& name) { return tables.at(name); });
  inputs.validate();
  KeptWork kept;
  Progress progress;
  Workspace workspace(inputs, kept, progress);
  return analysis.run(inputs, workspace);
}

Table simulated(std::string_view kind, std::string_view options, std::size_t table) {
  const Simulator& simulator = catalog().simulator(kind);
  const Inputs inputs(simulator.options(), *parseJson(options).fields(), Inputs::DataSets());
  inputs.validate();
  Progress progress;
  return simulator.generate(inputs, table, progress);
}

Table exampleData(std::string_view file) {
  Progress progress;
  return readTable(sourceFile("resources/examples") / file, {}, progress);
}

double cellOf(const ReportTable& table, const Fields& where, std::string_view column) {
  for (const auto& row : table.rows) {
    const auto matches = [&](const Fields::Entry& entry) {
      const Cell& cell = row.at(table.columnIndex(entry.name));
      return entry.value == (cell.isText() ? TreeValue(cell.key()) : TreeValue(cell.number()));
    };
    if (std::all_of(where.entries().begin(), where.entries().end(), matches)) {
      return row.at(table.columnIndex(column)).number();
    }
  }
  throw Error("The table {} has no row {}.", table.name, TreeValue(where).display());
}

std::string warningsOf(const Report& report) { return join(report.warnings, "\n"); }

std::string notesOf(const Report& report) { return join(report.notes, "\n"); }

}  // namespace kinscope::testing
