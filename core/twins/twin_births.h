#pragma once

#include <string>
#include <vector>

#include "core/data/column.h"

// Twin births as files record them, and Weinberg's rule.
namespace kinscope {

// The column as 0 and 1. Text may say yes and no, or true and false. Throws an Error that cites the
// first row with any other value.
Column indicatorOf(const Column& column);

// Each of these gives 1 for same-sex twins and 0 for every other birth, whatever the sex columns
// hold there. It is missing for twins whose sexes are unknown. `twins` is an indicator.
Column sameSexTwins(const Column& twins, const Column& sameSex);
Column sameSexTwinsFromSexes(const Column& twins, const Column& first, const Column& second);

// The one or two values that the sex columns have among twins, sorted. Throws an Error for more.
std::vector<std::string> sexesAmongTwins(const Column& twins, const Column& first,
                                         const Column& second);

// Same-sex pairs per opposite-sex pair among dizygotic twins whose sexes are independent.
// Weinberg's rule is the case of equally many boys and girls, where it is 1.
constexpr double weinbergFactor(double shareOfBoys) {
  return 1 / (2 * shareOfBoys * (1 - shareOfBoys)) - 1;
}

// The same-sex pairs that the rule leaves as monozygotic. Rounding error counts as none.
double monozygoticPart(double sameSex, double oppositeSex, double factor);

}  // namespace kinscope
