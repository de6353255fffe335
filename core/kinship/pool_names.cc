#include "core/kinship/pool_names.h"

#include <algorithm>
#include <set>

#include "core/base/text.h"
#include "core/kinship/plain_names.h"

namespace kinscope::kinship {
namespace {

// What `describe` says of every part, or nothing if it differs among them.
template <typename Describe>
std::string commonTo(const Pool& pool, Describe describe) {
  std::set<std::string> words;
  for (const Pool::Part& part : pool.parts) words.insert(describe(part.path));
  return words.size() == 1 ? *words.begin() : "";
}

std::string familyOfAnyTwins(Path path) {
  for (Step& step : path.steps) {
    if (step.tie == Tie::IdenticalTwin) step.tie = Tie::Twin;
  }
  if (path.steps.size() == 1 && path.count(Tie::Twin) > 0) return "Twins of unknown zygosity";
  constexpr std::string_view kFraternal = "fraternal ";
  std::string family = familyName(path);
  const std::size_t at = family.find(kFraternal);
  return at == std::string::npos ? family : family.erase(at, kFraternal.size());
}

// For two men, two women, or one of each.
using PairWords = std::array<const char*, 3>;

std::string byPair(Sex a, Sex b, const PairWords& words) {
  if (a == kEitherSex || b == kEitherSex) return "";
  return words[a == b ? a : kEitherSex];
}

// Whether it leads from a child of one family to a child of another.
bool joinsCousins(const Path& path) {
  return path.steps.front().relation == Relation::Parent &&
         path.steps.back().relation == Relation::Child;
}

std::string summaryName(const Pool& pool, const PairWords& sexes, const PairWords& sides) {
  std::vector<std::string> details = {
      commonTo(pool,
               [&](const Path& path) { return byPair(path.start, path.steps.back().sex, sexes); }),
      commonTo(pool, [&](const Path& path) {
        return joinsCousins(path) ? byPair(path.sexOf(1), path.sexOf(path.steps.size() - 1), sides)
                                  : "";
      })};
  std::erase(details, "");
  if (details.empty()) return familyName(pool) + (pool.single() ? "" : ", pooled");
  return familyName(pool) + ": " + join(details, ", ");
}

}  // namespace

std::string familyName(const Pool& pool) {
  std::vector<std::string> families;
  for (const Pool::Part& part : pool.parts) {
    std::string family = familyName(part.path);
    if (std::ranges::count(families, family) == 0) families.push_back(std::move(family));
  }
  std::string twins = families.size() > 1 ? commonTo(pool, familyOfAnyTwins) : "";
  if (!twins.empty()) return twins;
  std::transform(families.begin() + 1, families.end(), families.begin() + 1, asciiLower);
  return listed(families, "or", 3);
}

std::string briefName(const Pool& pool) {
  if (pool.single() && !joinsCousins(pool.first())) return plainName(pool.first());
  return summaryName(pool, {"men", "women", "mixed"}, {"paternal", "maternal", "cross"});
}

std::string poolName(const Pool& pool) {
  if (pool.single()) return plainName(pool.first());
  return summaryName(pool, {"men", "women", "man and woman"},
                     {"fathers’ side", "mothers’ side", "opposite sides"});
}

}  // namespace kinscope::kinship
