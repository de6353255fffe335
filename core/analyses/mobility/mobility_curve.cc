#include <algorithm>
#include <cmath>

#include "core/analyses/mobility/curve_report.h"
#include "core/analyses/mobility/mobility.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

struct PreparedCurves {
  std::vector<PreparedCurve> curves;
  Panel distribution;
};

std::vector<Interval> commonSupport(const CurveSamples& samples,
                                    const std::vector<std::vector<BySpread>>& spreads) {
  std::vector<Interval> support;
  for (std::size_t d = 0; d < samples.by.size(); ++d) {
    const Interval one = spreads.front()[d].central, other = spreads.back()[d].central;
    support.push_back({std::max(one.low, other.low), std::min(one.high, other.high)});
    if (support.back().low < support.back().high) continue;
    throw Error(
        "The samples do not overlap in {}: it runs from {} to {} in {}, and from {} to {} in {}. "
        "Check that both measure it alike.",
        inQuotes(samples.by[d].key), exactText(one.low), exactText(one.high),
        inQuotes(samples.dataNames.front()), exactText(other.low), exactText(other.high),
        inQuotes(samples.dataNames.back()));
  }
  return support;
}

std::vector<double> distinctAscending(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

// With simulated data: the whole error of the curve, and the part of it that noise accounts for.
void addDistanceFromTruth(Report& report, const FittedCurve& curve) {
  double errors = 0, variances = 0, count = 0;
  for (const CurvePoint& point : curve.points) {
    if (point.gap != Gap::None) continue;
    const LocalCoefficient& b = point.coefficients.front();
    errors += std::pow(b.estimate - curve.samples().truth->elasticityAt(point.at[0]), 2);
    variances += b.se * b.se;
    ++count;
  }
  if (count == 0) return;
  report.values.push_back({"truth_distance", "Distance from the truth", std::sqrt(errors / count)});
  report.values.push_back({"typical_se", "Typical std. error", std::sqrt(variances / count)});
}

class MobilityCurve final : public Analysis {
 public:
  MobilityCurve()
      : Analysis({.kind = "mobility-curve",
                  .question = "Does mobility vary with background?",
                  .method = "Local IV and GMM",
                  .topic = Topic::Mobility,
                  .citation = kCurveCitation}) {}

  std::vector<Preset> presets() const override {
    const auto specification = [](bool paper) {
      return Fields{{"estimator", paper ? "gmm" : "two-stage"},
                    {"intercept", !paper},
                    {"center", paper},
                    {"kernel", "epanechnikov"},
                    {"bandwidth", paper ? "cv" : "rule"},
                    {"match", paper ? "by" : "all"},
                    {"se", paper ? "matched" : "robust"}};
    };
    return {
        {"Recommended", "Two-stage, with an intercept and robust errors.", specification(false)},
        {"As in the paper", "GMM with no intercept, and matched errors.", specification(true)}};
  }

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    Progress& progress = workspace.progress();
    const std::vector<const Option*> cheap = {
        &form_.bandwidth, &form_.secondBandwidth, &form_.at,   &form_.secondAt,
        &form_.level,     &form_.bootstrap,       &form_.seed, &form_.label};
    const int draws = inputs[form_.bootstrap];
    if (draws > 0 && draws < 99) {
      throw Error("{} bootstrap draws are too few for a band. Use 999, or 0 for none.", draws);
    }
    const auto& prepared =
        workspace.keep("samples", cheap, [&] { return prepare(inputs, progress); });
    const std::vector<CrossValidation>* validations = nullptr;
    const bool imputes = uses(inputs, BandwidthRule::ImputedValidation);
    if (imputes || uses(inputs, BandwidthRule::CrossValidation)) {
      validations = &workspace.keep(imputes ? "imputed validation" : "cross-validation", cheap,
                                    [&] { return validate(inputs, prepared.curves, progress); });
    }

    std::vector<FittedCurve> curves;
    const std::vector<std::string> labels = labelsOf(inputs, prepared.curves);
    for (std::size_t k = 0; k < labels.size(); ++k) {
      curves.push_back({.prepared = &prepared.curves[k],
                        .label = labels[k],
                        .validation = validations != nullptr ? &(*validations)[k] : nullptr});
      fit(inputs, curves.back(), progress);
    }

    Report report;
    addValues(report, inputs, curves);
    if (curves.size() == 1 && curves[0].samples().truth) addDistanceFromTruth(report, curves[0]);
    addCurveFigures(report, curves, prepared.distribution, inputs[form_.level]);
    addCurveTables(report, curves, inputs[form_.level]);
    for (const FittedCurve& curve : curves) addCurveRemarks(report, curve, curves.size() > 1);
    addConventions(report, inputs, curves);
    addMatchingRemarks(report, inputs);
    return report;
  }

 private:
  bool uses(const Inputs& inputs, BandwidthRule rule) const {
    return inputs[form_.bandwidth] == std::variant<double, BandwidthRule>(rule);
  }

  CurveModel modelOf(const Inputs& inputs) const {
    return {inputs[form_.estimator], inputs[form_.kernel], inputs[form_.intercept]};
  }

  PreparedCurves prepare(const Inputs& inputs, Progress& progress) const {
    CurveEstimator::Options options{modelOf(inputs)};
    if (form_.twoSamples(inputs) && inputs[form_.matchedErrors]) {
      options.matchedErrors = inputs[form_.match];
    }
    PreparedCurves prepared;
    const auto add = [&](const NamedTable& first, const NamedTable& second) {
      CurveSamples samples = readCurveSamples(form_, inputs, first, second, progress);
      std::vector<std::vector<BySpread>> spreads;
      for (const CurveData& data : samples.data) spreads.push_back(spreadsOf(data));
      const std::vector<Interval> support = commonSupport(samples, spreads);
      const CurveEstimator estimator(samples.data.front(),
                                     samples.data.size() == 2 ? &samples.data.back() : nullptr,
                                     options, progress);
      prepared.curves.push_back(
          {std::move(samples), estimator, spreads, support, estimator.constant()});
    };
    add({inputs, form_.data}, {inputs, form_.regressorData});
    for (const Inputs& other : inputs[form_.compare]) {
      add({other, form_.compare->data}, {other, form_.compare->regressorData});
    }
    prepared.distribution = distributionPanel(prepared.curves);
    return prepared;
  }

  std::vector<CrossValidation> validate(const Inputs& inputs,
                                        const std::vector<PreparedCurve>& curves,
                                        Progress& progress) const {
    std::vector<CrossValidation> validations;
    for (const PreparedCurve& curve : curves) {
      const std::vector<CurveData>& data = curve.samples.data;
      CurveData whole = data.front();
      if (uses(inputs, BandwidthRule::ImputedValidation)) {
        whole = imputedSample(data.front(), data.back());
      } else if (data.size() == 2) {
        whole = matchedSample(data[0], data[1], inputs[form_.match]);
      }
      validations.push_back(crossValidate(whole, modelOf(inputs), progress));
      if (!isMissing(validations.back().best)) continue;
      throw Error(
          "Cross-validation finds no bandwidth for {}: even the widest windows are too thin once a "
          "row is left out. Check the instruments, or type a bandwidth.",
          inQuotes(curve.samples.dataNames.front()));
    }
    return validations;
  }

  std::vector<std::string> labelsOf(const Inputs& inputs,
                                    const std::vector<PreparedCurve>& curves) const {
    std::vector<std::string> typed = {inputs[form_.label]}, labels;
    for (const Inputs& other : inputs[form_.compare]) typed.push_back(other[form_.compare->label]);
    for (std::size_t k = 0; k < typed.size(); ++k) {
      labels.push_back(
          unusedName(typed[k].empty() ? curves[k].samples.dataNames.front() : typed[k], labels));
    }
    return labels;
  }

  ByPoint bandwidthIn(const Inputs& inputs, const FittedCurve& curve, std::size_t sample) const {
    const std::vector<BySpread>& own = curve.prepared->spreads[sample];
    const std::vector<BySpread>& last = curve.prepared->spreads.back();
    const Kernel kernel = inputs[form_.kernel];
    ByPoint h = {ruleBandwidth(own.front(), kernel), ruleBandwidth(own.back(), kernel)};
    if (!uses(inputs, BandwidthRule::RuleOfThumb)) {
      h[0] = curve.validation != nullptr ? curve.validation->best
                                         : std::get<double>(inputs[form_.bandwidth]);
      h[1] = h[0] * last.back().sd / last.front().sd;
    }
    if (curve.isSurface()) h[1] = inputs[form_.secondBandwidth].value_or(h[1]);
    return h;
  }

  void fit(const Inputs& inputs, FittedCurve& curve, Progress& progress) const {
    const PreparedCurve& prepared = *curve.prepared;
    curve.bandwidths = {bandwidthIn(inputs, curve, 0),
                        bandwidthIn(inputs, curve, prepared.spreads.size() - 1)};
    curve.grid = curve.listed = distinctAscending(inputs[form_.at]);
    curve.secondGrid = {0};
    if (curve.isSurface()) {
      curve.secondGrid = distinctAscending(inputs[form_.secondAt]);
      if (curve.grid.empty()) curve.grid = roundGrid(prepared.support[0], 20);
      if (curve.secondGrid.empty()) curve.secondGrid = roundGrid(prepared.support[1], 20);
    } else if (curve.grid.size() < 25) {
      // The figure also has points between the few that were asked for.
      const std::vector<double> between =
          roundGrid(curve.grid.empty() ? prepared.support[0]
                                       : Interval{curve.grid.front(), curve.grid.back()},
                    50);
      curve.grid.insert(curve.grid.end(), between.begin(), between.end());
      curve.grid = distinctAscending(curve.grid);
    }
    std::vector<ByPoint> points;
    for (const double second : curve.secondGrid) {
      for (const double first : curve.grid) points.push_back({first, second});
    }
    if (points.size() > 2500) {
      throw Error("{} evaluation points are too many. Give at most 2,500.", points.size());
    }
    curve.points = prepared.estimator.estimate(points, curve.bandwidths, progress);
    if (inputs[form_.bootstrap] == 0) return;
    points.clear();
    for (const CurvePoint& point : curve.points) {
      if (point.gap == Gap::None) points.push_back(point.at);
    }
    curve.bands = prepared.estimator.bootstrap(
        points, curve.bandwidths,
        {inputs[form_.bootstrap], inputs[form_.level], inputs[form_.seed]}, progress);
  }

  void addValues(Report& report, const Inputs& inputs,
                 const std::vector<FittedCurve>& curves) const {
    const FittedCurve& curve = curves.front();
    const std::vector<CurveData>& data = curve.samples().data;
    const auto slide = [&](const Option& option, std::size_t d) {
      const Interval range =
          bandwidthRange(curve.prepared->spreads.back()[d], inputs[form_.kernel]);
      const double h = curve.bandwidths.regressors[d];
      report.sliders.push_back(
          {option.name(), "", option.about().label, h, range.low, range.high, true});
      const bool chosen = curves.size() == 1 && curve.validation != nullptr;
      report.values.push_back({option.name(), chosen ? option.about().label : "", h});
    };
    slide(form_.bandwidth, 0);
    if (curve.isSurface()) slide(form_.secondBandwidth, 1);
    report.values.push_back({"n", "", static_cast<double>(data.front().rows())});
    if (data.size() == 2) {
      report.values.push_back({"n_regressors", "", static_cast<double>(data.back().rows())});
      report.values.push_back({"outcome_bandwidth", "", curve.bandwidths.outcome[0]});
    }
    if (!curve.bands.empty()) report.values.push_back({"flat_p", "", curve.bands.front().flatP});
  }

  std::string bandwidthNote(const Inputs& inputs, const FittedCurve& curve) const {
    const auto text = [&](const ByPoint& h) {
      return formatNumber(h[0]) + (curve.isSurface() ? " by " + formatNumber(h[1]) : "");
    };
    const std::vector<std::string>& names = curve.samples().dataNames;
    std::string note = text(curve.bandwidths.regressors);
    if (text(curve.bandwidths.outcome) != note) {
      note = fmt::format("{} in {} and {} in {}", text(curve.bandwidths.outcome),
                         inQuotes(names.front()), note, inQuotes(names.back()));
    }
    if (uses(inputs, BandwidthRule::ImputedValidation)) {
      return note + ", by cross-validation with imputed regressors";
    }
    if (curve.validation != nullptr) {
      return note + ", by cross-validation, which smooths too much if the regressors are noisy";
    }
    // Laying out new text would take a third of each frame of a drag.
    if (!uses(inputs, BandwidthRule::RuleOfThumb))
      return curve.isSurface() ? note : "as set; see the overview";
    note += ", by the rule of thumb";
    for (const std::vector<BySpread>& spreads : curve.prepared->spreads) {
      for (const BySpread& spread : spreads) {
        if (ruleBandwidth(spread, inputs[form_.kernel]) == spread.rule) continue;
        return note + ", widened so that each window reaches the neighbouring values";
      }
    }
    return note;
  }

  void addConventions(Report& report, const Inputs& inputs,
                      const std::vector<FittedCurve>& curves) const {
    std::vector<std::string> bandwidths;
    for (const FittedCurve& curve : curves) {
      const std::string note = bandwidthNote(inputs, curve);
      if (bandwidths.empty() || note != bandwidths.back()) bandwidths.push_back(note);
    }
    report.notes.push_back(fmt::format(
        "{}, {} intercept. Kernel: {}. Bandwidth: {}.",
        curves.front().samples().instrumented
            ? form_.estimator.label(inputs)
            : "With no instruments the regressors stand for themselves, and measurement error is "
              "not corrected. Local least squares",
        inputs[form_.intercept] ? "with a varying" : "with no", form_.kernel.label(inputs),
        join(bandwidths, "; ")));
    if (inputs.has(form_.covariates)) {
      report.notes.emplace_back(
          "The covariates are partialled out of the outcome and the regressors, each in its own "
          "sample. The errors take that step as known.");
    }
    if (inputs[form_.center]) {
      report.notes.emplace_back("The outcome and the regressors are deviations from their means.");
    } else if (!inputs[form_.intercept]) {
      report.warnings.emplace_back(
          "With no intercept and no means subtracted, the curve is near the ratio of the outcome’s "
          "mean to the regressor’s, not a slope. Turn one of the two on.");
    }
    report.notes.push_back(fmt::format(
        "Standard errors are {} sandwiches with no small-sample factor, and intervals are normal. "
        "Neither allows for the bias of smoothing.",
        inputs.has(form_.cluster) ? "clustered" : "robust"));
    if (inputs[form_.bootstrap] == 0) return;
    report.notes.push_back(fmt::format(
        "The uniform band and the test of a flat curve come from {} multiplier bootstrap draws "
        "with the seed {}.",
        withCommas(inputs[form_.bootstrap]), inputs[form_.seed]));
  }

  void addMatchingRemarks(Report& report, const Inputs& inputs) const {
    if (!form_.twoSamples(inputs)) return;
    if (inputs[form_.matchedErrors]) {
      report.warnings.emplace_back(
          "The standard errors come from the matched sample, as in the paper. They leave out part "
          "of the noise, so the intervals can be far too narrow.");
    }
    const bool matches =
        inputs[form_.matchedErrors] || uses(inputs, BandwidthRule::CrossValidation);
    if (matches && inputs[form_.match] == MatchOn::By && inputs[form_.intercept]) {
      report.warnings.emplace_back(
          "An outcome matched on background alone is fitted perfectly by the varying intercept, so "
          "the matched sample says nothing of the slope. Match on the instruments too.");
    }
  }

  CurveOptions form_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeMobilityCurve() { return std::make_unique<MobilityCurve>(); }

}  // namespace kinscope
