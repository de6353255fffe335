#include "core/analyses/mobility/curve_samples.h"

#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/model_warnings.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/people.h"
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
  Needs needs;  // the weights and the clusters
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

Sample rowsOfCurve(CurveSamples& samples, const NamedTable& table, const CurveColumns& columns) {
  Needs needs = columns.needs;
  needs.add(columns.outcome).add(columns.regressors).add(columns.by).add(columns.instruments);
  Sample sample = table.sample(needs.add(columns.covariates));
  const Sampling& sampling = sample.sampling();
  if (sampling.clusters && sampling.degreesOfFreedom(0) < 1) {
    throw Error("Clustered errors need at least two clusters{}, but {} has one.",
                sampling.strata ? " in some stratum" : "", inQuotes(table.name()));
  }
  Report remarks;
  addSample(remarks, sample, table.name());
  if (sampling.isSurvey()) {
    addFewClustersWarning(remarks, sampling);
  } else if (sampling.clusters && sampling.units() < 30) {
    remarks.warnings.push_back(
        fmt::format("{} has only {} clusters, so the standard errors may be too small.",
                    inQuotes(table.name()), sampling.units()));
  }
  samples.notes = joined(samples.notes, remarks.notes);
  samples.warnings = joined(samples.warnings, remarks.warnings);
  samples.dataNames.push_back(table.name());
  samples.rows.push_back(sample);
  return sample;
}

Numbers numbersOf(const Regressor& regressor, std::size_t rows) {
  return regressor.codes.empty() ? regressor.numbers : Numbers(regressor.values(rows));
}

// Adds all of a sample but its instruments, and gives those cut to its rows.
std::vector<Term> addCurveData(CurveSamples& samples, const NamedTable& table,
                               const CurveColumns& columns, Adjustment adjustment,
                               Progress& progress) {
  const Sample sample = rowsOfCurve(samples, table, columns);
  const std::vector<Term> covariates = sample[columns.covariates];
  const auto adjusted = [&](const Column& column) {
    requireVariation(column, table);
    const Basis basis = basisOfMean(sample.sampling(), column.numbers());
    samples.basis = weakest(samples.basis, basis);
    samples.sharesPeople =
        samples.sharesPeople || basis.people < static_cast<double>(sample.size());
    // This also finds covariates that leave nothing of the variable.
    Numbers values = partialOut(column, covariates, sample.weights(), progress);
    if (adjustment.intercept) values = column.numbers();
    return adjustment.center ? centered(values, sample.weights()) : values;
  };
  CurveData& data = samples.data.emplace_back();
  data.sampling = sample.sampling();
  for (const Term& term : columns.outcome) data.outcome = adjusted(sample[term.column]);
  for (const Term& term : sample[columns.regressors]) {
    for (const Regressor& regressor : regressorsOf(term)) {
      if (data.regressors.size() == CurveOptions::kMostRegressors) {
        throw Error(
            "With {} the regressors make over {} columns, which is the limit for a curve. If it "
            "should be a number, look for stray text in it.",
            inQuotes(term.column.name()), CurveOptions::kMostRegressors);
      }
      samples.regressors.push_back(regressor.name);
      data.regressors.push_back(
          adjusted(Column::numeric(regressor.name.key, numbersOf(regressor, sample.size()))));
    }
  }
  for (const Term& term : sample[columns.by]) {
    requireVariation(term.column, table);
    data.by.push_back(term.column.numbers());
  }
  if (adjustment.intercept) data.covariates = covariateColumns(covariates, data.rows());
  if (columns.instruments.empty()) data.instruments = data.regressors;
  return sample[columns.instruments];
}

void addNumericInstruments(CurveSamples& samples, const Term& first, const Term& second) {
  const auto columns = sharedRegressors(first, second);
  for (std::size_t s = 0; s < samples.data.size(); ++s) {
    CurveData& data = samples.data[s];
    for (const Regressor& column : columns[s]) {
      const Numbers& values = data.instruments.emplace_back(numbersOf(column, data.rows()));
      if (std::adjacent_find(values.begin(), values.end(), std::not_equal_to()) != values.end())
        continue;
      samples.warnings.push_back(fmt::format("The instrument {} does not vary in {}.",
                                             inQuotes(column.name.key),
                                             inQuotes(samples.dataNames[s])));
    }
  }
}

// Gives the term's base the code 0, which is the level that a later factor goes without.
void putBaseFirst(const Term& term, SharedLevels& levels) {
  Code base = 0;
  for (const Regressor& dummy : regressorsOf(term, {levels.samples[0]})) {
    if (dummy.level == base) ++base;
  }
  if (base == 0 || base == std::ssize(levels.rows)) return;
  std::swap(levels.rows[0], levels.rows[base]);
  for (Categories& sample : levels.samples) {
    std::vector<Code> codes(sample.codes.begin(), sample.codes.end());
    for (Code& code : codes) {
      if (code == 0 || code == base) code = base - code;
    }
    std::vector<std::string> labels(sample.labels.begin(), sample.labels.end());
    std::swap(labels[0], labels[base]);
    sample = {std::move(codes), std::move(labels)};
  }
}

// With one sample, `first` and `second` are the same.
void addInstruments(CurveSamples& samples, const std::vector<Term>& first,
                    const std::vector<Term>& second, CurveMethod method) {
  const bool oneFactor = std::ranges::count(first, true, &Term::categorical) == 1;
  std::vector<LoneLevel> lone;
  for (std::size_t j = 0; j < first.size(); ++j) {
    if (!first[j].categorical) {
      addNumericInstruments(samples, first[j], second[j]);
      continue;
    }
    const std::string& name = first[j].column.name();
    SharedLevels levels = shareLevels(first[j].column, second[j].column);
    putBaseFirst(first[j], levels);
    for (std::size_t s = 0; s < samples.data.size(); ++s) {
      samples.data[s].factors.push_back({levels.samples[s].codes, levels.rows.size()});
    }
    std::vector<std::string>& names = samples.levelNames.emplace_back();
    for (const std::string& label : levels.samples[0].labels) {
      names.push_back(oneFactor ? label : fmt::format("{} = {}", name, label));
    }
    for (LoneLevel& level : loneLevels(name, levels)) lone.push_back(std::move(level));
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

// "ln(income)" as "ln(Family income)", if the column has that label.
std::string withInnerLabel(const std::string& term, const Table& table) {
  if (const Column* column = table.find(term)) return column->title();
  const std::size_t open = term.find('(');
  if (open == std::string::npos || term.back() != ')') return term;
  return term.substr(0, open + 1) +
         withInnerLabel(term.substr(open + 1, term.size() - open - 2), table) + ")";
}

// A name with no label of its own takes that of the column within it, or of its like in `table`.
void borrowLabel(TermName& name, const Table& table) {
  if (name.title == name.key) name.title = withInnerLabel(name.key, table);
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
                   .needs = {.weights = firstColumnOf(first.terms(options.weights)),
                             .clusters = firstColumnOf(first.terms(options.cluster))}};
  const std::vector<Term> regressors = second.terms(options.regressors);
  CurveSamples samples{.outcome = termNames(one.outcome).front(),
                       .by = termNames(one.by),
                       .instrumented = !one.instruments.empty()};
  checkRoles(one, first.name() == second.name() ? regressors : std::vector<Term>(),
             samples.warnings);
  const Adjustment adjustment{inputs[options.center], inputs[options.intercept]};
  if (first.name() == second.name()) {
    one.regressors = regressors;
    const std::vector<Term> instruments = addCurveData(samples, first, one, adjustment, progress);
    addInstruments(samples, instruments, instruments, inputs[options.estimator]);
  } else {
    if (!samples.instrumented) {
      throw Incomplete("Still needed: Instruments (instruments), which link the two samples.");
    }
    const CurveColumns two{
        .regressors = regressors,
        .by = second.counterparts(options.secondBy, one.by),
        .instruments = second.counterparts(options.secondInstruments, one.instruments),
        .covariates = second.secondTerms(options.secondCovariates),
        .needs = second.secondNeeds(one.needs, options.secondWeights, options.secondCluster,
                                    samples.warnings)};
    const std::vector<Term> instruments = addCurveData(samples, first, one, adjustment, progress);
    addInstruments(samples, instruments, addCurveData(samples, second, two, adjustment, progress),
                   inputs[options.estimator]);
  }
  requireInstruments(samples.data.back(), inputs[options.intercept]);

  borrowLabel(samples.outcome, first.table());
  for (TermName& name : samples.regressors) borrowLabel(name, second.table());
  for (TermName& name : samples.by) {
    for (const NamedTable* table : {&first, &second}) borrowLabel(name, table->table());
  }

  const auto* truth = first.table().origin<IncomeTruth>();
  if (truth != nullptr && samples.outcome.key == IncomeTruth::kOutcome && samples.by.size() == 1 &&
      samples.by[0].key == IncomeTruth::kBy && samples.regressors.size() == 1 &&
      IncomeTruth::isRegressor(samples.regressors[0].key)) {
    samples.truth = truth->world;
  }
  return samples;
}

}  // namespace kinscope
