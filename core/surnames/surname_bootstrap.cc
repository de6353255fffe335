#include "core/surnames/surname_bootstrap.h"

#include "core/base/error.h"
#include "core/stats/resampling.h"

namespace kinscope::surnames {

SurnameRefits bootstrapSurnames(const Groups& surnames, std::span<const double> outcome,
                                const DegreeProbabilities& probabilities,
                                const KnownCorrelations& known, const kinship::FitProblem& problem,
                                const kinship::Calibration& estimate, int largestSize,
                                const Bootstrap& bootstrap, double level, Progress& progress) {
  const GroupedRows members(surnames);
  // A surname that is drawn twice is two surnames, not one of twice the size.
  const auto refitted = [&](const std::vector<double>& counts) {
    std::vector<Code> codes;
    std::vector<double> values;
    Code drawn = 0;
    for (std::size_t surname = 0; surname < counts.size(); ++surname) {
      for (int copy = 0; copy < counts[surname]; ++copy, ++drawn) {
        codes.insert(codes.end(), members[surname].size(), drawn);
        for (const Row row : members[surname]) values.push_back(outcome[row]);
      }
    }
    const Groups names{std::move(codes), static_cast<std::size_t>(drawn)};
    kinship::FitProblem other =
        surnameProblem(surnameVariances(names, values, largestSize), probabilities, known);
    other.restrictions = problem.restrictions;
    const std::optional<kinship::ModelFit> fit = refit(other, estimate);
    if (!fit) throw Error("The draw has no feasible fit.");
    return Vector(Vector::Map(fit->calibration.values.data(), std::ssize(estimate.values)));
  };
  const Matrix draws = drawValues(Resampler({.rows = surnames.count, .bootstrap = bootstrap}),
                                  std::ssize(estimate.values), refitted, progress);
  SurnameRefits refits;
  for (Index j = 0; j < draws.cols(); ++j) {
    const std::span<const double> values(draws.col(j).data(), draws.rows());
    refits.parameters.push_back(spreadOf(values, level));
    refits.failedDraws.push_back(std::ranges::count_if(values, isMissing));
  }
  return refits;
}

}  // namespace kinscope::surnames
