#include "core/siblings/sibling_correlation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/parallel.h"
#include "core/data/people.h"
#include "core/siblings/nested_fit.h"
#include "core/siblings/shares.h"
#include "core/stats/covariance.h"
#include "core/stats/resampling.h"

namespace kinscope::siblings {
namespace {

Design designOf(const Problem& problem, const std::vector<Term>& controls) {
  Design design(problem.sample.size());
  design.addConstant();
  design.add(problem.sample[controls]);
  design.add({problem.outcome.name(), problem.outcome.title()},
             problem.sample.numbers(problem.outcome));
  design.countPeople(problem.sample.sampling());
  return design;
}

// The mean weight of each outermost group's rows.
Vector groupWeights(const Sampling& sampling, const Nesting& nesting, bool& vary) {
  const Nesting::Level &outer = nesting.outermost(), &inner = nesting.innermost();
  if (sampling.weights.empty()) return Vector::Ones(std::ssize(outer.rows));
  Vector weights = Vector::Zero(std::ssize(outer.rows));
  for (std::size_t g = 0; g < inner.groups(); ++g) {
    const Code group = inner.outermost[g];
    for (const Row row : nesting.members()[g]) {
      weights[group] += sampling.weights[row] / outer.rows[group];
      vary = vary || sampling.weights[row] != sampling.weights[nesting.firstRows()[group]];
    }
  }
  return weights;
}

// The model, and the same without controls if it has any.
class Fits {
 public:
  Fits(const Problem& problem, const Nesting& nesting) : nesting_(&nesting) {
    designs_.push_back(designOf(problem, problem.controls));
    if (!problem.controls.empty()) designs_.push_back(designOf(problem, {}));
  }

  const Design& design() const { return designs_.front(); }

  std::vector<NestedFit> under(Vector weights, Wanted wanted, Progress& progress) const {
    const std::vector<double>& rows = nesting_->outermost().rows;
    weights *= static_cast<double>(design().rows()) /
               weights.dot(Vector::Map(rows.data(), std::ssize(rows)));
    std::vector<NestedFit> fits(designs_.size());
    parallelFor(fits.size(), [&](std::size_t f) {
      fits[f] = fitNested({designs_[f], *nesting_, weights}, wanted, progress);
    });
    return fits;
  }

 private:
  const Nesting* nesting_;
  std::vector<Design> designs_;
};

std::vector<Component> componentsOf(const Problem& problem, const Nesting& nesting) {
  const std::vector<Nesting::Level>& levels = nesting.levels();
  std::vector<Component> components;
  for (std::size_t l = 0; l < levels.size(); ++l) {
    std::vector<double> members = levels[l].rows;
    if (l + 1 < levels.size()) {
      std::ranges::fill(members, 0);
      for (const Code parent : levels[l + 1].parent) ++members[parent];
    }
    const auto shared = std::ranges::count_if(members, [](double count) { return count > 1; });
    components.push_back({.name = {levels[l].name, problem.levels[l].title()},
                          .groups = members.size(),
                          .sharedGroups = static_cast<std::size_t>(shared)});
  }
  components.push_back({.name = {"_own", problem.panel ? "Transitory" : "Individual"},
                        .groups = problem.sample.size()});
  return components;
}

// The variances rest on the people who have a sibling, and on each level's groups.
Basis basisOfVariances(const Problem& problem, const Nesting& nesting,
                       const std::vector<Component>& components) {
  const Component& families = components[problem.familyLevel()];
  const std::size_t people = problem.panel ? nesting.innermost().groups() : problem.sample.size();
  const auto withSiblings = static_cast<double>(people - (families.groups - families.sharedGroups));
  return weakest(basisOf(problem.sample.sampling()), Basis::of(withSiblings))
      .fitting(1, static_cast<double>(nesting.outermost().groups()));
}

// Names the quantities in the order in which Shares gives them.
void listQuantities(Result& result, const Design& design, const Positions& kept, bool controlled) {
  std::vector<Quantity>& quantities = result.estimates.quantities;
  const auto add = [&](TermName name) {
    quantities.push_back({.name = std::move(name), .focal = quantities.empty()});
    return std::ssize(quantities) - 1;
  };
  add({"correlation", "Sibling correlation"});
  for (Component& part : result.components) {
    part.variance = add({"variance@" + part.name.key, "Variance: " + part.name.title});
    part.share = add({"share@" + part.name.key, "Share: " + part.name.title});
  }
  if (controlled) {
    result.controlled = {add({"correlation_without_controls", "Correlation without controls"}),
                         add({"explained", "Share of the common variance explained"})};
  }
  result.firstCoefficient = std::ssize(quantities);
  for (Index j = 0; j + 1 < static_cast<Index>(design.columns()); ++j) {
    if (std::ranges::binary_search(kept, j)) {
      add(design.name(j));
    } else {
      result.collinear.push_back(design.name(j));
    }
  }
}

// The comparison of the two fits has no normal errors, so it keeps its robust ones.
void useNormalErrors(Result& result, Matrix& covariance, const Matrix& normal) {
  for (Index j = 0; j <= result.components.back().share; ++j) {
    if (!(normal(j, j) > 0)) continue;
    const double ratio = std::sqrt(covariance(j, j) / normal(j, j));
    double& kept = j == Result::kCorrelation ? result.robustRatio : result.largestRobustRatio;
    kept = std::max(kept, ratio);
  }
  const Matrix robust = std::exchange(covariance, normal);
  if (!result.controlled) return;
  const Index first = result.controlled->correlationWithout;
  covariance.middleRows(first, 2).setConstant(kMissing);
  covariance.middleCols(first, 2).setConstant(kMissing);
  covariance.block(first, first, 2, 2) = robust.block(first, first, 2, 2);
}

// Of the derived figures, which take shape only when they are asked for.
struct GroupInfluence {
  std::vector<NestedFit> fits;
  std::vector<Matrix> slopes;
  std::vector<Row> firstRows;

  // The fits' own are fewer, so they are summed and the slopes come after.
  Matrix covariance(const Sampling& units, Progress& progress) const {
    const Index first = slopes[0].rows(), second = fits.size() > 1 ? slopes[1].rows() : 0;
    const auto fill = [&](std::span<const Row> rows, Matrix& block) {
      for (Index j = 0; j < block.cols(); ++j) {
        const auto column = j < first ? fits[0].influence.col(j) : fits[1].influence.col(j - first);
        for (Index i = 0; i < block.rows(); ++i) block(i, j) = column[rows[i]];
      }
    };
    Matrix all(first + second, slopes[0].cols());
    all.topRows(first) = slopes[0];
    if (second > 0) all.bottomRows(second) = slopes[1];
    return all.transpose() *
           Matrix(covarianceOf(Scores{first + second, fill}, units, progress) * all);
  }

  // An outermost group's is that of its first row.
  Vector ofRows(Index quantity, std::size_t rows) const {
    Vector values = Vector::Zero(static_cast<Index>(rows));
    for (std::size_t f = 0; f < fits.size(); ++f) {
      values(firstRows) += Vector(fits[f].influence * slopes[f].col(quantity));
    }
    return values;
  }
};

// The outermost groups as the rows of the design. Each is drawn as its first row is.
Sampling samplingOfGroups(const Sampling& sampling, const Nesting& nesting) {
  if (sampling.isSurvey()) return sampling.select(nesting.firstRows());
  return {.rows = nesting.outermost().groups(), .bootstrap = sampling.bootstrap};
}

}  // namespace

Result siblingCorrelation(const Problem& problem, Progress& progress) {
  const Sampling& sampling = problem.sample.sampling();
  const Nesting nesting(problem.sample, problem.levels);
  const Fits models(problem, nesting);
  const Shares shares(nesting, problem.familyLevel());
  Result result{.estimates = {.level = problem.level,
                              .subject = "Sibling correlation in " + problem.outcome.title()},
                .components = componentsOf(problem, nesting),
                .normalErrors = problem.normalErrors && sampling.weights.empty() &&
                                !sampling.isSurvey() && !sampling.bootstrap};
  const Vector weights = groupWeights(sampling, nesting, result.weightsVary);
  const auto influence = std::make_shared<GroupInfluence>();
  const std::vector<NestedFit>& fits = influence->fits =
      models.under(weights, Wanted::Errors, progress);
  listQuantities(result, models.design(), fits[0].kept, fits.size() > 1);
  result.basis = basisOfVariances(problem, nesting, result.components)
                     .fitting(static_cast<double>(fits[0].values.size()), sampling.people());

  const Sampling units = samplingOfGroups(sampling, nesting);
  Estimates& estimates = result.estimates;
  const Shares::Derived derived = shares.of(fits);
  for (Index j = 0; j < estimates.size(); ++j) {
    estimates.quantities[j].estimate.value = derived.values[j];
    estimates.quantities[j].degrees = units.degreesOfFreedom(1);
    estimates.quantities[j].people = result.basis.people;
    estimates.quantities[j].name.basis = weakest(estimates.quantities[j].name.basis, result.basis);
  }
  influence->slopes = derived.slopes;
  influence->firstRows = nesting.firstRows();
  Matrix covariance = units.smallSampleFactor(1) * influence->covariance(units, progress);
  if (result.normalErrors) {
    const Matrix& slopes = derived.slopes[0];
    useNormalErrors(result, covariance,
                    slopes.transpose() * Matrix(fits[0].normalCovariance * slopes));
  }
  estimates.setCovariance(std::move(covariance));
  estimates.influence = {{problem.sample, [influence, rows = sampling.rows](Index quantity) {
                            return influence->ofRows(quantity, rows);
                          }}};

  if (units.isResampled() && canRefit(units)) {
    const Resampler resampler(units);
    const auto refit = [&](const std::vector<double>& multipliers) {
      const Vector drawn = weights.cwiseProduct(Vector::Map(multipliers.data(), weights.size()));
      const std::vector<NestedFit> refits = models.under(drawn, Wanted::Values, progress);
      Vector values = Vector::Constant(estimates.size(), kMissing);
      // Once a dummy is lost, the other coefficients may mean something else.
      const Index sound = refits[0].kept == fits[0].kept ? values.size() : result.firstCoefficient;
      values.head(sound) = shares.of(refits).values.head(sound);
      return values;
    };
    takeErrorsFromDraws(estimates, drawValues(resampler, estimates.size(), refit, progress),
                        resampler);
  }
  shares.bendIntervals(result);
  return result;
}

}  // namespace kinscope::siblings
