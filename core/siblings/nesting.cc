#include "core/siblings/nesting.h"

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/group_rows.h"

namespace kinscope::siblings {
namespace {

struct Grouping {
  const Column* column = nullptr;
  Groups groups;
  std::vector<Row> firstRows;
};

[[noreturn]] void refuseCrossing(const Sample& sample, const Grouping& outer, const Grouping& inner,
                                 Row row) {
  const std::string outerName = inQuotes(outer.column->name());
  const std::string innerName = inQuotes(inner.column->name());
  const Row first = inner.firstRows[inner.groups.codes[row]];
  const std::string advice =
      inner.groups.count < outer.groups.count
          ? "List the levels from the outermost, which has the fewest groups. If the inner one "
            "only counts within the outer, first compute an id from both."
          : fmt::format("Give each group one value of {}, such as its first.", outerName);
  throw Error("The levels are not nested: rows {} and {} have the same {} but differ in {}. {}",
              withCommas(sample.row(first) + 1), withCommas(sample.row(row) + 1), innerName,
              outerName, advice);
}

// The outer group of each inner one.
std::vector<Code> parentsOf(const Sample& sample, const Grouping& outer, const Grouping& inner) {
  std::vector<Code> parents(inner.groups.count);
  for (std::size_t g = 0; g < parents.size(); ++g) {
    parents[g] = outer.groups.codes[inner.firstRows[g]];
  }
  for (Row row = 0; row < sample.size(); ++row) {
    if (parents[inner.groups.codes[row]] != outer.groups.codes[row]) {
      refuseCrossing(sample, outer, inner, row);
    }
  }
  if (inner.groups.count == outer.groups.count) {
    throw Error(
        "{} and {} form the same groups, so their variances cannot be told apart. Keep one.",
        inQuotes(outer.column->name()), inQuotes(inner.column->name()));
  }
  return parents;
}

}  // namespace

Nesting::Nesting(const Sample& sample, const std::vector<Column>& columns) {
  std::vector<Grouping> all(columns.size());
  parallelFor(all.size(), [&](std::size_t l) {
    all[l] = {.column = &columns[l], .groups = groupsOf(sample[columns[l]])};
    all[l].firstRows = firstRowsOf(all[l].groups);
  });
  // The last task sorts the rows, which takes as long as the others together.
  levels_.resize(all.size());
  parallelFor(all.size() + 1, [&](std::size_t l) {
    if (l == all.size()) {
      members_ = GroupedRows(all.back().groups);
      return;
    }
    const Groups& groups = all[l].groups;
    Level level{.name = columns[l].name(), .rows = std::vector<double>(groups.count)};
    for (const Code group : groups.codes) ++level.rows[group];
    level.typicalRows =
        std::inner_product(level.rows.begin(), level.rows.end(), level.rows.begin(), 0.0) /
        static_cast<double>(sample.size());
    level.mostRows = std::ranges::max(level.rows);
    level.outermost.reserve(groups.count);
    for (const Row row : all[l].firstRows) level.outermost.push_back(all[0].groups.codes[row]);
    levels_[l] = std::move(level);
  });
  for (std::size_t l = 1; l < all.size(); ++l)
    levels_[l].parent = parentsOf(sample, all[l - 1], all[l]);
  if (outermost().groups() < 3) {
    throw Error("{} has {}, and a variance needs at least three. Make it a control instead.",
                inQuotes(outermost().name), counted(outermost().groups(), "group"));
  }
  if (innermost().groups() == sample.size()) {
    throw Error(
        "No two rows share a value of {}, so nobody has a sibling to be compared with. Name a "
        "column that relatives share, such as the mother’s id.",
        inQuotes(innermost().name));
  }
  firstRows_ = std::move(all.front().firstRows);
}

}  // namespace kinscope::siblings
