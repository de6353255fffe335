#include "core/formula/formula.h"
#include "tests/fuzz/fuzzer.h"

void kinscope::fuzzing::tryInput(std::string_view input) {
  static const Table table(
      {Column::numeric("x", std::vector{1.0, kMissing, -2.5, 1e308, 0.0}),
       Column::numeric("s", std::vector{1.0, 2.0, 2.0, kMissing, 1.0}, {.values = {{1, "m"}}}),
       Column::date("d", std::vector{0.0, 1e4, kMissing, -1e5, 0.5}),
       Column::text("t", {"a", "", "Öb", "12", "a"})});
  // Constants and columns take different paths when there is one row, or none.
  for (const Table& rows : {table, table.select(std::vector<Row>{1}), table.select({})}) {
    try {
      const Column column = computeColumn(rows, "new", input);
      require(column.size() == rows.rows());
      requireSound(column);
      if (!column.isText()) require(filterRows(rows, input).size() <= rows.rows());
    } catch (const FormulaError& error) {
      require(error.span().begin <= error.span().end && error.span().end <= input.size());
      return;
    }
  }
}
