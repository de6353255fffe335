#include "core/data/survey.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/joint_groups.h"

namespace kinscope {
namespace {

template <typename RowAt>
void checkWeights(const Column& column, std::size_t count, RowAt rowAt) {
  const Numbers& weights = column.numbers();
  double largest = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t row = rowAt(i);
    if (weights[row] < 0) {
      throw Error(
          "The weight {} is negative in row {} ({}). Weights must be zero or more: filter such "
          "rows out.",
          inQuotes(column.name()), withCommas(row + 1), column.textAt(row));
    }
    if (weights[row] > largest) largest = weights[row];
  }
  // Sandwich covariances square the weights.
  if (largest > 1e100 || (largest > 0 && largest < 1e-100)) {
    throw Error("The weights in {} are too {} to compute with. Rescale them.",
                inQuotes(column.name()), largest > 1 ? "large" : "small");
  }
}

void requireCounts(const Column& column) {
  const Numbers& counts = column.numbers();
  for (std::size_t row = 0; row < counts.size(); ++row) {
    if (isMissing(counts[row])) continue;
    if (counts[row] >= 0 && counts[row] <= 1e15 && counts[row] == std::floor(counts[row])) continue;
    throw Error(
        "The count {} is {} in row {} ({}). Frequency weights must be whole numbers from zero up.",
        inQuotes(column.name()),
        counts[row] < 0 ? "negative" : (counts[row] > 1e15 ? "too large" : "fractional"),
        withCommas(row + 1), column.textAt(row));
  }
}

void requireConsistent(const SurveyDesign& design) {
  if (design.weights.empty() && (design.frequency || design.replicates)) {
    throw Incomplete("Still needed: the design’s {}.",
                     design.frequency ? "column of counts" : "full-sample weights");
  }
  if (!design.replicates) return;
  if (design.frequency) throw Error("Frequency weights cannot have replicates. Choose one.");
  if (!design.strata.empty() || !design.clusters.empty()) {
    throw Error("Replicate weights stand in for strata and clusters. Give one or the other.");
  }
  if (design.replicates->scale == 0)
    throw Incomplete("Still needed: the kind of replicates, or their scale.");
  if (!(design.replicates->scale > 0)) throw Error("The replicates’ scale must be above zero.");
}

std::vector<Column> checkedReplicates(const Table& table, const std::string& prefix,
                                      const Column& weights) {
  std::vector<Column> columns = replicateColumns(table, prefix);
  std::erase_if(columns, [&](const Column& column) { return column.name() == weights.name(); });
  if (columns.size() < 2) {
    throw Error("Replicate weights need at least two columns named {} and a number, not {}.",
                inQuotes(prefix), columns.size());
  }
  const Numbers& full = weights.numbers();
  for (const Column& column : columns) {
    const Numbers& values = column.numbers();
    for (std::size_t row = 0; row < values.size(); ++row) {
      if (!isMissing(values[row]) || !(full[row] > 0)) continue;
      throw Error("The replicate weight {} is missing in row {}.", inQuotes(column.name()),
                  withCommas(row + 1));
    }
  }
  return columns;
}

}  // namespace

void requireUsableWeights(const Column& column, std::span<const Row> rows) {
  checkWeights(column, rows.size(), [&](std::size_t i) { return rows[i]; });
}

void requireUsableWeights(const Column& column) {
  checkWeights(column, column.size(), [](std::size_t row) { return row; });
}

std::vector<Column> replicateColumns(const Table& table, const std::string& prefix) {
  const std::string start = asciiLower(prefix);
  std::vector<Column> found;
  for (const Column& column : table.columns()) {
    const std::string name = asciiLower(column.name());
    if (!name.starts_with(start)) continue;
    const std::size_t digits = name.find_first_not_of('_', start.size());
    if (digits == std::string::npos) continue;
    if (name.find_first_not_of("0123456789", digits) == std::string::npos) found.push_back(column);
  }
  return found;
}

Survey::Survey(const Table& table, const SurveyDesign& design) : frequency(design.frequency) {
  requireConsistent(design);
  if (!design.weights.empty()) {
    const Column& column = weights.emplace(table.column(design.weights));
    if (frequency) requireCounts(column);
    requireUsableWeights(column);
    if (design.replicates) {
      replicates = checkedReplicates(table, design.replicates->prefix, column);
      replicateScale = design.replicates->scale;
    }
  }
  if (!design.strata.empty()) strata = table.column(design.strata);
  if (!design.clusters.empty()) clusters = table.column(design.clusters);
  if (!hasUnits()) return;

  stratumOfRow = strata ? categorize(*strata)
                        : Categories{std::vector<Code>(table.rows()), std::vector<std::string>(1)};
  Groups units;
  if (clusters) {
    units = strata ? jointGroups(std::vector{*strata, *clusters}) : groupsOf(*clusters);
    clusterOfRow = units.codes;
  }
  std::vector<std::size_t> counts(stratumOfRow.count());
  std::vector<char> seen(units.count);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const Code stratum = stratumOfRow.codes[row];
    const double copies = frequency && weights ? weights->numbers()[row] : 1;
    if (stratum == kMissingCode || !(copies > 0)) continue;
    if (!clusters) {
      counts[stratum] += static_cast<std::size_t>(copies);
    } else if (units.codes[row] != kMissingCode && std::exchange(seen[units.codes[row]], 1) == 0) {
      ++counts[stratum];
    }
  }
  unitsInStratum = std::move(counts);
}

std::string Survey::summary() const {
  std::vector<std::string> parts;
  if (weights) {
    parts.push_back((frequency ? "frequency weights " : "weights ") + inQuotes(weights->name()));
  }
  if (strata) {
    parts.push_back(counted(stratumOfRow.count(), "stratum", "strata") + " of " +
                    inQuotes(strata->name()));
  }
  if (clusters) {
    parts.push_back(counted(std::reduce(unitsInStratum.begin(), unitsInStratum.end()), "cluster") +
                    " of " + inQuotes(clusters->name()));
  }
  if (!replicates.empty()) {
    parts.push_back(fmt::format("{} replicates ({} to {}) with the scale {:.6g}", replicates.size(),
                                inQuotes(replicates.front().name()),
                                inQuotes(replicates.back().name()), replicateScale));
  }
  return listed(parts);
}

}  // namespace kinscope
