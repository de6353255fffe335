#include <fmt/core.h>

#include <algorithm>

#include "core/analyses/mobility/curve_report.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

std::string gapCause(Gap gap, const CurveSamples& samples) {
  if (gap == Gap::FewRows) return "the window holds too few usable rows or a single cluster";
  if (gap == Gap::OneValue) {
    return samples.by.size() == 2
               ? "the two variables do not both vary within the window"
               : fmt::format("the window holds a single value of {}", inQuotes(samples.by[0].key));
  }
  return "the regressors are collinear within the window, or the instruments do not move them";
}

// What to say, and to offer, where windows cannot support their estimates.
struct Advice {
  std::string sentence, label;
  Fields options;
};

Advice adviceFor(const CurveOptions& form, const Inputs& inputs) {
  const bool published = inputs[form.estimator] == CurveMethod::Gmm;
  if (!form.automatic(inputs)) {
    return {"The automatic bandwidth widens each window as far as it needs.",
            "Use the automatic bandwidth",
            {{"bandwidth", "auto"}, {"bandwidth_scale", 1.0}}};
  }
  if (inputs[form.bandwidthScale] < 1) {
    return {"The bandwidth is set below the automatic one.",
            "Reset the bandwidth",
            {{"bandwidth_scale", 1.0}}};
  }
  if (published) {
    return {"Two-stage is corrected for this, and GMM is not.",
            "Use two-stage",
            {{"estimator", "two-stage"}}};
  }
  return {"It takes more data there, or fewer and stronger instruments."};
}

// "The curve cannot be trusted at 3 to 5: ..."; empty if it can.
std::string doubtText(const FittedCurve& curve) {
  const auto any = [&](Doubt doubt) {
    return std::any_of(curve.points.begin(), curve.points.end(),
                       [&](const CurvePoint& point) { return doubtAbout(point) == doubt; });
  };
  std::vector<std::string> causes;
  if (any(Doubt::Thin)) {
    const std::vector<CurveData>& data = curve.samples().data;
    causes.push_back(fmt::format("the windows hold too few {}",
                                 data.front().sampling.clusters ? "rows or clusters" : "rows"));
  }
  if (any(Doubt::Weak)) causes.emplace_back("the instruments are weak");
  if (any(Doubt::Biased)) causes.emplace_back("the many instruments bias the estimate");
  if (causes.empty()) return {};
  return fmt::format(
      "The curve and its intervals cannot be trusted {}: {}.",
      placesWhere(
          curve, [](const CurvePoint& point) { return doubtAbout(point) != Doubt::None; },
          "at any point"),
      listed(causes, "or"));
}

void warnOfWindows(Report& report, const FittedCurve& curve, const std::string& lead,
                   const Advice& advice) {
  std::vector<std::string> sentences;
  for (const Gap gap : {Gap::FewRows, Gap::OneValue, Gap::Unidentified}) {
    const std::string places = placesWhere(
        curve, [&](const CurvePoint& point) { return point.gap == gap; }, "at any point");
    if (places.empty()) continue;
    sentences.push_back(fmt::format("There is no estimate {}: {}.", report.mention(places),
                                    gapCause(gap, curve.samples())));
  }
  if (std::string doubt = doubtText(curve); !doubt.empty())
    sentences.push_back(report.mention(doubt));
  if (curve.constant.gap != Gap::None) {
    sentences.emplace_back(
        "Even the whole sample does not identify a constant effect. Check the regressors and "
        "instruments.");
    report.warnings.push_back(lead + join(sentences, " "));
  } else if (!sentences.empty()) {
    report.warn(lead + join(sentences, " ") + " " + advice.sentence, advice.label, advice.options);
  } else if (doubtAbout(curve.constant) != Doubt::None) {
    report.warn(lead +
                    "The constant estimate cannot be trusted: its instruments are too many or "
                    "too weak over the whole sample.",
                advice.label, advice.options);
  }
}

void warnOfSmoothing(Report& report, const FittedCurve& curve, const std::string& lead) {
  if (!curve.flattened.empty()) {
    const double half = curve.bandwidths.regressors[0] / 2;
    const std::string places = placesWhere(curve, [&](const CurvePoint& point) {
      return std::count(curve.flattened.begin(), curve.flattened.end(), point.at) > 0;
    });
    report.warn(fmt::format("{}The intervals cannot be trusted {}: the curve bends within the "
                            "window, so this bandwidth smooths too much.",
                            lead, report.mention(places)),
                "Halve the bandwidth",
                {{curve.isAutomatic() ? "bandwidth_scale" : "bandwidth", half}});
  }
  if (curve.validation == nullptr || !curve.validation->atEdge) return;
  const bool widest = curve.validation->best == curve.validation->bandwidths.back();
  report.warn(
      fmt::format("{}The cross-validation criterion is lowest at the edge of its range, at the {}.",
                  lead,
                  widest ? "widest bandwidth: the data show no more than a straight line"
                         : "narrowest usable bandwidth, which is likely to be too rough"),
      "Use the automatic bandwidth", {{"bandwidth", "auto"}});
}

void warnOfEmptyCells(Report& report, const FittedCurve& curve, const std::string& lead) {
  const std::string exact = placesWhere(curve, [&](const CurvePoint& point) {
    const std::vector<double>& f = point.support.firstStageF;
    return curve.samples().instrumented && point.gap == Gap::None &&
           std::any_of(f.begin(), f.end(), isMissing);
  });
  if (!exact.empty()) {
    report.warnings.push_back(fmt::format(
        "{}A local first-stage F is empty {}: the instruments predict a regressor exactly, so its "
        "measurement error is not corrected.",
        lead, exact));
  }
  if (std::any_of(curve.bands.begin(), curve.bands.end(),
                  [](const UniformBand& band) { return isMissing(band.flatP); })) {
    report.warnings.push_back(lead +
                              "The flatness test is empty: it needs two points with an estimate.");
  }
}

void warnOfModel(Report& report, const CurveOptions& form, const Inputs& inputs) {
  const bool intercept = inputs[form.intercept];
  const Fields withIntercept = {{"intercept", true}};
  if (!intercept && !inputs[form.center]) {
    report.warn(
        "With no intercept and no means subtracted, the curve is near the ratio of the outcome’s "
        "mean to the regressor’s, not a slope. Turn one of the two on.",
        "Add the intercept", withIntercept);
  } else if (!intercept && inputs.has(form.covariates)) {
    report.warn(
        "With no intercept the covariates are partialled out beforehand, which distorts the curve "
        "if they are related to the background. With one, they enter each window.",
        "Add the intercept", withIntercept);
  }
  if (!form.twoSamples(inputs)) return;
  if (inputs[form.matchedErrors]) {
    report.warn(
        "The standard errors come from the matched sample, as in the paper. They leave out part of "
        "the noise, so the intervals can be far too narrow.",
        "Use errors from both samples", {{"se", "robust"}});
  }
  const bool matches =
      inputs[form.matchedErrors] || form.uses(inputs, BandwidthRule::CrossValidation);
  if (matches && inputs[form.match] == MatchOn::By && intercept) {
    report.warn(
        "An outcome matched on background alone is fitted perfectly by the varying intercept, so "
        "the matched sample says nothing of the slope. Match on the instruments too.",
        "Match on the instruments too", {{"match", "all"}});
  }
}

}  // namespace

std::string placesWhere(const FittedCurve& curve,
                        const std::function<bool(const CurvePoint&)>& passes,
                        const char* everywhere) {
  const std::vector<CurvePoint>& points = curve.points;
  const auto count = std::count_if(points.begin(), points.end(), passes);
  if (count == 0) return {};
  if (count == std::ssize(points) && count > 1) return everywhere;
  if (curve.isSurface()) return fmt::format("at {} of {} points", count, points.size());
  std::vector<std::string> runs;
  for (auto first = std::find_if(points.begin(), points.end(), passes); first != points.end();) {
    const auto last = std::find_if_not(first, points.end(), passes);
    runs.push_back(formatNumber(first->at[0], Format::exact()));
    if (last - first > 1) runs.back() += " to " + formatNumber(last[-1].at[0], Format::exact());
    first = std::find_if(last, points.end(), passes);
  }
  return "at " + listed(runs, "and", 6);
}

void addCurveWarnings(Report& report, const std::vector<FittedCurve>& curves,
                      const CurveOptions& form, const Inputs& inputs) {
  for (const FittedCurve& curve : curves) {
    const std::string lead = curves.size() > 1 ? curve.label + ": " : "";
    const std::vector<std::string>& ofData = curve.samples().warnings;
    report.warnings.insert(report.warnings.end(), ofData.begin(), ofData.end());
    warnOfWindows(report, curve, lead, adviceFor(form, inputs));
    warnOfSmoothing(report, curve, lead);
    warnOfEmptyCells(report, curve, lead);
  }
  warnOfModel(report, form, inputs);
}

}  // namespace kinscope
