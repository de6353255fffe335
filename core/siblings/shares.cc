#include "core/siblings/shares.h"

#include <algorithm>
#include <cmath>

#include "core/stats/distributions.h"

namespace kinscope::siblings {
namespace {

// Symmetric in ln(value + offset).
void bendVariance(Quantity& quantity, double offset, double level) {
  Estimate& estimate = quantity.estimate;
  const double centre = estimate.value + offset;
  const double factor = std::exp(tCritical(level, quantity.degrees) * estimate.se / centre);
  if (isMissing(factor)) return;
  estimate.interval = {std::max(centre / factor - offset, 0.0), centre * factor - offset};
}

// Symmetric in ln((value + offset) / (1 - value)).
void bendShare(Quantity& quantity, double offset, double level) {
  Estimate& estimate = quantity.estimate;
  const double above = estimate.value + offset, below = 1 - estimate.value;
  const double factor =
      std::exp(tCritical(level, quantity.degrees) * estimate.se * (1 / above + 1 / below));
  if (!(below > 0) || isMissing(factor)) return;
  const auto shareAt = [&](double odds) { return 1 - (1 + offset) / (1 + odds); };
  estimate.interval = {std::max(shareAt(above / below / factor), 0.0),
                       shareAt(above / below * factor)};
}

// Of one minus the share.
void bendRest(Quantity& quantity, double offset, double level) {
  Quantity others = quantity;
  others.estimate.value = 1 - quantity.estimate.value;
  bendShare(others, offset, level);
  quantity.estimate.interval = {1 - others.estimate.interval.high,
                                1 - others.estimate.interval.low};
}

}  // namespace

Shares::Shares(const Nesting& nesting, std::size_t familyLevel)
    : nesting_(&nesting),
      variances_(std::ssize(nesting.levels()) + 1),
      common_(static_cast<Index>(familyLevel) + 1),
      lasting_(common_ + 1) {}

Shares::Derived Shares::of(const std::vector<NestedFit>& fits) const {
  const Vector& main = fits[0].values;
  const Index coefficients = main.size() - variances_;
  const Index count = 1 + 2 * variances_ + (fits.size() > 1 ? 2 : 0) + coefficients;
  Derived derived{.values = Vector(count)};
  for (const NestedFit& fit : fits)
    derived.slopes.emplace_back(Matrix::Zero(fit.values.size(), count));

  // A run of one fit's values, to be summed.
  struct Sum {
    std::size_t fit;
    Index first, size;
  };
  Index next = 0;
  const auto addValue = [&](Index position) {
    derived.slopes[0](position, next) = 1;
    derived.values[next++] = main[position];
  };
  const auto addRatio = [&](Sum top, Sum bottom) {
    const double whole = fits[bottom.fit].values.segment(bottom.first, bottom.size).sum();
    const double part = fits[top.fit].values.segment(top.first, top.size).sum();
    const double inverse = whole > 0 ? 1 / whole : kMissing;
    derived.slopes[top.fit].col(next).segment(top.first, top.size).array() += inverse;
    derived.slopes[bottom.fit].col(next).segment(bottom.first, bottom.size).array() -=
        part * inverse * inverse;
    derived.values[next++] = part * inverse;
  };
  addRatio({0, 0, common_}, {0, 0, lasting_});
  for (Index l = 0; l < variances_; ++l) {
    addValue(l);
    addRatio({0, l, 1}, {0, 0, variances_});
  }
  if (fits.size() > 1) {
    addRatio({1, 0, common_}, {1, 0, lasting_});
    addRatio({0, 0, common_}, {1, 0, common_});
    derived.values[next - 1] = 1 - derived.values[next - 1];
    for (Matrix& slopes : derived.slopes) slopes.col(next - 1) *= -1;
  }
  for (Index j = variances_; j < main.size(); ++j) addValue(j);
  return derived;
}

void Shares::bendIntervals(Result& result) const {
  std::vector<Quantity>& quantities = result.estimates.quantities;
  const double level = result.estimates.level;
  const auto rowsAt = [&](Index l) {
    return l + 1 < variances_ ? nesting_->levels()[l].typicalRows : 1.0;
  };
  const auto offsetAt = [&](Index l) { return 1 / (rowsAt(l) / rowsAt(l + 1) - 1); };
  for (Index l = 0; l < variances_; ++l) {
    const Component& component = result.components[l];
    double noise = 0;  // in a group's mean, from the levels within it
    for (Index inner = l + 1; inner < variances_; ++inner) {
      noise += quantities[result.components[inner].variance].estimate.value * rowsAt(inner);
    }
    bendVariance(quantities[component.variance], noise / rowsAt(l), level);
    if (l + 1 < variances_) {
      bendShare(quantities[component.share], offsetAt(l), level);
    } else {
      bendRest(quantities[component.share], offsetAt(l - 1), level);
    }
  }
  bendShare(quantities[Result::kCorrelation], offsetAt(common_ - 1), level);
  if (!result.controlled) return;
  bendShare(quantities[result.controlled->correlationWithout], offsetAt(common_ - 1), level);
}

}  // namespace kinscope::siblings
