#include <algorithm>
#include <map>

#include "core/base/parallel.h"
#include "core/data/people.h"
#include "core/stats/design.h"

namespace kinscope {
namespace {

// The people in the categories of one variable, or in the cells of a product of several.
struct DummySet {
  std::vector<Regressor*> dummies;
  std::vector<Basis> levels;
  std::vector<Code> bases;  // the levels that have people and no dummy

  void count(const Sampling& sampling) {
    const SharedArray<Code>& codes = dummies.front()->codes;
    Code last = codes.empty() ? 0 : *std::ranges::max_element(codes);
    for (const Regressor* dummy : dummies) last = std::max(last, dummy->level);
    levels = basesOf(sampling, {codes, static_cast<std::size_t>(last) + 1});
    for (Code level = 0; level <= last; ++level) {
      if (levels[level].people == 0 || std::ranges::count(dummies, level, &Regressor::level) > 0) {
        continue;
      }
      bases.push_back(level);
    }
  }
};

// Whether `dummy`, such as "b=2", is a main effect of the product's term, such as "a=1#b=3".
bool isMainEffect(const Regressor& dummy, const Regressor& product) {
  const std::string variable = "#" + dummy.name.key.substr(0, dummy.name.key.find('=') + 1);
  return dummy.codes.data() != product.codes.data() && !dummy.codes.empty() &&
         ("#" + product.name.key).find(variable) != std::string::npos;
}

// Then many rows differ from any one value, and there is no need to count them.
bool changesOften(const Numbers& values) {
  const std::size_t enough = std::max<std::size_t>(10'000, values.size() / 50);
  std::size_t changes = 0;
  for (std::size_t i = 1; i < values.size() && changes < enough; ++i) {
    changes += values[i] != values[i - 1] ? 1 : 0;
  }
  return changes == enough;
}

void weaken(Regressor& regressor, const Basis& by) {
  regressor.name.basis = weakest(regressor.name.basis, by);
}

}  // namespace

void Design::countPeople(const Sampling& sampling) {
  const auto counted = [](const Regressor& column) { return column.name.basis.declared(); };
  if (sampling.isDraw || std::ranges::all_of(columns_, counted)) return;
  const Basis whole = basisOf(sampling);
  parallelFor(columns_.size(), [&](std::size_t j) {
    Regressor& column = columns_[j];
    weaken(column, whole);
    if (column.numbers.empty() || (column.codes.empty() && changesOften(column.numbers))) return;
    const Basis varying = column.codes.empty() ? basisOfMean(sampling, column.numbers)
                                               : basisOfMean(sampling, column.values(rows_));
    weaken(column, Basis::of(varying.people));
  });
  // Where the few are those with a zero, the constant is their mean.
  for (const Regressor& column : columns_) {
    if (!column.codes.empty() || column.numbers.empty() ||
        column.name.basis.people >= whole.people ||
        2 * std::ranges::count(column.numbers, 0) > std::ssize(column.numbers)) {
      continue;
    }
    for (Regressor& other : columns_) {
      if (other.isConstant()) weaken(other, column.name.basis);
    }
  }
  std::map<const Code*, DummySet> sets;
  for (Regressor& column : columns_) {
    if (!column.codes.empty()) sets[column.codes.data()].dummies.push_back(&column);
  }
  for (auto& [codes, set] : sets) {
    set.count(sampling);
    for (Regressor* dummy : set.dummies) weaken(*dummy, set.levels[dummy->level]);
    // Each dummy is a contrast with the base, whose mean is in the constant or in a main effect.
    for (const Code base : set.bases) {
      const std::size_t row = std::find(codes, codes + rows_, base) - codes;
      for (Regressor& column : columns_) {
        if (column.isConstant() || column.codes.data() == codes ||
            (isMainEffect(column, *set.dummies.front()) && column.codes[row] == column.level)) {
          weaken(column, set.levels[base]);
        }
      }
    }
  }
}

}  // namespace kinscope
