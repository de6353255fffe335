#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "core/base/missing.h"

namespace kinscope {

struct Partition;

// What stands behind an output. Disclosure control judges by it, and withholds any output that has
// none. core/data/people.h finds it from a sample's rows.
struct Basis {
  enum class Kind { Undeclared, Impersonal, WholeSample, People, Single };

  // So many distinct people, unweighted. Pairs are not people.
  static Basis of(double people) {
    return isMissing(people) ? Basis() : Basis{Kind::People, people};
  }
  // Whatever stands behind the report as a whole: Report::basis.
  static Basis wholeSample() { return {Kind::WholeSample}; }
  // Nobody: a setting, a reference line, a published figure or a simulation's result.
  static Basis impersonal() { return {Kind::Impersonal}; }
  // One person's value, such as a minimum, a maximum, an id or a point of a scatter plot.
  static Basis single() { return {Kind::Single, 1}; }

  bool declared() const { return kind != Kind::Undeclared; }
  // For a model that fits so many parameters to so many observations.
  Basis fitting(double parameters, double observations) const;

  Kind kind = Kind::Undeclared;
  double people = kInfinity;
  double degrees = kInfinity;  // of freedom: a model's observations less its parameters
  double dominance = 0;        // of a mean: the share of its two largest values in the total
  // Set if the others of a known total would give it away.
  std::shared_ptr<const Partition> partition;
  std::size_t part = 0;
};

// The worse of the two in each respect. An undeclared one has no say.
Basis weakest(const Basis& one, const Basis& other);

// Parts, row after row, whose sums along each row and each column are known.
struct Partition {
  std::vector<Basis> parts;
  std::size_t columns = 0;
};

// The same parts, tied together so that no single one is ever withheld alone. Give a part's basis
// to every cell and mark that shows it, and they are withheld together.
std::vector<Basis> partsOfTotal(std::vector<Basis> parts);
// The same for a cross-table with known margins, row after row.
std::vector<Basis> partsOfGrid(std::vector<Basis> cells, std::size_t columns);

}  // namespace kinscope
