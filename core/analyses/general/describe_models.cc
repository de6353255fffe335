#include <algorithm>
#include <cmath>

#include "core/analyses/general/describe_report.h"
#include "core/analyses/model_summaries.h"

namespace kinscope {
namespace {

struct DescribedColumn {
  const char *key, *title;
  const char *number, *beneath;  // columns of the table "variables"
  ModelSummary::Beneath kind;
};

constexpr DescribedColumn kDescribedColumns[] = {
    {"mean-sd", "Mean (SD)", "mean", "sd", ModelSummary::Beneath::Deviation},
    {"mean-se", "Mean (std. error)", "mean", "se", ModelSummary::Beneath::Error},
    {"mean", "Mean", "mean", nullptr, ModelSummary::Beneath::Nothing},
    {"sd", "SD", "sd", nullptr, ModelSummary::Beneath::Nothing},
    {"min", "Min", "min", nullptr, ModelSummary::Beneath::Nothing},
    {"max", "Max", "max", nullptr, ModelSummary::Beneath::Nothing}};

// Each category as a variable of zeros and ones. Its range would say nothing.
void addCategoryShares(ModelSummary& model, const DescribedColumn& column, const ReportTable& table,
                       const Column& variable, double present) {
  const std::string_view wanted = column.number;
  for (std::size_t i = 0; i < table.rows.size() && (wanted == "mean" || wanted == "sd"); ++i) {
    const Cell share = cellAt(table, i, "percent");
    if (table.rows[i][0].key() != variable.name() || share.empty()) continue;
    const std::string value = cellAt(table, i, "value").label();
    const double mean = share.number() / 100,
                 sd = std::sqrt(mean * (1 - mean) * present / (present - 1));
    model.coefficients.push_back(
        {Cell::keyed(variable.name() + "=" + value, variable.title() + " = " + value)
             .restingOn(share.basis()),
         wanted == "mean" ? mean : sd,
         column.kind == ModelSummary::Beneath::Deviation ? sd : kMissing});
  }
}

}  // namespace

void addDescribedModels(Report& report, const std::vector<Column>& variables,
                        const std::string& errors) {
  const ReportTable& table = report.table("variables");
  const auto frequencies = std::ranges::find(report.tables, "frequencies", &ReportTable::name);
  Value rows = report.values.front();
  rows.title = "Observations";
  for (const DescribedColumn& column : kDescribedColumns) {
    ModelSummary model{.title = column.title,
                       .errors = errors,
                       .basis = Basis::wholeSample(),
                       .key = column.key,
                       .onRequest = &column != kDescribedColumns,
                       .beneath = column.kind};
    const bool ofMeans = column.number == std::string_view("mean");
    if (ofMeans) model.statistics = {rows};
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const Column& variable = variables[i];
      const Cell number = cellAt(table, i, column.number), present = cellAt(table, i, "n");
      const std::size_t before = model.coefficients.size();
      if (frequencies != report.tables.end())
        addCategoryShares(model, column, *frequencies, variable, present.number());
      if (model.coefficients.size() == before && !isMissing(number.number())) {
        model.coefficients.push_back(
            {Cell::keyed(variable.name(), variable.title()).restingOn(number.basis()),
             number.number(),
             column.beneath ? cellAt(table, i, column.beneath).number() : kMissing});
      }
      if (!ofMeans) continue;
      const Cell distinct = cellAt(table, i, "distinct");
      model.details.push_back({"n:" + variable.name(), "Observations of " + variable.title(),
                               present.number(), Format::count(), present.basis()});
      model.details.push_back({"distinct:" + variable.name(),
                               "Distinct values of " + variable.title(), distinct.number(),
                               Format::count(), distinct.basis()});
    }
    report.models.push_back(std::move(model));
  }
}

}  // namespace kinscope
