#include "core/analyses/classes/shown_tables.h"

#include "core/data/people.h"

namespace kinscope {
namespace {

// Of the layers first ... end - 1.
ShownTable shownTable(const CrossedClasses& classes, const GroupedRows& members, Index first,
                      Index end) {
  const ClassTable& table = classes.table();
  const Matrix counts = end - first == 1 ? table.layer(first) : table.pooled();
  ShownTable shown{.label = end - first == 1 ? classes.layers()[first] : "",
                   .counts = counts,
                   .outflow = counts.array().colwise() / counts.rowwise().sum().array(),
                   .inflow = counts.array().rowwise() / counts.colwise().sum().array()};
  PeopleCounter counter(classes.sampling());
  const auto count = [&](Index i, Index j) {
    for (Index layer = first; layer < end; ++layer) {
      for (const Row row : members[table.cell(layer, i, j)]) counter.add(row);
    }
  };
  for (Index i = 0; i < table.origins; ++i) {
    for (Index j = 0; j < table.destinations; ++j) {
      count(i, j);
      shown.cells.push_back(counter.take());
    }
    for (Index j = 0; j < table.destinations; ++j) count(i, j);
    shown.origins.push_back(counter.take());
  }
  for (Index j = 0; j < table.destinations; ++j) {
    for (Index i = 0; i < table.origins; ++i) count(i, j);
    shown.destinations.push_back(counter.take());
  }
  shown.cells = partsOfGrid(std::move(shown.cells), table.destinations);
  return shown;
}

}  // namespace

std::vector<ShownTable> shownTables(const CrossedClasses& classes, Index mostLayers) {
  constexpr Index kMostCells = 100'000;
  const ClassTable& table = classes.table();
  const GroupedRows members(classes.cells());
  if (table.layers > mostLayers || table.counts.size() > kMostCells) {
    return {shownTable(classes, members, 0, table.layers)};
  }
  std::vector<ShownTable> shown;
  for (Index k = 0; k < table.layers; ++k) shown.push_back(shownTable(classes, members, k, k + 1));
  return shown;
}

}  // namespace kinscope
