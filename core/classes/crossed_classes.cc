#include "core/classes/crossed_classes.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/group_rows.h"

namespace kinscope {
namespace {

// Its value, by which numbered classes are ordered, and its label.
using ClassName = std::pair<double, std::string>;

struct Side {
  SharedArray<Code> codes;
  std::vector<ClassName> names;  // of each code
};

// A numbered column with no value labels takes those of the other generation.
Side sideOf(const Column& column, const Column& other) {
  const bool numbered = !column.isText() && !other.isText();
  const Categories classes = categorize(
      numbered && column.labels().values.empty() ? column.withLabels(other.labels()) : column);
  if (classes.count() < 2) {
    throw Error("{} has a single value, so the table shows no mobility.", inQuotes(column.name()));
  }
  if (classes.count() > CrossedClasses::kMostClasses) {
    throw Error(
        "{} has {} values, and a table takes at most {} classes. Group them, or measure amounts "
        "by their ranks (mobility-summary).",
        inQuotes(column.name()), withCommas(classes.count()),
        withCommas(CrossedClasses::kMostClasses));
  }
  Side side{classes.codes};
  for (const Row row : firstRowsOf({classes.codes, classes.count()})) {
    side.names.emplace_back(numbered ? column.numbers()[row] : 0,
                            classes.labels[classes.codes[row]]);
  }
  return side;
}

// The place among `all` of each of the side's codes, and the labels of `all`.
std::vector<Index> placesIn(const std::vector<ClassName>& all, const Side& side,
                            std::vector<std::string>& labels) {
  for (const ClassName& name : all) labels.push_back(name.second);
  std::vector<Index> places;
  places.reserve(side.names.size());
  for (const ClassName& name : side.names) {
    places.push_back(std::ranges::find(all, name) - all.begin());
  }
  return places;
}

}  // namespace

std::vector<Index> positiveAmong(const Vector& totals) {
  std::vector<Index> places;
  for (Index i = 0; i < totals.size(); ++i) {
    if (totals[i] > 0) places.push_back(i);
  }
  return places;
}

bool ClassProblem::isPoisson() const {
  const Sampling& sampling = sample.sampling();
  return (sampling.weights.empty() || sampling.counts) && !sampling.clusters &&
         !sampling.replicates;
}

Matrix ClassTable::layer(Index layer) const {
  return Eigen::Map<const Matrix>(&counts[cell(layer, 0, 0)], destinations, origins).transpose();
}

Matrix ClassTable::pooled() const {
  Matrix sum = Matrix::Zero(origins, destinations);
  for (Index k = 0; k < layers; ++k) sum += layer(k);
  return sum;
}

CrossedClasses::CrossedClasses(ClassProblem problem) : problem_(std::move(problem)) {
  const Column origin = problem_.sample[problem_.origin];
  const Column destination = problem_.sample[problem_.destination];
  const Side from = sideOf(origin, destination), to = sideOf(destination, origin);
  std::set<ClassName> either(from.names.begin(), from.names.end());
  either.insert(to.names.begin(), to.names.end());
  const std::size_t shared = from.names.size() + to.names.size() - either.size();
  hasDiagonal_ = 2 * shared >= std::max(from.names.size(), to.names.size());
  const std::vector<ClassName> both(either.begin(), either.end());
  const std::vector<Index> rows = placesIn(hasDiagonal_ ? both : from.names, from, origins_);
  const std::vector<Index> columns = placesIn(hasDiagonal_ ? both : to.names, to, destinations_);

  std::vector<Code> codes = layerCodes();
  table_ = {std::ssize(layers_), std::ssize(origins_), std::ssize(destinations_)};
  const std::size_t cells = layers_.size() * origins_.size() * destinations_.size();
  if (cells > kMostCells) {
    throw Error("The table would have {} cells, and the limit is {}. Merge classes or layers.",
                withCommas(cells), withCommas(kMostCells));
  }
  for (std::size_t row = 0; row < codes.size(); ++row) {
    codes[row] =
        static_cast<Code>(table_.cell(codes[row], rows[from.codes[row]], columns[to.codes[row]]));
  }
  cells_ = {std::move(codes), cells};
  if (const Numbers& weights = sampling().weights; !weights.empty() && !sampling().counts) {
    scale_ = sampling().people() / std::reduce(weights.begin(), weights.end());
  }
  table_ = reweighted({});
}

std::vector<Code> CrossedClasses::layerCodes() {
  if (!problem_.layer) {
    layers_ = {""};
    return std::vector<Code>(problem_.sample.size());
  }
  const Categories layers = categorize(problem_.sample[*problem_.layer]);
  if (layers.count() > kMostLayers) {
    throw Error("{} has {} values, and at most {} layers can be compared. Merge some of them.",
                inQuotes(problem_.layer->name()), withCommas(layers.count()), kMostLayers);
  }
  layers_.assign(layers.labels.begin(), layers.labels.end());
  reference_ = problem_.reference.empty()
                   ? layers.codes[0]
                   : std::ranges::find(layers_, problem_.reference) - layers_.begin();
  if (reference_ == std::ssize(layers_)) {
    throw Error("The reference layer {} is not among the values of {} in the sample.{}",
                inQuotes(problem_.reference), inQuotes(problem_.layer->name()),
                didYouMean(problem_.reference, layers_));
  }
  return {layers.codes.begin(), layers.codes.end()};
}

ClassTable CrossedClasses::reweighted(std::span<const double> multipliers) const {
  ClassTable table{table_.layers, table_.origins, table_.destinations,
                   Vector::Zero(static_cast<Index>(cells_.count))};
  for (Row row = 0; row < cells_.codes.size(); ++row) {
    table.counts[cells_.codes[row]] += amountOf(row) * (multipliers.empty() ? 1 : multipliers[row]);
  }
  return table;
}

}  // namespace kinscope
