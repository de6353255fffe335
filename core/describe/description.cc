#include "core/describe/description.h"

#include <algorithm>
#include <cmath>

#include "core/data/people.h"
#include "core/stats/covariance.h"
#include "core/stats/resampling.h"

namespace kinscope {
namespace {

constexpr Index kMostJointMeans = 50;

// A mean, as the ratio of two weighted sums over the rows that have a value.
struct MeanParts {
  Numbers values;
  double mean = kMissing;
  double weight = 0;

  double share(Row row, const Sampling& sampling) const {
    return isMissing(values[row]) ? 0 : sampling.weight(row) / weight;
  }
  double influence(Row row, const Sampling& sampling) const {
    return isMissing(values[row]) ? 0 : share(row, sampling) * (values[row] - mean);
  }
};

// Each mean's influence values, and then, if they are wanted, each one's shares of the weight.
Scores meanScores(const std::vector<MeanParts>& means, const Sampling& sampling, bool withShares) {
  const Index count = std::ssize(means);
  return {withShares ? 2 * count : count, [&, count](std::span<const Row> rows, Matrix& block) {
            for (Index j = 0; j < block.cols(); ++j) {
              const MeanParts& parts = means[j % count];
              double* out = block.col(j).data();
              for (const Row row : rows) {
                *out++ = j < count ? parts.influence(row, sampling) : parts.share(row, sampling);
              }
            }
          }};
}

Matrix linearisedCovariance(const std::vector<MeanParts>& means, const Estimates& estimates,
                            const Sampling& sampling, Progress& progress) {
  const Index count = estimates.size();
  const Scores scores = meanScores(means, sampling, false);
  Matrix covariance = Matrix::Constant(count, count, kMissing);
  if (count <= kMostJointMeans) {
    covariance = covarianceOf(scores, sampling, progress);
  } else {
    const std::vector<Matrix> variances =
        covariancesOf(scores, std::vector<Index>(count, 1), sampling, progress);
    for (Index j = 0; j < count; ++j) covariance(j, j) = variances[j](0, 0);
  }
  for (Index j = 0; j < count; ++j) {
    const double n = estimates.quantities[j].people;
    const double factor = n < 2 ? kMissing : sampling.isSurvey() ? 1 : std::sqrt(n / (n - 1));
    for (Index i = 0; i < count; ++i) covariance(i, j) *= factor, covariance(j, i) *= factor;
  }
  return covariance;
}

}  // namespace

Weighing Weighing::select(std::span<const Row> rows) const {
  return {numbersAt(weights, rows), counts};
}

ColumnSummary summarizeColumn(const Column& column, const Weighing& weighing) {
  ColumnSummary summary;
  for (std::size_t row = 0; row < column.size(); ++row) {
    (column.missingAt(row) ? summary.missing : summary.present) += weighing.people(row);
  }
  if (column.isText()) return summary;
  Summary& numbers = summary.numbers = summarize(column.numbers(), weighing.weights);
  if (weighing.counts && summary.present > 1) {
    const auto rows = static_cast<double>(numbers.count);
    const double scale = (rows - 1) / rows * summary.present / (summary.present - 1);
    numbers.sd = rows > 1 ? numbers.sd * std::sqrt(scale) : 0;
  }
  return summary;
}

std::vector<Frequency> frequenciesOf(const Categories& levels, const Weighing& weighing) {
  std::vector<Frequency> all;
  for (const std::string& label : levels.labels) all.push_back({label});
  double total = 0;
  for (std::size_t row = 0; row < levels.codes.size(); ++row) {
    if (levels.codes[row] == kMissingCode) continue;
    all[levels.codes[row]].people += weighing.people(row);
    all[levels.codes[row]].share += weighing.weight(row);
    total += weighing.weight(row);
  }
  for (Frequency& one : all) one.share /= total;
  return all;
}

Histogram weightedHistogram(const Numbers& values, const Weighing& weighing, int bins) {
  Histogram result = histogram(values, bins);
  if (weighing.weights.empty() || result.centers.empty()) return result;
  std::fill(result.counts.begin(), result.counts.end(), 0.0);
  const auto last = static_cast<double>(result.counts.size() - 1);
  for (std::size_t row = 0; row < values.size(); ++row) {
    const double bin = std::floor((values[row] - result.centers.front()) / result.width + 0.5);
    if (isMissing(bin)) continue;
    result.counts[static_cast<std::size_t>(std::clamp(bin, 0.0, last))] += weighing.weights[row];
  }
  return result;
}

Estimates estimateMeans(const std::vector<Column>& columns, const Sample& sample,
                        Progress& progress) {
  const Sampling& sampling = sample.sampling();
  std::vector<MeanParts> means(columns.size());
  Estimates estimates{.quantities = std::vector<Quantity>(columns.size()), .subject = "Mean"};
  const double surveyDegrees = sampling.isSurvey() ? sampling.degreesOfFreedom(1) : kMissing;
  parallelFor(columns.size(), [&](std::size_t j) {
    const ColumnSummary summary = summarizeColumn(columns[j], {sampling.weights, sampling.counts});
    MeanParts& parts = means[j] = {columns[j].numbers(), summary.numbers.mean};
    for (std::size_t row = 0; row < sampling.rows; ++row) {
      if (!isMissing(parts.values[row])) parts.weight += sampling.weight(row);
    }
    estimates.quantities[j] = {
        {columns[j].name(), columns[j].title(), basisOfMean(sampling, parts.values)},
        {parts.mean},
        sampling.isSurvey() ? surveyDegrees : summary.present - 1,
        summary.present};
  });
  if (sampling.isResampled()) {
    const Resampler resampler(sampling);
    const Matrix shifts = resampler.shifts(meanScores(means, sampling, true), progress);
    Matrix drawn(shifts.rows(), estimates.size());
    for (Index j = 0; j < drawn.cols(); ++j) {
      for (Index d = 0; d < drawn.rows(); ++d) {
        const double weight = 1 + shifts(d, drawn.cols() + j);
        drawn(d, j) = weight > 1e-9 ? means[j].mean + shifts(d, j) / weight : kMissing;
      }
    }
    takeErrorsFromDraws(estimates, drawn, resampler);
  } else {
    estimates.setCovariance(linearisedCovariance(means, estimates, sampling, progress));
  }
  estimates.influence = {{sample, [means, sampling](Index j) {
                            Vector values(static_cast<Index>(sampling.rows));
                            for (Row row = 0; row < sampling.rows; ++row) {
                              values[row] = means[j].influence(row, sampling);
                            }
                            return values;
                          }}};
  return estimates;
}

}  // namespace kinscope
