#include "core/twins/twin_births.h"

#include <cmath>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

double indicatorAt(const Column& column, std::size_t row) {
  if (column.missingAt(row)) return kMissing;
  if (column.isText()) {
    const std::string word = asciiLower(column.textAt(row));
    if (word == "yes" || word == "true" || word == "1") return 1;
    if (word == "no" || word == "false" || word == "0") return 0;
  } else if (const double value = column.numbers()[row]; value == 0 || value == 1) {
    return value;
  }
  throw Error(
      "{} must be a binary indicator (0 or 1), but row {} has {}. Recode it, or make a computed "
      "column that compares it with the value that means yes.",
      inQuotes(column.name()), withCommas(row + 1), inQuotes(column.textAt(row)));
}

template <typename SameSexAt>
Column amongTwins(const Column& twins, const std::string& name, SameSexAt sameSexAt) {
  const Numbers& isTwin = twins.numbers();
  std::vector<double> values(twins.size());
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (isTwin[row] == 1) values[row] = sameSexAt(row);
  }
  return Column::numeric(name, std::move(values));
}

}  // namespace

Column indicatorOf(const Column& column) {
  std::vector<double> values(column.size());
  for (std::size_t row = 0; row < values.size(); ++row) values[row] = indicatorAt(column, row);
  return Column::numeric(column.name(), std::move(values), column.labels());
}

Column sameSexTwins(const Column& twins, const Column& sameSex) {
  return amongTwins(twins, sameSex.name(),
                    [&](std::size_t row) { return indicatorAt(sameSex, row); });
}

Column sameSexTwinsFromSexes(const Column& twins, const Column& first, const Column& second) {
  sexesAmongTwins(twins, first, second);
  return amongTwins(twins, first.name() + " or " + second.name(), [&](std::size_t row) {
    if (first.missingAt(row) || second.missingAt(row)) return kMissing;
    return first.textAt(row) == second.textAt(row) ? 1.0 : 0.0;
  });
}

std::vector<std::string> sexesAmongTwins(const Column& twins, const Column& first,
                                         const Column& second) {
  const Numbers& isTwin = twins.numbers();
  std::set<std::string> sexes;
  for (std::size_t row = 0; row < twins.size() && sexes.size() <= 2; ++row) {
    for (const Column* column : {&first, &second}) {
      if (isTwin[row] == 1 && !column->missingAt(row)) sexes.insert(column->textAt(row));
    }
  }
  std::vector<std::string> sorted(sexes.begin(), sexes.end());
  if (sorted.size() <= 2) return sorted;
  for (std::string& sex : sorted) sex = inQuotes(sex);
  throw Error(
      "{} and {} must be binary, with the same two codes for the sexes, but among twins they have "
      "{}. Recode them, with unknown sexes as missing.",
      inQuotes(first.name()), inQuotes(second.name()), listed(sorted));
}

double monozygoticPart(double sameSex, double oppositeSex, double factor) {
  const double part = sameSex - factor * oppositeSex;
  return std::abs(part) <= 1e-10 * sameSex ? 0 : part;
}

}  // namespace kinscope
