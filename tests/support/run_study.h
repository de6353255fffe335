#pragma once

#include <map>
#include <string>
#include <string_view>

#include "core/analyses/workspace.h"
#include "core/data/survey.h"
#include "core/report/report.h"
#include "core/study/study.h"

namespace kinscope::testing {

// As runAnalysis(), with subgroups, variants or a bootstrap.
Report runStudy(std::string_view kind, const Fields& options, const Study& study,
                const std::map<std::string, Table>& data, const EarlierReports& earlier = {});
Fields optionsIn(std::string_view json);

Table withDesign(Table table, const SurveyDesign& design);
Table withColumn(Table table, const std::string& name, std::string_view formula);

// Runs one analysis of a project whose paths start at resources/examples. `data` and `analyses` are
// the contents of those keys, without their brackets. Throws its Error.
Report runInProject(std::string_view data, std::string_view analyses, const std::string& id);

}  // namespace kinscope::testing
