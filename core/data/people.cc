#include "core/data/people.h"

#include <algorithm>
#include <boost/range/irange.hpp>
#include <cmath>

namespace kinscope {
namespace {

// The two largest of some amounts, as a share of them all.
class TopShare {
 public:
  void add(double amount, double times) {
    total_ += amount * times;
    if (amount <= second_) return;
    second_ = times > 1 ? amount : std::min(amount, first_);
    first_ = std::max(amount, first_);
  }
  double share() const { return total_ > 0 ? (first_ + second_) / total_ : 0; }

 private:
  double first_ = 0, second_ = 0, total_ = 0;
};

template <typename Rows>
Basis basisOfValues(const Sampling& sampling, std::span<const double> values, const Rows& rows) {
  const bool weighted = !sampling.counts && !sampling.weights.empty();
  PeopleCounter counter(sampling);
  TopShare plain, byWeight;
  // Boyer and Moore's vote finds the value that most rows have, if there is one.
  double usual = kMissing, lead = 0;
  for (const std::size_t row : rows) {
    const double value = values[row];
    if (isMissing(value)) continue;
    const double times = sampling.counts ? sampling.weights[row] : 1;
    counter.add(row);
    plain.add(std::abs(value), times);
    if (weighted) byWeight.add(std::abs(value) * sampling.weights[row], 1);
    lead += value == usual ? times : -times;
    if (lead < 0) {
      usual = value;
      lead = -lead;
    }
  }
  Basis basis = counter.take();
  basis.dominance = std::max(plain.share(), byWeight.share());

  PeopleCounter sharing(sampling);
  double least = kInfinity, most = -kInfinity;  // of those who differ
  double majority = 0;
  for (const std::size_t row : rows) {
    const double value = values[row], times = sampling.counts ? sampling.weights[row] : 1;
    if (isMissing(value)) continue;
    majority += value == usual ? times : -times;
    (value == usual ? sharing : counter).add(row);
    if (value == usual) continue;
    least = std::min(least, value);
    most = std::max(most, value);
  }
  if (least > most || majority < 0) return basis;
  basis = weakest(basis, counter.take());
  return least == most ? weakest(basis, sharing.take()) : basis;
}

}  // namespace

PeopleCounter::PeopleCounter(const Sampling& sampling) : sampling_(&sampling) {
  for (const Groups& ids : sampling.persons) {
    ids_.push_back({std::vector<std::uint32_t>(ids.count)});
  }
}

void PeopleCounter::addIds(std::size_t row) {
  for (std::size_t k = 0; k < ids_.size(); ++k) {
    const Code id = sampling_->persons[k].codes[row];
    if (id == kMissingCode || ids_[k].seenIn[id] == round_) continue;
    ids_[k].seenIn[id] = round_;
    ++ids_[k].distinct;
  }
}

Basis PeopleCounter::take() {
  double people = rows_;
  for (Ids& ids : ids_) {
    // Rows that all lack an id are still somebody.
    people = std::min(people, std::max(ids.distinct, 1.0));
    ids.distinct = 0;
  }
  rows_ = 0;
  ++round_;
  return Basis::of(people);
}

Basis basisOf(const Sampling& sampling) {
  double people = sampling.people();
  for (const Groups& ids : sampling.persons) {
    people = std::min(people, std::max(static_cast<double>(ids.count), 1.0));
  }
  return Basis::of(people);
}

Basis basisOf(const Sampling& sampling, std::span<const Row> rows) {
  PeopleCounter counter(sampling);
  for (const Row row : rows) counter.add(row);
  return counter.take();
}

std::vector<Basis> basesOf(const Sampling& sampling, const Groups& groups) {
  std::vector<Basis> bases(groups.count, Basis::of(0));
  if (sampling.persons.empty()) {
    for (std::size_t row = 0; row < groups.codes.size(); ++row) {
      if (groups.codes[row] == kMissingCode) continue;
      bases[groups.codes[row]].people += sampling.counts ? sampling.weights[row] : 1;
    }
    return bases;
  }
  const GroupedRows members(groups);
  PeopleCounter counter(sampling);
  for (std::size_t g = 0; g < groups.count; ++g) {
    for (const Row row : members[g]) counter.add(row);
    bases[g] = counter.take();
  }
  return bases;
}

Basis basisOfMean(const Sampling& sampling, std::span<const double> values) {
  return basisOfValues(sampling, values, boost::irange(values.size()));
}

Basis basisOfMean(const Sampling& sampling, std::span<const double> values,
                  std::span<const Row> rows) {
  return basisOfValues(sampling, values, rows);
}

}  // namespace kinscope
