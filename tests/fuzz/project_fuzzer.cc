#include "core/analyses/catalog.h"
#include "core/project/project_file.h"
#include "tests/fuzz/fuzzer.h"

// A project that opens must open again once saved, and save the same. Its options are checked
// against a table in memory: no file is read and no analysis runs.
void kinscope::fuzzing::tryInput(std::string_view input) {
  const Folders folders{"/no-such-folder/project", "/no-such-folder/resources"};
  const Project project = parseProject(input, folders);
  try {
    const Project saved = parseProject(projectText(project, folders), folders);
    require(saved.analyses == project.analyses && saved.dataNames() == project.dataNames());
    for (const DataSet& data : project.data)
      require(saved.findData(data.name)->allSteps() == data.allSteps());
  } catch (const Error&) {
    require(false);
  }
  static const TablePtr table = std::make_shared<const Table>(
      std::vector{Column::numeric("x", std::vector{1.0, 2.0}), Column::text("t", {"a", "b"})});
  for (const AnalysisEntry& entry : project.analyses) {
    Inputs(catalog().analysis(entry.kind).options(), entry.options, [](const std::string&) {
      return table;
    }).validate();
  }
}
