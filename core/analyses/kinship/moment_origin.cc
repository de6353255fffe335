#include "core/analyses/kinship/moment_origin.h"

namespace kinscope::kinship {

std::optional<Calibration> truthBehind(const Table& table, const Specification& fitted) {
  std::optional<Calibration> truth;
  if (const auto* counted = table.origin<pedigree::CorrelationOrigin>()) truth = counted->truth;
  if (const auto* drawn = table.origin<pedigree::ModelOrigin>()) truth = drawn->calibration;
  if (!truth || !table.simulated) return std::nullopt;
  const double scale = fitted.unitVariance() / truth->specification.unitVariance();
  for (double& sd : truth->specification.sd) sd *= std::sqrt(scale);
  const std::vector<Parameter>& parameters = truth->specification.parameters();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].isVariance()) truth->values[i] *= scale;
  }
  return truth;
}

std::optional<Microdata> Microdata::behind(const Table& table, const MomentTable& moments) {
  const FitProblem& problem = moments.problem;
  Microdata microdata;
  microdata.origin_ = table.origin<pedigree::CorrelationOrigin>();
  if (microdata.origin_ == nullptr) return std::nullopt;
  for (std::size_t row = 0; row < moments.rows.size(); ++row) {
    microdata.kinships_.push_back(microdata.origin_->find(moments.rows[row].pool));
    microdata.fitted_.push_back(problem.moments[row].fitted());
  }
  const std::vector<double> counted = microdata.byRow(microdata.origin_->correlations());
  for (std::size_t row = 0; row < counted.size(); ++row) {
    const bool same = std::abs(counted[row] - problem.moments[row].observed) < 1e-9;
    if (microdata.fitted_[row] && !same) return std::nullopt;
  }
  return microdata;
}

std::vector<double> Microdata::byRow(const std::vector<double>& byKinship) const {
  std::vector<double> values;
  values.reserve(kinships_.size());
  for (const auto& kinship : kinships_) values.push_back(kinship ? byKinship[*kinship] : kMissing);
  return values;
}

MomentErrors Microdata::errors() const {
  MomentErrors errors{.jackknife = true};
  for (const std::vector<double>& block : origin_->errorSources()) {
    std::vector<double>& source = errors.sources.emplace_back(byRow(block));
    for (std::size_t row = 0; row < source.size(); ++row) {
      if (!fitted_[row]) source[row] = 0;
      if (isMissing(source[row])) return {};
    }
  }
  return errors;
}

MomentSampler Microdata::subsamples(double share, SubsampleUnit unit) const {
  return [*this, share, unit](Random& random) {
    return byRow(unit == SubsampleUnit::Families ? origin_->subsample(share, random)
                                                 : origin_->subsampleOfPeople(share, random));
  };
}

MomentSampler Microdata::bootstrap() const {
  return [*this](Random& random) { return byRow(origin_->bootstrap(random)); };
}

}  // namespace kinscope::kinship
