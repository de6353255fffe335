#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/kinship/pool_names.h"
#include "core/options/scalar_options.h"
#include "core/pedigree/route.h"

namespace kinscope::pedigree {

// A row of the table of correlations.
struct ListedKinship {
  // One path, or for twins of unknown zygosity the pool of identical and fraternal ones.
  kinship::Pool pool;
  std::string key;        // the path as it was typed, or else spelled out
  bool fromList = false;  // whether it came unasked, as with a ready-made list

  const kinship::Path& path() const { return pool.first(); }
  Route route() const { return Route(path(), !pool.single()); }
  std::string name() const { return poolName(pool); }
};
using KinshipList = std::vector<ListedKinship>;

// Each entry is a path, a plain name or a ready-made list such as "in-laws". A kinship that is
// already there is not added again, unless it is asked for by its reverse.
KinshipList readKinships(const std::vector<std::string>& entries);

// After the kinships through twins, adds their forms through twins of one sex and unknown zygosity,
// of whom that share is identical.
KinshipList withUnknownZygosity(const KinshipList& list, double identical);

// Which of the optional columns a file has.
struct Recorded {
  kinship::BySex<bool> parent{};
  bool spouses = false, twins = false, adoptees = false;

  // The columns without which the route has no pair, in words.
  std::optional<std::string> lackFor(const Route& route) const;
};

// The ready-made lists, then the kinships that have names, as far as the file can have them. With
// no column chosen yet, it can have any.
std::vector<Keyword> kinshipSuggestions(const Recorded& recorded);

}  // namespace kinscope::pedigree
