#include "core/data/sample.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

void requireUsableWeights(const Column& column) {
  const Numbers& weights = column.numbers();
  double largest = 0;
  for (std::size_t row = 0; row < weights.size(); ++row) {
    if (weights[row] < 0) {
      throw Error("The weight {} is negative in row {} ({}). Weights must be zero or more.",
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

bool hasMissing(const Column& column) {
  const SharedArray<Code>& codes = column.texts().codes;
  if (column.isText()) return std::find(codes.begin(), codes.end(), kMissingCode) != codes.end();
  return std::any_of(column.numbers().begin(), column.numbers().end(),
                     [](double value) { return isMissing(value); });
}

std::string listDropped(const std::vector<Sample::Dropped>& dropped) {
  std::vector<std::string> parts;
  parts.reserve(dropped.size());
  for (const auto& entry : dropped) parts.push_back(withCommas(entry.rows) + " " + entry.reason);
  return listed(parts);
}

}  // namespace

Needs& Needs::add(const Column& column) {
  columns.push_back(column);
  return *this;
}

Needs& Needs::add(const std::optional<Column>& column) { return column ? add(*column) : *this; }

Needs& Needs::add(const std::vector<Column>& more) {
  for (const Column& column : more) add(column);
  return *this;
}

Needs& Needs::add(const std::vector<Term>& terms) {
  for (const Term& term : terms) add(term.column);
  return *this;
}

Sample::Sample(const Table& table, const Needs& needs)
    : tableRows_(table.rows()), size_(table.rows()) {
  if (tableRows_ == 0) throw Error("The sample is empty: the data set has no rows.");
  std::vector<char> kept(tableRows_, 1);
  const auto drop = [&](std::string reason, auto applies) {
    std::size_t count = 0;
    for (std::size_t row = 0; row < tableRows_; ++row) {
      if (applies(row) && kept[row] != 0) {
        kept[row] = 0;
        ++count;
      }
    }
    if (count > 0) dropped_.push_back({std::move(reason), count});
    size_ -= count;
  };
  const auto dropMissing = [&](const Column& column) {
    drop("missing " + inQuotes(column.name()),
         [&](std::size_t row) { return column.missingAt(row); });
  };
  std::vector<char> incomplete(needs.columns.size());
  parallelFor(incomplete.size(),
              [&](std::size_t j) { incomplete[j] = hasMissing(needs.columns[j]) ? 1 : 0; });
  for (std::size_t j = 0; j < incomplete.size(); ++j) {
    if (incomplete[j] != 0) dropMissing(needs.columns[j]);
  }
  if (needs.weights) {
    requireUsableWeights(*needs.weights);
    dropMissing(*needs.weights);
    const Numbers& weights = needs.weights->numbers();
    drop("with zero weight", [&](std::size_t row) { return weights[row] == 0; });
  }
  if (size_ == 0) {
    throw Error("The sample is empty: of {}, there are {}. Leave out a variable with few values.",
                counted(tableRows_, "row"), listDropped(dropped_));
  }
  if (size_ < tableRows_) {
    rows_.reserve(size_);
    for (std::size_t row = 0; row < tableRows_; ++row) {
      if (kept[row] != 0) rows_.push_back(static_cast<Row>(row));
    }
  }
  if (needs.weights) weights_ = numbers(*needs.weights);
}

Column Sample::operator[](const Column& column) const {
  return size_ == tableRows_ ? column : column.select(rows_);
}

std::vector<Term> Sample::operator[](const std::vector<Term>& terms) const {
  std::vector<Term> cut;
  cut.reserve(terms.size());
  for (const Term& term : terms) cut.push_back({(*this)[term.column], term.categorical});
  return cut;
}

Numbers Sample::numbers(const Column& column) const {
  const Numbers& all = column.numbers();  // before the cut, so that an error cites the table's row
  return size_ == tableRows_ ? all : column.select(rows_).numbers();
}

std::string Sample::summary() const {
  if (dropped_.empty()) return counted(size_, "row") + " used, none dropped.";
  return fmt::format("{} of {} used; dropped {}.", withCommas(size_), counted(tableRows_, "row"),
                     listDropped(dropped_));
}

}  // namespace kinscope
