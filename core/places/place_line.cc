#include "core/places/place_line.h"

#include "core/base/parallel.h"

namespace kinscope {

RankedFamilies::RankedFamilies(std::vector<double> parents, std::vector<double> children,
                               Numbers rowWeights)
    : weights(std::move(rowWeights)) {
  parallelFor(2, [&](std::size_t generation) {
    if (generation == 0) parent = Percentiles(std::move(parents), weights, kBottomEnds);
    if (generation == 1) child = Percentiles(std::move(children), weights, kTopStarts);
  });
}

PlaceLine::PlaceLine(const RankedFamilies& families, std::size_t first, std::size_t last)
    : families_(families), first_(first), last_(last), values_{{kMissing, kMissing, kMissing}} {
  constexpr double kRounding = 1e-10;
  // Sums of differences from the first family leave a constant rank exactly constant.
  const double x0 = families.parent.ranks()[first], y0 = families.child.ranks()[first];
  double weight = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0, low = 0, lowSquares = 0, risen = 0;
  double ww = 0, wwx = 0, wwxx = 0;
  std::size_t lowRows = 0, risenRows = 0;
  for (std::size_t i = first; i < last; ++i) {
    const double w = families.weight(i), lowPart = w * lowAt(i), risenPart = lowPart * highAt(i);
    const double dx = families.parent.ranks()[i] - x0, dy = families.child.ranks()[i] - y0;
    weight += w;
    x += w * dx;
    y += w * dy;
    xx += w * dx * dx;
    xy += w * dx * dy;
    yy += w * dy * dy;
    ww += w * w;
    wwx += w * w * dx;
    wwxx += w * w * dx * dx;
    low += lowPart;
    lowSquares += lowPart * lowPart;
    risen += risenPart;
    lowRows += static_cast<std::size_t>(lowPart > 0);
    risenRows += static_cast<std::size_t>(risenPart > 0);
  }
  lowRows_ = lowRows;
  risenRows_ = risenRows;
  if (low > 0) {
    perLowWeight_ = 1 / low;
    unitVariances_[PlaceMeasure::BottomToTop] = lowSquares / (low * low);
    values_[PlaceMeasure::BottomToTop] = share_ = risen / low;
  }

  const double squares = xx - x * x / weight, products = xy - x * y / weight;
  if (!(squares > kRounding * xx)) return;
  parentMean_ = x0 + x / weight;
  childMean_ = y0 + y / weight;
  values_[PlaceMeasure::RankSlope] = slope_ = products / squares;
  values_[PlaceMeasure::UpwardRank] = childMean_ + slope_ * (kUpwardFrom - parentMean_);
  slopeLever_ = {0, 1 / squares};
  upwardLever_ = {1 / weight, (kUpwardFrom - parentMean_) / squares};
  const auto unitVariance = [&](const Lever& lever) {
    const double atFirst = lever.at(x0 - parentMean_);
    return atFirst * atFirst * ww + 2 * atFirst * lever.tilt * wwx + lever.tilt * lever.tilt * wwxx;
  };
  unitVariances_[PlaceMeasure::RankSlope] = unitVariance(slopeLever_);
  unitVariances_[PlaceMeasure::UpwardRank] = unitVariance(upwardLever_);
  fitsExactly_ = yy - y * y / weight - slope_ * products <= kRounding * yy;
}

PerMeasure<Vector> PlaceLine::influenceThroughRanks() const {
  const Percentiles &parent = families_.parent, &child = families_.child;
  struct Gradients {
    Lever lever;
    Percentiles::Gradient parent, child;
  };
  std::array<Gradients, 2> ofLine = {{{slopeLever_}, {upwardLever_}}};
  double atParentsCut = 0, atChildrensCut = 0;
  for (std::size_t i = first_; i < last_; ++i) {
    const double w = families_.weight(i), x = parent.ranks()[i], y = child.ranks()[i];
    const double distance = parentAt(i), residual = residualAt(i);
    for (Gradients& by : ofLine) {
      const double lever = by.lever.at(distance);
      by.parent.add(x, w * (by.lever.tilt * residual - slope_ * lever));
      by.child.add(y, w * lever);
    }
    atParentsCut -= w * parent.nearCut(x) * (highAt(i) - share_);
    atChildrensCut += w * child.nearCut(y) * lowAt(i);
  }
  const auto stacked = [](const Vector& parents, const Vector& children) {
    return (Vector(RankedFamilies::kCells) << parents, children).finished();
  };
  const auto through = [&](const Gradients& by) {
    return stacked(parent.influence(by.parent), child.influence(by.child));
  };
  return {{through(ofLine[0]), through(ofLine[1]),
           stacked(perLowWeight_ * atParentsCut * parent.influenceAtCut(),
                   perLowWeight_ * atChildrensCut * child.influenceAtCut())}};
}

}  // namespace kinscope
