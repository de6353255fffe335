#include "core/stats/joint_test.h"

#include <algorithm>

#include "core/stats/linear_model.h"
#include "core/stats/support.h"

namespace kinscope {

JointTest jointTest(const Estimates& estimates, const std::vector<Index>& tested,
                    const SandwichSupport& support) {
  constexpr double kLoneUnit = 1.3;
  const auto restrictions = static_cast<double>(tested.size());
  JointTest result{.test = fTest(kMissing, restrictions, support.degrees)};
  if (support.units.size() > 0) {
    result.expectedSize = expectedJointSize(support.units(tested), support.degrees, support.factor);
    for (const Index j : tested) {
      if (support.units[j] < kLoneUnit) result.lone.push_back(estimates.quantities[j].name);
    }
  }
  const double wald =
      waldStatistic(estimates.values()(tested), estimates.covariance(tested, tested));
  if (!result.lone.empty()) {
    result.lack = JointTest::Lack::LoneUnit;
  } else if (!isMissing(wald)) {
    result.test = fTest(wald / restrictions, restrictions, support.degrees);
  } else {
    result.lack = restrictions > support.degrees ? JointTest::Lack::TooFewUnits
                                                 : JointTest::Lack::SingularCovariance;
  }
  return result;
}

std::vector<ThinCoefficient> thinCoefficients(const Estimates& estimates,
                                              const std::vector<Index>& among,
                                              const SandwichSupport& support) {
  std::vector<ThinCoefficient> thin;
  for (const Index j : among) {
    if (support.units.size() == 0) break;
    if (expectedSize(1, support.units[j], support.degrees, support.factor) > kLargestSoundSize) {
      thin.push_back({estimates.quantities[j].name, support.units[j]});
    }
  }
  std::ranges::stable_sort(thin, {}, &ThinCoefficient::units);
  return thin;
}

}  // namespace kinscope
