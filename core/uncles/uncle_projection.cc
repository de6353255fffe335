#include "core/uncles/uncle_projection.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {

UncleProjection::UncleProjection(const UncleSample& sample, const std::vector<Column>& targets,
                                 std::span<const double> multipliers)
    : model_(reduce(sample, targets, multipliers)) {
  controls_ = model_.independent(controls_);
}

LinearModel UncleProjection::reduce(const UncleSample& sample, const std::vector<Column>& targets,
                                    std::span<const double> multipliers) {
  Design design(sample.rows.size());
  controls_ = {design.addConstant()};
  controls_ = controls_ + design.add(sample.controls);
  for (const Column& column : sample.paternal) paternal_.push_back(design.add(column));
  for (const Column& column : sample.maternal) maternal_.push_back(design.add(column));
  for (const Column& column : targets) targets_.push_back(design.add(column));
  Sampling sampling{.weights = sample.weights};
  if (!multipliers.empty()) {
    std::vector<double> weights(sample.rows.size());
    for (std::size_t row = 0; row < weights.size(); ++row) {
      weights[row] =
          multipliers[sample.rows[row]] * (sample.weights.empty() ? 1 : sample.weights[row]);
    }
    sampling.weights = std::move(weights);
  }
  Progress unwatched;
  return {std::move(design), std::move(sampling), unwatched};
}

Fit UncleProjection::fit(std::size_t target, const std::vector<ParentRole>& brothersOf) const {
  Positions regressors = controls_;
  std::vector<std::string> names;
  for (const ParentRole& role : brothersOf) {
    regressors.push_back((role.parent == Parent::Father ? paternal_ : maternal_)[role.trait]);
    names.push_back(inQuotes(model_.design().name(regressors.back()).key));
  }
  if (model_.rows() <= static_cast<double>(regressors.size()) ||
      model_.independent(regressors).size() < regressors.size()) {
    throw Error(
        "The uncles' columns {} are collinear with each other or the controls in the {} that have "
        "them all. Give each uncle his own column, and check how many rows have both uncles.",
        listed(names), counted(model_.design().rows(), "row"));
  }
  return model_.ols(model_.variable(targets_[target]), model_.variables(regressors))
      .only(std::ssize(controls_), std::ssize(brothersOf));
}

}  // namespace kinscope
