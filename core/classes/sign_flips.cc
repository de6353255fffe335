#include "core/classes/sign_flips.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace kinscope {
namespace {

std::vector<double> randomSigns(std::size_t count, Random& random) {
  std::vector<double> signs(count);
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < count; ++i, bits >>= 1) {
    if (i % 64 == 0) bits = random();
    signs[i] = static_cast<double>(2 * static_cast<int>(bits & 1) - 1);
  }
  return signs;
}

}  // namespace

SignFlips::SignFlips(const CrossedClasses& classes) : classes_(classes) {
  if (classes.sampling().replicates) {
    addReplicates();
  } else if (classes.sampling().clusters) {
    addClusters();
  } else {
    addPeople();
  }
}

// The people of a large cell are dealt into a hundred parts, whose sum is as good as normal.
void SignFlips::addPeople() {
  constexpr std::size_t kMostParts = 100;
  const GroupedRows members(classes_.cells());
  std::vector<double> squares;
  for (Code cell = 0; cell < classes_.table().counts.size(); ++cell) {
    const std::span<const Row> rows = members[cell];
    const std::size_t people = classes_.sampling().counts
                                   ? static_cast<std::size_t>(classes_.table().counts[cell])
                                   : rows.size();
    const std::size_t parts = std::min(people, kMostParts);
    squares.assign(parts, 0);
    if (classes_.problem().isPoisson()) {
      std::ranges::fill(squares, static_cast<double>(people) / static_cast<double>(parts));
    } else {
      for (std::size_t i = 0; i < people; ++i) {
        squares[i % parts] += std::pow(classes_.amountOf(rows[i]), 2);
      }
    }
    for (const double square : squares) entries_.push_back({parts_++, cell, std::sqrt(square)});
  }
}

void SignFlips::addClusters() {
  const Groups& clusters = classes_.sampling().clusters.value();
  const GroupedRows members(classes_.cells());
  parts_ = static_cast<Code>(clusters.count);
  std::vector<double> totals(clusters.count);
  for (Code cell = 0; cell < classes_.table().counts.size(); ++cell) {
    for (const Row row : members[cell]) totals[clusters.codes[row]] += classes_.amountOf(row);
    for (const Row row : members[cell]) {
      const double total = std::exchange(totals[clusters.codes[row]], 0);
      if (total > 0) entries_.push_back({clusters.codes[row], cell, total});
    }
  }
}

void SignFlips::addReplicates() {
  const auto& [replicates, scale] = classes_.sampling().replicates.value();
  for (const Numbers& weights : replicates) {
    Vector shifts = -classes_.table().counts;
    for (Row row = 0; row < weights.size(); ++row) {
      shifts[classes_.cells().codes[row]] += classes_.scale() * weights[row];
    }
    for (Code cell = 0; cell < shifts.size(); ++cell) {
      if (shifts[cell] != 0) entries_.push_back({parts_, cell, std::sqrt(scale) * shifts[cell]});
    }
    ++parts_;
  }
}

// Helmert's contrasts set each cluster against those before it. The clusters that the sample lacks
// come first, and a lone one keeps its own sign.
void SignFlips::contrastWithinStrata(std::vector<double>& signs) const {
  const Sampling::Strata& strata = classes_.sampling().strata.value();
  const GroupedRows members({strata.ofCluster, strata.clusters.size()});
  for (std::size_t h = 0; h < members.count(); ++h) {
    const auto all = static_cast<double>(strata.clusters[h]);
    double before = all, later = 0;
    for (const Row cluster : members[h]) {
      if (all == 1) break;
      const double flip = --before > 0 ? signs[cluster] / std::sqrt(before * (before + 1)) : 0;
      signs[cluster] = std::sqrt(all / (all - 1)) * (later - before * flip);
      later += flip;
    }
  }
}

Vector SignFlips::variances() const {
  Vector squares = Vector::Zero(classes_.table().counts.size());
  for (const Entry& entry : entries_) squares[entry.cell] += entry.amount * entry.amount;
  return squares;
}

Vector SignFlips::draw(Random& random) const {
  std::vector<double> signs = randomSigns(parts_, random);
  if (classes_.sampling().strata && !classes_.sampling().replicates) contrastWithinStrata(signs);
  Vector errors = Vector::Zero(classes_.table().counts.size());
  for (const Entry& entry : entries_) errors[entry.cell] += signs[entry.part] * entry.amount;
  return errors;
}

}  // namespace kinscope
