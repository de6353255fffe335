#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/mobility/curve_report.h"
#include "core/analyses/mobility/mobility.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/report/declarations.h"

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

CurveBaseline baselineOf(const PreparedCurve& curve, const CurveModel& model, bool automatic,
                         Progress& progress) {
  const std::vector<CurveData>& data = curve.samples.data;
  CurveBaseline baseline{
      CurveEstimator::constant(data.front(), data.size() == 2 ? &data.back() : nullptr,
                               model.intercept, automatic, progress),
      curve.support};
  if (!automatic) return baseline;
  for (std::size_t d = 0; d < baseline.range.size(); ++d) {
    const Interval one = curve.spreads.front()[d].inner, other = curve.spreads.back()[d].inner;
    const Interval both{std::max(one.low, other.low), std::min(one.high, other.high)};
    if (both.low < both.high) baseline.range[d] = both;
  }
  baseline.profile.emplace(
      [&](const ByPoint& at, const ByPoint& h) { return curve.estimator.support(at, h); },
      curve.spreads, baseline.range, model.kernel, progress);
  return baseline;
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

void addEachCurve(Report& report, const std::vector<Estimates>& curves) {
  for (const Estimates& curve : curves) {
    Report own;
    addEstimates(own, curve);
    report.estimates.push_back(own.estimates.front());
    const std::string lead = curve.run.empty() ? "" : curve.run + ": ";
    for (const std::string& note : own.notes) report.notes.push_back(lead + note);
    for (const std::string& warning : own.warnings) report.warnings.push_back(lead + warning);
  }
}

class MobilityCurve final : public Analysis {
 public:
  MobilityCurve()
      : Analysis({.kind = "mobility-curve",
                  .question = "Does mobility vary with background?",
                  .method = "Local IV and GMM",
                  .topic = Topic::Mobility,
                  .citation = kCurveCitation,
                  .names = {"{outcome} on {regressors}, along {by}"}}) {}

  std::vector<Preset> presets() const override {
    const auto specification = [](bool paper) {
      return Fields{{"estimator", paper ? "gmm" : "two-stage"},
                    {"intercept", !paper},
                    {"center", paper},
                    {"kernel", "epanechnikov"},
                    {"bandwidth", paper ? "cv" : "auto"},
                    {"match", paper ? "by" : "all"},
                    {"se", paper ? "matched" : "robust"}};
    };
    return {
        {"Recommended", "Two-stage, with an intercept and robust errors.", specification(false)},
        {"As in the paper", "GMM with no intercept, and matched errors.", specification(true)}};
  }

  Fields startingOptions() const override { return {{"bandwidth", "auto"}}; }

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const int draws = inputs[form_.bootstrap];
    if (draws > 0 && draws < 99) {
      throw Error("{} bootstrap draws are too few for a band. Use 999, or 0 for none.", draws);
    }
    if (draws > 0 && inputs[form_.data].bootstrap) {
      throw Error("The option “bootstrap” and “resample” each ask for a bootstrap. Remove one.");
    }
    const PreparedCurves& prepared = workspace.keep<&MobilityCurve::prepare>(*this);
    const std::vector<CurveBaseline>& baselines =
        form_.automatic(inputs) ? workspace.keep<&MobilityCurve::baselinesOf<true>>(*this)
                                : workspace.keep<&MobilityCurve::baselinesOf<false>>(*this);
    const std::vector<CrossValidation>* validations = nullptr;
    if (form_.uses(inputs, BandwidthRule::ImputedValidation)) {
      validations = &workspace.keep<&MobilityCurve::validate<true>>(*this);
    } else if (form_.uses(inputs, BandwidthRule::CrossValidation)) {
      validations = &workspace.keep<&MobilityCurve::validate<false>>(*this);
    }

    std::vector<Estimates> estimates;
    std::vector<FittedCurve> curves;
    const std::vector<std::string> labels = labelsOf(inputs, prepared.curves);
    for (std::size_t k = 0; k < labels.size(); ++k) {
      curves.push_back({.prepared = &prepared.curves[k],
                        .baseline = &baselines[k],
                        .label = labels[k],
                        .validation = validations != nullptr ? &(*validations)[k] : nullptr});
      estimates.push_back(fitCurve(curves.back(), form_, inputs, workspace.progress()));
      if (labels.size() > 1) estimates.back().run = labels[k];
    }

    Report report;
    addValues(report, inputs, curves);
    if (curves.size() == 1 && curves[0].samples().truth) addDistanceFromTruth(report, curves[0]);
    addCurveFigures(report, curves, prepared.distribution, inputs[form_.level]);
    addCurveTables(report, curves, inputs[form_.level]);
    addCurveWarnings(report, curves, form_, inputs);
    addCurveNotes(report, curves, form_, inputs);
    addEachCurve(report, estimates);
    for (const FittedCurve& curve : curves)
      report.basis = weakest(report.basis, curve.samples().basis);
    declareValues(report);
    for (Figure& figure : report.figures) figure.basis = Basis::wholeSample();
    return report;
  }

 private:
  CurveModel modelOf(const Inputs& inputs) const {
    return {inputs[form_.estimator], inputs[form_.kernel], inputs[form_.intercept]};
  }

  PreparedCurves prepare(const Inputs& inputs, Workspace& workspace) const {
    Progress& progress = workspace.progress();
    CurveEstimator::Options options{modelOf(inputs)};
    if (form_.twoSamples(inputs) && inputs[form_.matchedErrors]) {
      options.matchedErrors = inputs[form_.match];
    }
    PreparedCurves prepared;
    const auto add = [&](const NamedTable& first, const NamedTable& second) {
      CurveSamples samples = readCurveSamples(form_, inputs, first, second, progress);
      if (options.matchedErrors && samples.data.size() == 2 &&
          (samples.data[0].sampling.isResampled() || samples.data[1].sampling.isResampled())) {
        throw Error(
            "Errors from the matched sample cannot also come from a bootstrap or from "
            "replicate weights. Choose robust ones (se).");
      }
      std::vector<std::vector<BySpread>> spreads;
      for (const CurveData& data : samples.data) spreads.push_back(spreadsOf(data));
      const std::vector<Interval> support = commonSupport(samples, spreads);
      const CurveEstimator estimator(samples.data.front(),
                                     samples.data.size() == 2 ? &samples.data.back() : nullptr,
                                     options, progress);
      prepared.curves.push_back({std::move(samples), estimator, spreads, support});
    };
    add({inputs, form_.data}, {inputs, form_.regressorData});
    for (const Inputs& other : inputs[form_.compare]) {
      add({other, form_.compare->data}, {other, form_.compare->regressorData});
    }
    prepared.distribution = distributionPanel(prepared.curves);
    return prepared;
  }

  // These two take the bandwidth's rule as a parameter. Were they to read the option, each move of
  // its slider would repeat them.
  template <bool kAutomatic>
  std::vector<CurveBaseline> baselinesOf(const Inputs& inputs, Workspace& workspace) const {
    std::vector<CurveBaseline> all;
    for (const PreparedCurve& curve : workspace.keep<&MobilityCurve::prepare>(*this).curves) {
      all.push_back(baselineOf(curve, modelOf(inputs), kAutomatic, workspace.progress()));
    }
    return all;
  }

  template <bool kImputed>
  std::vector<CrossValidation> validate(const Inputs& inputs, Workspace& workspace) const {
    std::vector<CrossValidation> validations;
    for (const PreparedCurve& curve : workspace.keep<&MobilityCurve::prepare>(*this).curves) {
      const std::vector<CurveData>& data = curve.samples.data;
      CurveData whole = data.front();
      if (kImputed) {
        whole = imputedSample(data.front(), data.back());
      } else if (data.size() == 2) {
        whole = matchedSample(data[0], data[1], inputs[form_.match]);
      }
      validations.push_back(crossValidate(whole, modelOf(inputs), workspace.progress()));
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

  void addValues(Report& report, const Inputs& inputs,
                 const std::vector<FittedCurve>& curves) const {
    const FittedCurve& curve = curves.front();
    const std::vector<CurveData>& data = curve.samples().data;
    const auto slide = [&](const Option& option, std::size_t d) {
      const Interval range =
          bandwidthRange(curve.prepared->spreads.back()[d], inputs[form_.kernel]);
      const double h = curve.typicalBandwidth()[d];
      if (!curve.isAutomatic()) {
        report.sliders.push_back(
            {option.name(), "", option.about().label, h, range.low, range.high, true});
      }
      const bool chosen = curves.size() == 1 && curve.validation != nullptr;
      report.values.push_back({option.name(), chosen ? option.about().label : "", h});
    };
    slide(form_.bandwidth, 0);
    if (curve.isSurface()) slide(form_.secondBandwidth, 1);
    if (curve.isAutomatic()) {
      const NumberOption& scale = form_.bandwidthScale;
      report.sliders.push_back(
          {scale.name(), "", scale.about().label, inputs[scale], 0.25, 4, true});
    }
    report.values.push_back({"n", "", static_cast<double>(data.front().rows()), Format::count()});
    if (data.size() == 2) {
      report.values.push_back(
          {"n_regressors", "", static_cast<double>(data.back().rows()), Format::count()});
      report.values.push_back(
          {"outcome_bandwidth", "",
           curve.isAutomatic() ? curve.typicalBandwidth()[0] : curve.bandwidths.outcome[0]});
    }
    if (!curve.bands.empty()) report.values.push_back({"flat_p", "", curve.bands.front().flatP});
  }

  CurveOptions form_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeMobilityCurve() { return std::make_unique<MobilityCurve>(); }

}  // namespace kinscope
