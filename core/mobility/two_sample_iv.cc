#include "core/mobility/two_sample_iv.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/people.h"
#include "core/stats/equation.h"
#include "core/stats/resampling.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

using IvSamples = std::array<IvSample, 2>;
constexpr std::array kIvRoles = {&IvSample::controls, &IvSample::instruments};

// From here on, a sample's variables are cut to its rows.
IvSample cutTo(const IvSample& whole, const Sample& rows) {
  return {rows, rows[whole.own], rows[whole.controls], rows[whole.instruments]};
}

// Those of the controls and the instruments.
std::vector<Column> categoricalColumns(const IvSample& sample) {
  std::vector<Column> columns;
  for (const auto role : kIvRoles) {
    for (const Term& term : sample.*role) {
      for (const Term* part : categoricalParts(term)) columns.push_back(part->column);
    }
  }
  return columns;
}

// Dropping the rows of one variable's lone levels can leave another variable with some.
std::vector<LoneLevel> dropLoneLevels(IvSamples& samples, const IvSamples& whole) {
  std::vector<LoneLevel> dropped;
  const std::size_t count = categoricalColumns(samples[0]).size();
  for (std::size_t j = 0, settled = 0; settled < count; j = (j + 1) % count) {
    const Column column = categoricalColumns(samples[0])[j];
    const SharedLevels levels = shareLevels(column, categoricalColumns(samples[1])[j]);
    const std::vector<LoneLevel> lone = loneLevels(column.name(), levels);
    settled = lone.empty() ? settled + 1 : 1;
    if (lone.empty()) continue;
    dropped.insert(dropped.end(), lone.begin(), lone.end());
    const std::string reason =
        fmt::format("in a category of {} that the other sample lacks", inQuotes(column.name()));
    for (std::size_t s = 0; s < 2; ++s) {
      std::vector<Row> rows;
      for (Row row = 0; row < levels.samples[s].codes.size(); ++row) {
        if (levels.inBoth(levels.samples[s].codes[row])) rows.push_back(row);
      }
      samples[s] = cutTo(whole[s], samples[s].rows.select(rows, reason));
    }
  }
  return dropped;
}

// Of each level's two shares, in the sample where it has fewer people, if it has any.
std::vector<Basis> basesOfShares(const IvSamples& samples, const SharedLevels& levels) {
  std::vector<Basis> bases(levels.rows.size());
  for (std::size_t s = 0; s < 2; ++s) {
    const std::vector<Basis> own =
        basesOf(samples[s].rows.sampling(), {levels.samples[s].codes, bases.size()});
    for (std::size_t level = 0; level < bases.size(); ++level) {
      if (own[level].people > 0) bases[level] = weakest(bases[level], own[level]);
    }
  }
  return partsOfTotal(std::move(bases));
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
      const auto columns = sharedRegressors(samples[0].instruments[j], samples[1].instruments[j]);
      for (std::size_t k = 0; k < columns[0].size(); ++k) {
        const auto in = [&](std::size_t s) {
          const Sample& rows = samples[s].rows;
          return summarize(columns[s][k].values(rows.size()), rows.weights());
        };
        TermName name = columns[0][k].name;
        for (std::size_t s = 0; s < 2; ++s) {
          const Sample& rows = samples[s].rows;
          name.basis =
              weakest(name.basis, basisOfMean(rows.sampling(), columns[s][k].values(rows.size())));
        }
        add(std::move(name), false, {in(0), in(1)});
      }
      continue;
    }
    const SharedLevels levels = shareLevels(first, second);
    std::vector<std::array<double, 2>> masses(levels.rows.size());
    std::array<double, 2> totals = {};
    for (std::size_t s = 0; s < 2; ++s) {
      for (std::size_t row = 0; row < levels.samples[s].codes.size(); ++row) {
        const double weight = samples[s].rows.sampling().weight(row);
        masses[levels.samples[s].codes[row]][s] += weight;
        totals[s] += weight;
      }
    }
    const std::vector<Basis> bases = basesOfShares(samples, levels);
    for (std::size_t level = 0; level < masses.size(); ++level) {
      const auto share = [&](std::size_t s) {
        const double p = masses[level][s] / totals[s];
        return Summary{.mean = p, .sd = std::sqrt(p * (1 - p))};
      };
      const std::string& label = levels.samples[0].labels[level];
      add({first.name() + "=" + label, first.title() + " = " + label, bases[level]}, true,
          {share(0), share(1)});
    }
  }
  return balance;
}

std::vector<CategoryMeans> meansByCategory(const IvSamples& samples) {
  const std::vector<Term>& instruments = samples[0].instruments;
  if (samples[1].own.size() > 1 || !samples[1].own[0].isNumber() || !samples[0].controls.empty() ||
      instruments.size() != 1 || !instruments[0].categorical) {
    return {};
  }
  const SharedLevels levels = shareLevels(instruments[0].column, samples[1].instruments[0].column);
  std::vector<CategoryMeans> categories(levels.rows.size());
  for (std::size_t s = 0; s < 2; ++s) {
    const IvSample& sample = samples[s];
    const GroupedRows members({levels.samples[s].codes, categories.size()});
    for (std::size_t level = 0; level < categories.size(); ++level) {
      const Summary summary = summarize(numbersAt(sample.own[0].column.numbers(), members[level]),
                                        numbersAt(sample.rows.weights(), members[level]));
      categories[level].label = levels.samples[s].labels[level];
      categories[level].means[s] = summary.mean;
      categories[level].basis = weakest(
          categories[level].basis,
          basisOfMean(sample.rows.sampling(), sample.own[0].column.numbers(), members[level]));
      categories[level].errors[s] =
          sample.rows.weights().empty() && !sample.rows.sampling().clusters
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
      auto columns = sharedRegressors((samples[0].*role)[j], (samples[1].*role)[j]);
      positions = positions + designs[0].add(std::move(columns[0]));
      designs[1].add(std::move(columns[1]));
    }
  }
  equation.outcome = designs[0].add(samples[0].own.front().column);
  equation.endogenous = designs[1].add(samples[1].own);
  return equation;
}

struct IvStage {
  IvStage(Design design, const Sample& rows, Progress& progress)
      : model(std::move(design), rows.sampling(), progress), errors(rows.sampling().errors()) {}

  // Only a survey's errors are not taken as known.
  double degrees() const {
    return model.sampling().isSurvey() ? model.sampling().degreesOfFreedom(0) : kInfinity;
  }

  LinearModel model;
  StandardErrors errors;
};

double effectiveCount(const Sampling& sampling, const std::optional<Groups>& clusters) {
  Vector weights = Vector::Zero(static_cast<Index>(clusters ? clusters->count : sampling.rows));
  for (std::size_t i = 0; i < sampling.rows; ++i) {
    weights[clusters ? clusters->codes[i] : static_cast<Index>(i)] += sampling.weight(i);
  }
  return 1 / (weights / weights.sum()).squaredNorm();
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

// `fits` and `covariances` are what each sample adds to the errors.
void addBothErrors(TwoSampleResult& result, const std::array<const IvStage*, 2>& stages,
                   const std::array<Fit, 2>& fits, const std::array<Matrix, 2>& covariances,
                   const std::vector<Index>& order) {
  Estimates& estimates = result.estimates;
  const Matrix sum = covariances[0] + covariances[1];
  for (std::size_t s = 0; s < 2; ++s) {
    estimates.influence.push_back(
        {result.samples[s], [model = stages[s]->model, fit = fits[s], order](Index j) {
           return model.influence(fit, order[j]);
         }});
  }
  const std::array degrees = {stages[0]->degrees(), stages[1]->degrees()};
  for (Index j = 0; j < estimates.size(); ++j) {
    const Index k = order[j];
    const double spread = std::pow(covariances[0](k, k), 2) / degrees[0] +
                          std::pow(covariances[1](k, k), 2) / degrees[1];
    if (spread > 0) estimates.quantities[j].degrees = std::pow(sum(k, k), 2) / spread;  // Welch's
  }
  estimates.setCovariance(sum(order, order));
}

void estimateTwoSamples(const IvStage& first, const IvStage& second, const Equation& equation,
                        TwoSampleResult& result, Progress& progress) {
  const Positions q = equation.allInstruments(), regressors = equation.regressors();
  const Matrix q1 = first.model.variables(q), q2 = second.model.variables(q);
  const Index endogenous = std::ssize(equation.endogenous);
  const Index controls = std::ssize(equation.exogenous), excluded = std::ssize(q) - controls;
  const double level = result.estimates.level;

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
  const Fit naive = first.model.ols(outcome, q1 * p);
  const std::vector<Index> order = equation.reportedOrder(true);
  for (const Index j : order) {
    TermName name = second.model.design().name(regressors[j]);
    if (j < controls)
      name.basis = weakest(name.basis, first.model.design().name(regressors[j]).basis);
    result.estimates.quantities.push_back(
        {.name = std::move(name),
         .estimate = {naive.coefficients[j]},
         .people = std::min(first.model.rows(), second.model.rows()),
         .focal = j >= controls});
  }
  if (first.model.sampling().isDraw) return;

  const Fit reduced = first.model.ols(outcome, q1);
  const Fit throughOutcome{naive.coefficients, reduced.residual, naive.influence};
  Fit throughStage = second.model.ols(
      second.model.variables(equation.endogenous) * naive.coefficients.tail(endogenous), q2);
  throughStage.influence = -throughStage.influence * first.model.crossProduct(q1, naive.influence);
  throughStage.coefficients = naive.coefficients;
  secondFits.push_back({throughStage});

  const std::vector<Matrix> one = first.model.covariances(
      {{throughOutcome}, {naive}, {reduced.only(controls, excluded)}}, first.errors, progress);
  const std::vector<Matrix> other = second.model.covariances(secondFits, second.errors, progress);
  addBothErrors(result, {&first, &second}, {throughOutcome, throughStage}, {one[0], other.back()},
                order);
  const std::vector<Coefficient> known = coefficientsOf(
      second.model.design(), regressors, naive.coefficients, one[1], level, first.degrees());
  for (const Index j : order) result.naive.push_back(known[j]);
  result.reducedForm =
      coefficientsOf(first.model.design(), equation.instruments,
                     reduced.coefficients.tail(excluded), one[2], level, first.degrees());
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

// In a draw it gives only the estimates' values.
TwoSampleResult fitSamples(const TwoSampleProblem& problem, const std::vector<Sample>& rows,
                           Progress& progress) {
  IvSamples samples = {cutTo(problem.samples[0], rows[0]), cutTo(problem.samples[1], rows[1])};
  const bool isDraw = rows[0].sampling().isDraw;
  TwoSampleResult result;
  if (!isDraw) result.balance = compareInstruments(samples);
  result.loneLevels = dropLoneLevels(samples, problem.samples);
  result.samples = {samples[0].rows, samples[1].rows};
  std::array designs = {Design(samples[0].rows.size()), Design(samples[1].rows.size())};
  Equation equation = fillDesigns(samples, designs);
  const IvStage first(std::move(designs[0]), samples[0].rows, progress);
  const IvStage second(std::move(designs[1]), samples[1].rows, progress);
  dropCollinearInEither(equation, first, second);
  result.estimates.level = problem.level;
  result.estimates.subject = "Effect on " + samples[0].own.front().column.title();
  estimateTwoSamples(first, second, equation, result, progress);
  if (isDraw) return result;
  result.categories = meansByCategory(samples);
  for (std::size_t s = 0; s < 2; ++s) {
    const Sampling& sampling = samples[s].rows.sampling();
    result.effectiveRows[s] = effectiveCount(sampling, std::nullopt);
    result.effectiveClusters[s] = effectiveCount(sampling, sampling.clusters);
  }
  for (const Index position : equation.collinear) {
    result.collinear.push_back(second.model.design().name(position));
  }
  return result;
}

}  // namespace

TwoSampleResult twoSampleIv(const TwoSampleProblem& problem, Progress& progress) {
  TwoSampleResult result =
      fitSamples(problem, {problem.samples[0].rows, problem.samples[1].rows}, progress);
  const auto refit = [&](const std::vector<Sample>& draws) {
    return fitSamples(problem, draws, progress).estimates;
  };
  resample(result.estimates, result.samples, refit, progress);
  return result;
}

}  // namespace kinscope
