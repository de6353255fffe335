#include "core/analyses/mobility/curve_samples.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/mobility/partial_out.h"
#include "core/stats/design.h"
#include "core/stats/matrix.h"
#include "core/stats/regression.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

// The columns of one sample, by role.
struct CurveColumns {
  std::vector<Term> outcome, regressors, by, instruments, covariates;
  std::optional<Column> weights, cluster;
};

struct Adjustment {
  bool center = false;
  bool intercept = true;  // without one, covariates are partialled out beforehand
};

void requireVariation(const Column& column, const NamedTable& table) {
  const Summary summary = summarize(column.numbers());
  if (summary.min == summary.max) {
    throw Error("{} is {} in every row of {} that is used. A curve needs it to vary.",
                inQuotes(column.name()), exactText(summary.min), inQuotes(table.name()));
  }
  if (!std::isfinite(std::pow(std::max(-summary.min, summary.max), 5))) {
    throw Error("The values of {} are too large to compute with. Rescale it.",
                inQuotes(column.name()));
  }
}

// Each number, and a dummy for each level but the first.
std::vector<Numbers> covariateColumns(const std::vector<Term>& covariates, std::size_t rows) {
  Design design(rows);
  const Positions positions = design.add(covariates);
  if (positions.size() > 20 && positions.size() * rows > 100'000'000) {
    throw Error("The covariates make {} columns, too many for {} rows. Merge some categories.",
                positions.size(), withCommas(rows));
  }
  std::vector<Numbers> columns;
  for (const Index position : positions) columns.emplace_back(design.values(position));
  return columns;
}

// Adds all of a sample but its factors, and gives the columns of those.
std::vector<Column> addSample(CurveSamples& samples, const NamedTable& table,
                              const CurveColumns& columns, Adjustment adjustment,
                              Progress& progress) {
  Needs needs{.weights = columns.weights};
  needs.add(columns.outcome).add(columns.regressors).add(columns.by).add(columns.instruments);
  const Sample sample = table.sample(needs.add(columns.covariates).add(columns.cluster));
  samples.notes.push_back(table.sampleNote(sample, columns.weights, columns.cluster));
  samples.dataNames.push_back(table.name());

  const std::vector<Term> covariates = sample[columns.covariates];
  const auto adjusted = [&](const Term& term) {
    const Column column = sample[term.column];
    requireVariation(column, table);
    // This also finds covariates that leave nothing of the variable.
    Numbers values = partialOut(column, covariates, sample.weights(), progress);
    if (adjustment.intercept) values = column.numbers();
    return adjustment.center ? centered(values, sample.weights()) : values;
  };
  CurveData& data = samples.data.emplace_back();
  data.weights = sample.weights();
  for (const Term& term : columns.outcome) data.outcome = adjusted(term);
  for (const Term& term : columns.regressors) data.regressors.push_back(adjusted(term));
  for (const Term& term : sample[columns.by]) {
    requireVariation(term.column, table);
    data.by.push_back(term.column.numbers());
  }
  if (adjustment.intercept) data.covariates = covariateColumns(covariates, data.rows());
  std::vector<Column> factors;
  for (const Term& term : sample[columns.instruments]) {
    if (term.categorical) {
      factors.push_back(term.column);
    } else {
      const Numbers& values = data.instruments.emplace_back(term.column.numbers());
      if (std::adjacent_find(values.begin(), values.end(), std::not_equal_to()) != values.end())
        continue;
      samples.warnings.push_back(fmt::format("The instrument {} does not vary in {}.",
                                             inQuotes(term.column.name()), inQuotes(table.name())));
    }
  }
  if (columns.instruments.empty()) data.instruments = data.regressors;
  if (!columns.cluster) return factors;
  data.clusters = groupsOf(sample[*columns.cluster]);
  if (data.clusters->count < 2) {
    throw Error("Clustered errors need at least two clusters, but {} has one.",
                inQuotes(table.name()));
  }
  if (data.clusters->count < 30) {
    samples.warnings.push_back(
        fmt::format("{} has only {} clusters, so the standard errors may be too small.",
                    inQuotes(table.name()), data.clusters->count));
  }
  return factors;
}

void addFactors(CurveSamples& samples, const std::vector<Column>& first,
                const std::vector<Column>& second, CurveMethod method) {
  std::vector<LoneLevel> lone;
  for (std::size_t f = 0; f < first.size(); ++f) {
    const SharedLevels levels = shareLevels(first[f], second[f]);
    for (std::size_t s = 0; s < samples.data.size(); ++s) {
      samples.data[s].factors.push_back({levels.samples[s].codes, levels.rows.size()});
    }
    std::vector<std::string>& names = samples.levelNames.emplace_back();
    for (const std::string& label : levels.samples[0].labels) {
      names.push_back(first.size() == 1 ? label : first[f].name() + " = " + label);
    }
    for (LoneLevel& level : loneLevels(first[f].name(), levels)) lone.push_back(std::move(level));
  }
  if (lone.empty()) return;
  samples.warnings.push_back(
      loneLevelsText(lone, {samples.dataNames.front(), samples.dataNames.back()}) +
      (method == CurveMethod::Gmm ? " Local GMM keeps every category, which can distort the curve."
                                  : " Those rows are left out of every window.") +
      " Categories are matched by their labels.");
}

void requireInstruments(const CurveData& data, bool intercept) {
  std::size_t count = data.instruments.size() + (data.factors.empty() || intercept ? 0 : 1);
  for (const Factor& factor : data.factors) count += factor.count - 1;
  if (count >= data.regressors.size()) return;
  throw Error("There are too few instruments: {} for {}. Add one.", count,
              counted(data.regressors.size(), "regressor"));
}

void checkRoles(const CurveColumns& columns, const std::vector<Term>& ownRegressors,
                std::vector<std::string>& warnings) {
  const auto among = [](const Term& term, const std::vector<Term>& terms) {
    return std::count_if(terms.begin(), terms.end(), [&](const Term& other) {
      return other.column.name() == term.column.name();
    });
  };
  for (const auto* terms : {&ownRegressors, &columns.by, &columns.instruments}) {
    requireNotAmong(columns.outcome.front().column, *terms);
  }
  for (const Term& term : columns.by) {
    const std::string name = inQuotes(term.column.name());
    if (among(term, columns.by) > 1) {
      throw Error("{} is listed twice under “Varies with”. Remove one.", name);
    }
    if (among(term, columns.instruments) == 0) continue;
    warnings.push_back(fmt::format(
        "The instrument {} is also under “Varies with”. It hardly varies within a window, so it "
        "cannot identify the curve. Use other instruments.",
        name));
  }
}

std::vector<TermName> termNames(const std::vector<Term>& terms) {
  std::vector<TermName> names;
  names.reserve(terms.size());
  for (const Term& term : terms) names.push_back({term.column.name(), term.column.title()});
  return names;
}

}  // namespace

CurveSamples readCurveSamples(const CurveOptions& options, const Inputs& inputs,
                              const NamedTable& first, const NamedTable& second,
                              Progress& progress) {
  CurveColumns one{.outcome = first.terms(options.outcome),
                   .by = first.terms(options.by),
                   .instruments = first.terms(options.instruments),
                   .covariates = first.terms(options.covariates),
                   .weights = firstColumnOf(first.terms(options.weights)),
                   .cluster = firstColumnOf(first.terms(options.cluster))};
  const std::vector<Term> regressors = second.terms(options.regressors);
  CurveSamples samples{.outcome = termNames(one.outcome).front(),
                       .regressors = termNames(regressors),
                       .by = termNames(one.by),
                       .instrumented = !one.instruments.empty()};
  checkRoles(one, first.name() == second.name() ? regressors : std::vector<Term>(),
             samples.warnings);
  const Adjustment adjustment{inputs[options.center], inputs[options.intercept]};
  if (first.name() == second.name()) {
    one.regressors = regressors;
    const std::vector<Column> factors = addSample(samples, first, one, adjustment, progress);
    addFactors(samples, factors, factors, inputs[options.estimator]);
  } else {
    if (!samples.instrumented) {
      throw Incomplete("Still needed: Instruments (instruments), which link the two samples.");
    }
    const CurveColumns two{
        .regressors = regressors,
        .by = second.counterparts(options.secondBy, one.by),
        .instruments = second.counterparts(options.secondInstruments, one.instruments),
        .covariates = second.secondTerms(options.secondCovariates),
        .weights = second.secondIfPresent(options.secondWeights, samples.warnings),
        .cluster = second.secondIfPresent(options.secondCluster, samples.warnings)};
    const std::vector<Column> factors = addSample(samples, first, one, adjustment, progress);
    addFactors(samples, factors, addSample(samples, second, two, adjustment, progress),
               inputs[options.estimator]);
  }
  requireInstruments(samples.data.back(), inputs[options.intercept]);

  const auto* truth = first.table().origin<IncomeTruth>();
  if (truth != nullptr && samples.outcome.key == IncomeTruth::kOutcome && samples.by.size() == 1 &&
      samples.by[0].key == IncomeTruth::kBy && regressors.size() == 1 &&
      IncomeTruth::isRegressor(samples.regressors[0].key)) {
    samples.truth = truth->world;
  }
  return samples;
}

}  // namespace kinscope
