#pragma once

#include <array>
#include <span>

#include "core/pedigree/ids.h"

namespace kinscope::pedigree {

struct Suitor {
  std::array<float, 2> place;
  Person person;
};

// Reorders two equally long lists so that those at the same position lie close together in the
// plane. Both are halved at their own median, along each of the first `dimensions` axes in turn.
// Where the two come from one distribution, the distances shrink to nothing as the lists grow.
void alignByPlace(std::span<Suitor> left, std::span<Suitor> right, int dimensions);

}  // namespace kinscope::pedigree
