#include "core/pedigree/mating.h"

#include <algorithm>

#include "core/base/parallel.h"

namespace kinscope::pedigree {
namespace {

void halveAtMedians(std::span<Suitor> suitors, int axis, int dimensions) {
  if (suitors.size() < 2) return;
  const std::size_t half = suitors.size() / 2;
  // Ties are broken, so that the order is the same with any standard library.
  std::nth_element(suitors.begin(), suitors.begin() + static_cast<std::ptrdiff_t>(half),
                   suitors.end(), [axis](const Suitor& a, const Suitor& b) {
                     return std::pair(a.place[axis], a.person) < std::pair(b.place[axis], b.person);
                   });
  halveAtMedians(suitors.first(half), (axis + 1) % dimensions, dimensions);
  halveAtMedians(suitors.subspan(half), (axis + 1) % dimensions, dimensions);
}

}  // namespace

void alignByPlace(std::span<Suitor> left, std::span<Suitor> right, int dimensions) {
  parallelFor(2,
              [&](std::size_t side) { halveAtMedians(side == 0 ? left : right, 0, dimensions); });
}

}  // namespace kinscope::pedigree
