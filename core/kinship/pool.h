#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/kinship/path.h"

namespace kinscope::kinship {

// What a row of correlations stands for: one kinship, or pairs of several kinships counted
// together, such as twins of unknown zygosity. Its correlation is the mean of theirs, by their
// shares.
struct Pool {
  struct Part {
    Path path;
    double share = 1;
    bool operator==(const Part&) const = default;
  };
  std::vector<Part> parts;  // at least one; the shares sum to 1

  static Pool of(const Path& path) { return {{{path}}}; }

  bool single() const { return parts.size() == 1; }
  const Path& first() const { return parts.front().path; }

  // Whether both have the same kinships, or their reverses, in the same shares.
  bool sameKinships(const Pool& other) const;
  // Whether every part of `other` is included by one of these.
  bool includes(const Pool& other) const;

  // "0.4*man.identical-twin + 0.6*man.twin-brother", or the path's text if there is one.
  std::string text() const;
  bool operator==(const Pool&) const = default;
};

// Kinships as parseKinship() reads them, joined by "+", each perhaps after a weight and "*". The
// weights are scaled to sum to 1, and one of 0 is dropped. Throws an Error that says what is wrong.
Pool parsePool(std::string_view text);

}  // namespace kinscope::kinship
