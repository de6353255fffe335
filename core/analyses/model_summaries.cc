#include "core/analyses/model_summaries.h"

#include <fmt/core.h>

#include "core/base/text.h"

namespace kinscope {

Cell treatmentRole(std::size_t index) {
  if (index == 0) return Cell::keyed("treatment", "Treatment");
  return Cell::keyed(fmt::format("treatment_{}", index + 1),
                     fmt::format("Treatment {}", index + 1));
}

bool isOfTerm(std::string_view coefficient, std::string_view term) {
  if (coefficient == term) return true;
  std::vector<std::string> factors = split(coefficient, '#');
  for (std::string& factor : factors)
    factor = factor.substr(0, factor.find('=', factor.rfind(')') + 1));
  return join(factors, "#") == term || coefficient.starts_with(std::string(term) + "=");
}

Cell cellAt(const ReportTable& table, std::size_t row, std::string_view column) {
  const std::size_t j = table.columnIndex(column);
  if (j == table.columns.size()) return {};
  const Cell cell = table.rows[row][j].restingOn(table.columns[j].basis).restingOn(table.basis);
  return cell.basis().declared() ? cell : cell.restingOn(Basis::single());
}

ModelSummary::Coefficient coefficientAt(const ReportTable& table, std::size_t row,
                                        const Cell& term) {
  const Cell estimate = cellAt(table, row, "estimate");
  return {term.restingOn(estimate.basis()), estimate.number(), cellAt(table, row, "se").number(),
          cellAt(table, row, "p").number()};
}

}  // namespace kinscope
