#include "core/mobility/two_sample_iv.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/stats/equation.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

using IvSamples = std::array<IvSample, 2>;
constexpr std::array kIvRoles = {&IvSample::controls, &IvSample::instruments};

Numbers weightsOf(const IvSample& sample, std::span<const Row> rows) {
  if (sample.weights.empty()) return {};
  return Column::numeric("", sample.weights).select(rows).numbers();
}

void keepRows(IvSample& sample, const std::vector<Row>& rows) {
  if (rows.size() == sample.own.front().size()) return;
  for (Column& column : sample.own) column = column.select(rows);
  for (const auto role : kIvRoles) {
    for (Term& term : sample.*role) term.column = term.column.select(rows);
  }
  if (sample.clusters) sample.clusters = sample.clusters->select(rows);
  sample.weights = weightsOf(sample, rows);
}

// Dropping the rows of one variable's lone levels can leave another variable with some.
std::vector<LoneLevel> dropLoneLevels(IvSamples& samples) {
  std::vector<LoneLevel> dropped;
  for (bool settled = false; !settled;) {
    settled = true;
    for (const auto role : kIvRoles) {
      for (std::size_t j = 0; j < (samples[0].*role).size(); ++j) {
        const Term& term = (samples[0].*role)[j];
        if (!term.categorical) continue;
        const SharedLevels levels = shareLevels(term.column, (samples[1].*role)[j].column);
        const std::vector<LoneLevel> lone = loneLevels(term.column.name(), levels);
        if (lone.empty()) continue;
        settled = false;
        dropped.insert(dropped.end(), lone.begin(), lone.end());
        for (std::size_t s = 0; s < 2; ++s) {
          std::vector<Row> rows;
          for (Row row = 0; row < levels.samples[s].codes.size(); ++row) {
            if (levels.inBoth(levels.samples[s].codes[row])) rows.push_back(row);
          }
          keepRows(samples[s], rows);
        }
      }
    }
  }
  return dropped;
}

std::vector<InstrumentBalance> compareInstruments(const IvSamples& samples) {
  std::vector<InstrumentBalance> balance;
  const auto add = [&](TermName name, bool isShare, const std::array<Summary, 2>& both) {
    const double spread = std::hypot(both[0].sd, both[1].sd) / std::sqrt(2.0);
    balance.push_back({std::move(name),
                       isShare,
                       {both[0].mean, both[1].mean},
                       spread > 0 ? (both[0].mean - both[1].mean) / spread : 0});
  };
  for (std::size_t j = 0; j < samples[0].instruments.size(); ++j) {
    const Column& first = samples[0].instruments[j].column;
    const Column& second = samples[1].instruments[j].column;
    if (!samples[0].instruments[j].categorical) {
      add({first.name(), first.title()}, false,
          {summarize(first.numbers(), samples[0].weights),
           summarize(second.numbers(), samples[1].weights)});
      continue;
    }
    const SharedLevels levels = shareLevels(first, second);
    std::vector<std::array<double, 2>> masses(levels.rows.size());
    std::array<double, 2> totals = {};
    for (std::size_t s = 0; s < 2; ++s) {
      for (std::size_t row = 0; row < levels.samples[s].codes.size(); ++row) {
        const double weight = samples[s].weights.empty() ? 1 : samples[s].weights[row];
        masses[levels.samples[s].codes[row]][s] += weight;
        totals[s] += weight;
      }
    }
    for (std::size_t level = 0; level < masses.size(); ++level) {
      const auto share = [&](std::size_t s) {
        const double p = masses[level][s] / totals[s];
        return Summary{.mean = p, .sd = std::sqrt(p * (1 - p))};
      };
      const std::string& label = levels.samples[0].labels[level];
      add({first.name() + "=" + label, first.title() + " = " + label}, true, {share(0), share(1)});
    }
  }
  return balance;
}

std::vector<CategoryMeans> meansByCategory(const IvSamples& samples) {
  const std::vector<Term>& instruments = samples[0].instruments;
  if (samples[1].own.size() > 1 || !samples[0].controls.empty() || instruments.size() != 1 ||
      !instruments[0].categorical) {
    return {};
  }
  const SharedLevels levels = shareLevels(instruments[0].column, samples[1].instruments[0].column);
  std::vector<CategoryMeans> categories(levels.rows.size());
  for (std::size_t s = 0; s < 2; ++s) {
    const IvSample& sample = samples[s];
    const GroupedRows members({levels.samples[s].codes, categories.size()});
    for (std::size_t level = 0; level < categories.size(); ++level) {
      const Summary summary = summarize(sample.own[0].select(members[level]).numbers(),
                                        weightsOf(sample, members[level]));
      categories[level].label = levels.samples[s].labels[level];
      categories[level].means[s] = summary.mean;
      categories[level].errors[s] = sample.weights.empty() && !sample.clusters
                                        ? summary.sd / std::sqrt(summary.count)
                                        : kMissing;
    }
  }
  return categories;
}

// Gives Q the same positions in both designs, followed by each sample's own variables.
Equation fillDesigns(const IvSamples& samples, std::array<Design, 2>& designs) {
  Equation equation{.exogenous = {designs[0].addConstant()}};
  designs[1].addConstant();
  for (const auto role : kIvRoles) {
    Positions& positions = role == &IvSample::controls ? equation.exogenous : equation.instruments;
    for (std::size_t j = 0; j < (samples[0].*role).size(); ++j) {
      const Term& term = (samples[0].*role)[j];
      const Column& other = (samples[1].*role)[j].column;
      const TermName name{term.column.name(), term.column.title()};
      if (term.categorical) {
        const SharedLevels levels = shareLevels(term.column, other);
        positions = positions + designs[0].add(regressorsOf(term, {levels.samples[0]}));
        designs[1].add(
            regressorsOf(term, {levels.samples[0]}).size() > 0
                ? regressorsOf({other.renamed(name.key).withLabels({name.title}), true, term.base},
                               {levels.samples[1]})
                : std::vector<Regressor>());
      } else {
        positions.push_back(designs[0].add(term.column));
        designs[1].add(name, other.numbers());
      }
    }
  }
  equation.outcome = designs[0].add(samples[0].own.front());
  for (const Column& column : samples[1].own) equation.endogenous.push_back(designs[1].add(column));
  return equation;
}

struct IvStage {
  LinearModel model;
  StandardErrors errors;
  std::size_t clusters;
};

IvStage stageOf(Design design, const IvSample& sample, StandardErrors errors, Progress& progress) {
  Sampling options{.weights = sample.weights};
  if (errors == StandardErrors::Cluster && sample.clusters) {
    options.clusters = groupsOf(*sample.clusters);
  } else if (errors == StandardErrors::Cluster) {
    errors = StandardErrors::Robust;
  }
  const std::size_t clusters = options.clusters ? options.clusters->count : 0;
  return {LinearModel(std::move(design), std::move(options), progress), errors, clusters};
}

double effectiveCount(const IvSample& sample, const std::optional<Column>& clusters) {
  const std::size_t rows = sample.own.front().size();
  const Groups groups = clusters ? groupsOf(*clusters) : Groups();
  std::vector<double> weights(clusters ? groups.count : rows);
  for (std::size_t i = 0; i < rows; ++i) {
    weights[clusters ? groups.codes[i] : i] += sample.weights.empty() ? 1 : sample.weights[i];
  }
  const Eigen::Map<const Vector> all(weights.data(), std::ssize(weights));
  return 1 / (all / all.sum()).squaredNorm();
}

void dropCollinearInEither(Equation& equation, const IvStage& first, const IvStage& second) {
  const Positions kept = first.model.independent(equation.allInstruments());
  for (Positions* positions : {&equation.exogenous, &equation.instruments}) {
    std::erase_if(*positions, [&](Index position) {
      const bool lost = std::find(kept.begin(), kept.end(), position) == kept.end();
      if (lost) equation.collinear.push_back(position);
      return lost;
    });
  }
  if (first.model.design().rows() <= kept.size()) {
    throw Error(
        "The sample with the outcome has only {}, too few for its instruments and controls.",
        counted(first.model.design().rows(), "row"));
  }
  if (first.model.independent({equation.exogenous[0], equation.outcome}).size() < 2) {
    throw Error("The outcome {} does not vary in the sample, so there is nothing to explain.",
                inQuotes(first.model.design().name(equation.outcome).key));
  }
  equation.dropCollinear(second.model);
}

TwoSampleFirstStage describeFirstStage(const IvStage& stage, const Equation& equation,
                                       Index regressor, const Fit& fit, const Matrix& covariance,
                                       double level) {
  const LinearModel& model = stage.model;
  const Index all = std::ssize(equation.allInstruments()), excluded = fit.coefficients.size();
  const Matrix scaled = covariance * model.smallSampleFactor(all, stage.errors);
  const double degrees = model.degreesOfFreedom(all, stage.errors);
  const Vector rest =
      model.ols(model.variable(regressor), model.variables(equation.exogenous)).residual;
  return {model.design().name(regressor),
          coefficientsOf(model.design(), equation.instruments, fit.coefficients, scaled, level,
                         degrees),
          fTest(waldStatistic(fit.coefficients, scaled) / excluded, excluded, degrees),
          1 - model.crossProduct(fit.residual, fit.residual)(0, 0) /
                  model.crossProduct(rest, rest)(0, 0)};
}

// Each regressor can have a strong first stage and still be hard to tell from the others.
double conditionalStrength(const IvStage& stage, const Equation& equation, Index regressor,
                           Progress& progress) {
  const Fit fit = equation.conditionalStage(stage.model, regressor);
  const Matrix covariance =
      stage.model.covariances({{fit}}, stage.errors, progress).front() *
      stage.model.smallSampleFactor(std::ssize(equation.allInstruments()), stage.errors);
  return waldStatistic(fit.coefficients, covariance) /
         static_cast<double>(equation.instruments.size() - equation.endogenous.size() + 1);
}

void estimateTwoSamples(const IvStage& first, const IvStage& second, const Equation& equation,
                        double level, TwoSampleResult& result, Progress& progress) {
  const Positions q = equation.allInstruments();
  const Matrix q1 = first.model.variables(q), q2 = second.model.variables(q);
  const Index endogenous = std::ssize(equation.endogenous);
  const Index controls = std::ssize(equation.exogenous), excluded = std::ssize(q) - controls;

  // The regressors are the controls, which predict themselves, and then the endogenous ones.
  Matrix p = Matrix::Identity(std::ssize(q), controls + endogenous);
  std::vector<std::vector<Fit>> secondFits;
  for (Index j = 0; j < endogenous; ++j) {
    const Fit stage = second.model.ols(second.model.variable(equation.endogenous[j]), q2);
    p.col(controls + j) = stage.coefficients;
    secondFits.push_back({stage.only(controls, excluded)});
  }
  equation.fit(second.model);  // throws if the instruments predict nothing
  const Vector outcome = first.model.variable(equation.outcome);
  const Fit naive = first.model.ols(outcome, q1 * p), reduced = first.model.ols(outcome, q1);
  const Fit throughOutcome{naive.coefficients, reduced.residual, naive.influence};
  Fit throughStage = second.model.ols(
      second.model.variables(equation.endogenous) * naive.coefficients.tail(endogenous), q2);
  throughStage.influence = throughStage.influence * first.model.crossProduct(q1, naive.influence);
  throughStage.coefficients = naive.coefficients;
  secondFits.push_back({throughStage});

  const std::vector<Matrix> one = first.model.covariances(
      {{throughOutcome}, {naive}, {reduced.only(controls, excluded)}}, first.errors, progress);
  const std::vector<Matrix> other = second.model.covariances(secondFits, second.errors, progress);
  const auto named = [&](const Matrix& covariance) {
    std::vector<Coefficient> all = coefficientsOf(second.model.design(), equation.regressors(),
                                                  naive.coefficients, covariance, level, kInfinity);
    std::rotate(all.begin(), all.begin() + 1, all.begin() + controls);
    std::rotate(all.begin(), all.begin() + controls, all.end());
    return all;
  };
  result.coefficients = named(one[0] + other.back());
  result.naive = named(one[1]);
  result.reducedForm =
      coefficientsOf(first.model.design(), equation.instruments,
                     reduced.coefficients.tail(excluded), one[2], level, kInfinity);
  for (Index j = 0; j < endogenous; ++j) {
    result.firstStages.push_back(describeFirstStage(second, equation, equation.endogenous[j],
                                                    secondFits[j].front(), other[j], level));
    TwoSampleFirstStage& stage = result.firstStages.back();
    if (endogenous > 1) stage.conditionalF = conditionalStrength(second, equation, j, progress);
    const auto spare = static_cast<double>(excluded - endogenous);
    stage.attenuation =
        spare / (spare + 1) / (endogenous > 1 ? stage.conditionalF : stage.f.statistic);
  }
}

}  // namespace

TwoSampleResult twoSampleIv(TwoSampleProblem problem, Progress& progress) {
  IvSamples& samples = problem.samples;
  TwoSampleResult result{.balance = compareInstruments(samples)};
  result.loneLevels = dropLoneLevels(samples);
  result.categories = meansByCategory(samples);
  result.rows = {samples[0].own.front().size(), samples[1].own.front().size()};
  std::array designs = {Design(result.rows[0]), Design(result.rows[1])};
  Equation equation = fillDesigns(samples, designs);
  const IvStage first = stageOf(std::move(designs[0]), samples[0], problem.errors, progress);
  const IvStage second = stageOf(std::move(designs[1]), samples[1], problem.errors, progress);
  result.clusters = {first.clusters, second.clusters};
  for (std::size_t s = 0; s < 2; ++s) {
    result.effectiveRows[s] = result.effectiveClusters[s] = effectiveCount(samples[s], {});
    if (result.clusters[s] == 0) continue;
    result.effectiveClusters[s] = effectiveCount(samples[s], samples[s].clusters);
  }
  dropCollinearInEither(equation, first, second);
  for (const Index position : equation.collinear) {
    result.collinear.push_back(second.model.design().name(position));
  }
  estimateTwoSamples(first, second, equation, problem.level, result, progress);
  return result;
}

}  // namespace kinscope
