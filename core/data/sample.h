#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/data/sampling.h"
#include "core/data/table.h"
#include "core/data/term.h"

namespace kinscope {

// The columns that an estimate needs in every row, and how its options say they were drawn.
// Weights or clusters given here take the place of the table's survey design, but not of its
// counts.
struct Needs {
  std::vector<Column> columns;
  // Rows with a missing or zero weight are dropped. A negative weight is an error.
  std::optional<Column> weights;
  std::optional<Column> clusters;
  std::optional<Column> secondClusters;
  bool classical = false;
  // Fixed effects. Rows that are alone in one are dropped, until none is left.
  std::vector<Column> effects;
  // The estimator heeds Sampling::counts. For any other, a row is repeated as often as it counts.
  bool takesCounts = false;

  Needs& add(const Column& column);
  Needs& add(const std::optional<Column>& column);
  Needs& add(const std::vector<Column>& more);
  Needs& add(const std::vector<Term>& terms);
};

// The rows of a table that an estimate uses, how they were drawn, and why it leaves out the others.
// It obeys the table's subgroup, survey and bootstrap. It is cheap to copy.
class Sample {
 public:
  static constexpr double kMostRepeatedRows = 50'000'000;

  // A dropped row counts once, under the first reason that applies.
  struct Dropped {
    std::string reason;  // "missing “age”"
    std::size_t rows = 0;
  };

  // Throws an Error that says where the rows went, if none is left.
  Sample(const Table& table, const Needs& needs);

  std::size_t size() const { return sampling_.rows; }
  std::size_t tableRows() const { return tableRows_; }
  const std::vector<Dropped>& dropped() const { return dropped_; }
  // The table's row behind the sample's i-th. They never descend.
  Row row(std::size_t i) const { return rows_ ? (*rows_)[i] : static_cast<Row>(i); }
  const Sampling& sampling() const { return sampling_; }
  // Empty if there are none.
  const Numbers& weights() const { return sampling_.weights; }

  // A column of the table, cut to the sample. Nothing is copied if no row was dropped.
  Column operator[](const Column& column) const;
  std::vector<Term> operator[](const std::vector<Term>& terms) const;
  Numbers numbers(const Column& column) const;

  // Some of its rows, by their positions in it. `reason` describes the others.
  Sample select(std::span<const Row> kept, std::string reason) const;
  // One draw of a resampling: each row's weight is multiplied, and those with none left are gone.
  Sample reweighted(std::span<const double> multipliers) const;
  // All of the table, with this sample's clusters or survey: the units that subgroups share.
  Sample whole() const;
  bool sameTable(const Sample& other) const { return table_ == other.table_; }
  // The names of the columns that cluster its errors; empty if rows are independent.
  std::vector<std::string> clusteredBy() const;

  // "753 of 800 rows used; dropped 40 missing “wage” and 7 with zero weight."
  std::string summary() const;
  // The summary, then the weights or the design.
  std::vector<std::string> notes() const;
  std::vector<std::string> warnings() const;
  // Completes "Standard errors are": "robust", "clustered by “family”".
  std::string errorWords() const;

 private:
  void chooseDesign(const Table& table, const Needs& needs);
  void dropIncomplete(const Needs& needs);
  void dropSingletons(const std::vector<Column>& effects);
  void repeatCountedRows();
  void describeSampling();
  // Drops each row, given by its position in the sample, to which `applies`.
  template <typename Applies>
  void drop(std::string reason, Applies applies);

  std::shared_ptr<const void> table_;
  std::size_t tableRows_;
  std::size_t candidates_;  // the rows of the subgroup
  std::size_t used_ = 0;    // before any is repeated
  std::optional<SharedArray<Row>> rows_;
  std::vector<Dropped> dropped_;

  std::shared_ptr<const Survey> survey_;  // if it is in use
  std::shared_ptr<const Survey> setAside_;
  std::optional<Column> weights_, counts_, clusters_, secondClusters_;
  std::vector<Column> personIds_;
  Sampling sampling_;
};

}  // namespace kinscope
