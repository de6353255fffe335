#include "tests/support/run_study.h"

#include "core/analyses/catalog.h"
#include "core/formula/formula.h"
#include "core/project/json_text.h"
#include "core/project/project_file.h"
#include "core/project/runner.h"
#include "tests/support/files.h"

namespace kinscope::testing {

Report runStudy(std::string_view kind, const Fields& options, const Study& study,
                const std::map<std::string, Table>& data, const EarlierReports& earlier) {
  std::map<std::string, TablePtr> tables;
  for (const auto& [name, table] : data) tables[name] = std::make_shared<const Table>(table);
  const auto dataSets = [&](const std::string& name) { return tables.at(name); };
  const Analysis& analysis = catalog().analysis(kind);
  std::vector<Variant> variants = variantsOf(analysis, options, study);
  for (Variant& variant : variants) {
    variant.earlier = earlier;
    Inputs(analysis.options(), variant.options, dataSets).validate();
    for (const std::string& name : dataNames(analysis.options(), variant.options)) {
      variant.data.push_back({name, dataSets(name)});
    }
  }
  Progress progress;
  return StudyRunner().run(analysis, study, variants, progress).whole;
}

Fields optionsIn(std::string_view json) { return *parseJson(json).fields(); }

Table withDesign(Table table, const SurveyDesign& design) {
  table.survey = std::make_shared<const Survey>(table, design);
  return table;
}

Table withColumn(Table table, const std::string& name, std::string_view formula) {
  table.set(computeColumn(table, name, formula));
  return table;
}

Report runInProject(std::string_view data, std::string_view analyses, const std::string& id) {
  const Project project = parseProject(
      fmt::format(R"({{"format": 1, "data": {{{}}}, "analyses": [{}]}})", data, analyses),
      {sourceFile("resources/examples")});
  Progress progress;
  const Outcome outcome = Runner().run(project, id, progress);
  if (!outcome.report) throw Error(outcome.message);
  return *outcome.report;
}

}  // namespace kinscope::testing
