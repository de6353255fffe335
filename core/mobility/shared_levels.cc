#include "core/mobility/shared_levels.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/categories.h"
#include "core/stats/design.h"

namespace kinscope {

SharedLevels shareLevels(const Column& first, const Column& second) {
  const Categories one = categorize(first), other = categorize(second);
  requireFewLevels(first.name(), one.count());
  requireFewLevels(second.name(), other.count());
  std::vector<std::string> labels(one.labels.begin(), one.labels.end());
  std::vector<Code> recoded;
  for (const std::string& label : other.labels) {
    recoded.push_back(std::find(labels.begin(), labels.end(), label) - labels.begin());
    if (recoded.back() == std::ssize(labels)) labels.push_back(label);
  }
  if (labels.size() == one.count() + other.count()) {
    throw Error(
        "The two samples share no category of {}: one has {} and the other {}. Categories are "
        "matched by their labels, so spell them alike.",
        inQuotes(first.name()), inQuotes(one.labels[0]), inQuotes(other.labels[0]));
  }
  std::vector<std::array<std::size_t, 2>> rows(labels.size());
  for (const Code code : one.codes) ++rows[code][0];
  std::vector<Code> codes(other.codes.begin(), other.codes.end());
  for (Code& code : codes) {
    code = recoded[code];
    ++rows[code][1];
  }
  const SharedArray<std::string> shared = std::move(labels);
  return {{Categories{one.codes, shared}, Categories{std::move(codes), shared}}, std::move(rows)};
}

std::array<std::vector<Regressor>, 2> sharedRegressors(const Term& first, Term second) {
  second.base.reset();
  for (Term& factor : second.factors) factor.base.reset();
  const std::vector<const Term*> own = categoricalParts(first), other = categoricalParts(second);
  std::array<std::vector<Categories>, 2> levels;
  for (std::size_t p = 0; p < own.size(); ++p) {
    const SharedLevels shared = shareLevels(own[p]->column, other[p]->column);
    for (std::size_t s = 0; s < 2; ++s) levels[s].push_back(shared.samples[s]);
  }
  std::array<std::vector<Regressor>, 2> both;
  both[1] = both[0] = regressorsOf(first, levels[0]);
  // A term's columns differ in their level alone.
  const Regressor values = regressorsOf(second, levels[1]).front();
  for (Regressor& regressor : both[1]) {
    regressor.numbers = values.numbers;
    regressor.codes = values.codes;
  }
  return both;
}

std::vector<LoneLevel> loneLevels(const std::string& variable, const SharedLevels& levels) {
  std::vector<LoneLevel> lone;
  for (Code level = 0; level < std::ssize(levels.rows); ++level) {
    if (levels.inBoth(level)) continue;
    const std::size_t sample = levels.rows[level][0] > 0 ? 0 : 1;
    lone.push_back({variable, levels.samples[0].labels[level], sample, levels.rows[level][sample]});
  }
  return lone;
}

}  // namespace kinscope
