#include "core/stats/distributions.h"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/normal.hpp>
#include <cmath>
#include <numbers>

#include "core/base/missing.h"

namespace kinscope {
namespace {

namespace policies = boost::math::policies;
using Quiet = policies::policy<policies::domain_error<policies::ignore_error>,
                               policies::overflow_error<policies::ignore_error>,
                               policies::evaluation_error<policies::ignore_error>,
                               policies::promote_double<false>>;
using ChiSquared = boost::math::chi_squared_distribution<double, Quiet>;
using FisherF = boost::math::fisher_f_distribution<double, Quiet>;

}  // namespace

double normalCdf(double z) { return 0.5 * std::erfc(-z / std::numbers::sqrt2); }

double normalQuantile(double probability) {
  return quantile(boost::math::normal_distribution<double, Quiet>(), probability);
}

double tPValue(double t, double degrees) { return fPValue(t * t, 1, degrees); }

double tCritical(double level, double degrees) { return std::sqrt(fCritical(level, 1, degrees)); }

double fPValue(double f, double numerator, double denominator) {
  if (std::isinf(denominator)) return chiSquaredPValue(f * numerator, numerator);
  if (!(f >= 0 && numerator > 0 && denominator > 0)) return kMissing;
  return std::isinf(f) ? 0 : cdf(complement(FisherF(numerator, denominator), f));
}

double fCritical(double level, double numerator, double denominator) {
  if (!(level > 0 && level < 1 && numerator > 0 && denominator > 0)) return kMissing;
  if (std::isinf(denominator)) return quantile(ChiSquared(numerator), level) / numerator;
  return quantile(FisherF(numerator, denominator), level);
}

double chiSquaredPValue(double statistic, double degrees) {
  if (!(statistic >= 0 && degrees > 0)) return kMissing;
  return std::isinf(statistic) ? 0 : cdf(complement(ChiSquared(degrees), statistic));
}

}  // namespace kinscope
