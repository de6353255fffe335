#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/data/categories.h"
#include "core/data/table.h"

namespace kinscope {

// How a data set's rows were drawn, as its user declares it. An empty name is not given.
struct SurveyDesign {
  struct Replicates {
    std::string prefix;  // of the columns' names; a number follows it
    double scale = 1;
    bool operator==(const Replicates&) const = default;
  };

  std::string weights;
  bool frequency = false;  // the weights count identical rows
  std::string strata;
  std::string clusters;
  std::optional<Replicates> replicates;

  bool empty() const { return *this == SurveyDesign(); }
  bool operator==(const SurveyDesign&) const = default;
};

// A design, worked out for all the rows of a table. Its sampling units are the clusters, nested in
// the strata, or else the rows.
struct Survey {
  // Throws an Error that names the column or row that does not fit the design.
  Survey(const Table& table, const SurveyDesign& design);

  bool hasUnits() const { return strata || clusters; }
  // "weights “w”, 27 strata of “region” and 217 clusters of “psu”"
  std::string summary() const;

  std::optional<Column> weights, strata, clusters;
  bool frequency = false;
  std::vector<Column> replicates;
  double replicateScale = 1;

  // If it has units. With no strata there is one.
  Categories stratumOfRow;
  SharedArray<Code> clusterOfRow;  // empty with no clusters
  SharedArray<std::size_t> unitsInStratum;
};

// The columns whose names are the prefix and a number.
std::vector<Column> replicateColumns(const Table& table, const std::string& prefix);

// Throws an Error that cites the row, if a weight is negative or they are too extreme to square.
void requireUsableWeights(const Column& column, std::span<const Row> rows);
void requireUsableWeights(const Column& column);

}  // namespace kinscope
