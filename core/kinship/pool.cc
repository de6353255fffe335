#include "core/kinship/pool.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/plain_names.h"

namespace kinscope::kinship {
namespace {

Pool::Part partOf(std::string_view term, std::string_view text) {
  if (trimmed(term).empty()) throw Error("{} lacks a kinship beside a “+”.", inQuotes(text));
  const std::size_t times = term.find('*');
  if (times == std::string_view::npos) return {parseKinship(trimmed(term))};
  const std::string_view written = trimmed(term.substr(0, times));
  const std::optional<double> weight = parseNumber(written);
  if (!weight || *weight < 0) {
    throw Error(
        "{} is no weight in {}. Write a number that is not negative before each “*”, as in "
        "0.4*man.identical-twin + 0.6*man.twin-brother.",
        inQuotes(written), inQuotes(text));
  }
  return {parseKinship(trimmed(term.substr(times + 1))), *weight};
}

}  // namespace

bool Pool::sameKinships(const Pool& other) const {
  return std::ranges::is_permutation(parts, other.parts, [](const Part& a, const Part& b) {
    return std::abs(a.share - b.share) < 1e-5 && a.path.sameKinship(b.path);
  });
}

bool Pool::includes(const Pool& other) const {
  return std::ranges::all_of(other.parts, [&](const Part& narrow) {
    return std::ranges::any_of(parts,
                               [&](const Part& wide) { return wide.path.includes(narrow.path); });
  });
}

std::string Pool::text() const {
  if (single()) return first().text();
  std::vector<std::string> terms;
  for (const Part& part : parts)
    terms.push_back(fmt::format("{:.6g}*{}", part.share, part.path.text()));
  return join(terms, " + ");
}

Pool parsePool(std::string_view text) {
  constexpr std::size_t kMostParts = 64;
  if (text.find_first_of("+*") == std::string_view::npos) return Pool::of(parseKinship(text));
  const std::vector<std::string> terms = split(text, '+');
  if (terms.size() > kMostParts) {
    throw Error("{} pools more than {} kinships.", inQuotes(text), kMostParts);
  }
  Pool pool;
  double largest = 0, total = 0;
  for (const std::string& term : terms) {
    Pool::Part part = partOf(term, text);
    largest = std::max(largest, part.share);
    if (part.share > 0) pool.parts.push_back(std::move(part));
  }
  if (pool.parts.empty()) throw Error("The weights in {} are all 0.", inQuotes(text));
  for (const Pool::Part& part : pool.parts) total += part.share / largest;
  for (Pool::Part& part : pool.parts) part.share = part.share / largest / total;
  return pool;
}

}  // namespace kinscope::kinship
