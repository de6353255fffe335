#include <fmt/core.h>

#include <algorithm>

#include "core/analyses/mobility/curve_report.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

std::string leftOutNote(const FittedCurve& curve) {
  std::vector<FactorLevel> levels;
  for (const CurvePoint& point : curve.points) {
    for (const FactorLevel& level : point.leftOut) {
      if (std::find(levels.begin(), levels.end(), level) == levels.end()) levels.push_back(level);
    }
  }
  if (levels.empty()) return {};
  std::vector<std::string> items;
  items.reserve(levels.size());
  for (const FactorLevel& level : levels) {
    items.push_back(inQuotes(curve.samples().levelNames[level.factor][level.level]) + " " +
                    placesWhere(curve, [&](const CurvePoint& point) {
                      return std::count(point.leftOut.begin(), point.leftOut.end(), level) > 0;
                    }));
  }
  if (items.size() > 6) {
    items[5] = counted(items.size() - 5, "more category", "more categories");
    items.resize(6);
  }
  return fmt::format(
      "A category is left out of a window, in both samples, where either has too few distinct "
      "values of {} for it: {}.",
      inQuotes(curve.samples().by[0].key), join(items, "; "));
}

std::string bandwidthNote(const FittedCurve& curve, const CurveOptions& form,
                          const Inputs& inputs) {
  if (curve.isAutomatic()) return "automatic, wider where rows are few or instruments weak";
  const auto text = [&](const ByPoint& h) {
    return formatNumber(h[0]) + (curve.isSurface() ? " by " + formatNumber(h[1]) : "");
  };
  const std::vector<std::string>& names = curve.samples().dataNames;
  std::string note = text(curve.bandwidths.regressors);
  if (text(curve.bandwidths.outcome) != note) {
    note = fmt::format("{} in {} and {} in {}", text(curve.bandwidths.outcome),
                       inQuotes(names.front()), note, inQuotes(names.back()));
  }
  if (form.uses(inputs, BandwidthRule::ImputedValidation)) {
    return note + ", by cross-validation with imputed regressors";
  }
  if (curve.validation != nullptr) {
    return note + ", by cross-validation, which smooths too much if the regressors are noisy";
  }
  // Laying out new text would take a third of each frame of a drag.
  if (!form.uses(inputs, BandwidthRule::RuleOfThumb))
    return curve.isSurface() ? note : "as set; see the overview";
  note += ", by the rule of thumb";
  for (const std::vector<BySpread>& spreads : curve.prepared->spreads) {
    for (const BySpread& spread : spreads) {
      if (ruleBandwidth(spread, inputs[form.kernel]) == spread.rule) continue;
      return note + ", widened so that each window reaches the neighbouring values";
    }
  }
  return note;
}

std::string errorsNote(const FittedCurve& curve) {
  const CurveSamples& samples = curve.samples();
  const auto any = [&](bool (Sampling::*holds)() const) {
    return std::ranges::any_of(samples.data,
                               [&](const CurveData& data) { return (data.sampling.*holds)(); });
  };
  const bool corrected = curve.points.front().corrected;
  const char* how = corrected ? "and adjusted for leverage" : "with no small-sample factor";
  if (any(&Sampling::isResampled)) how = "with the points and bandwidths held fixed";
  const char* intervals =
      any(&Sampling::isSurvey) ? "use t with the design’s degrees of freedom" : "are normal";
  if (corrected) intervals = "use t with each window’s degrees of freedom";
  return fmt::format(
      "{}Standard errors are {}, {}. Intervals {}. Neither allows for the bias of smoothing.{}",
      corrected && samples.instrumented
          ? "Estimates are corrected for the bias of many instruments. "
          : "",
      errorWordsOf(samples.rows, samples.dataNames), how, intervals,
      curve.isAutomatic() ? ""
                          : " Without the automatic bandwidth’s corrections, the intervals can be "
                            "too narrow at the ends of the curve.");
}

}  // namespace

void addCurveNotes(Report& report, const std::vector<FittedCurve>& curves, const CurveOptions& form,
                   const Inputs& inputs) {
  std::vector<std::string>& notes = report.notes;
  std::vector<std::string> bandwidths;
  for (const FittedCurve& curve : curves) {
    notes.insert(notes.end(), curve.samples().notes.begin(), curve.samples().notes.end());
    if (const std::string note = leftOutNote(curve); !note.empty()) {
      notes.push_back(curves.size() > 1 ? curve.label + ": " + note : note);
    }
    const std::string note = report.mention(bandwidthNote(curve, form, inputs));
    if (bandwidths.empty() || note != bandwidths.back()) bandwidths.push_back(note);
  }
  const bool intercept = inputs[form.intercept];
  notes.push_back(fmt::format(
      "{}, {} intercept. Kernel: {}. Bandwidth: {}.",
      curves.front().samples().instrumented
          ? form.estimator.label(inputs)
          : "With no instruments the regressors stand for themselves, and measurement error is "
            "not corrected. Local least squares",
      intercept ? "with a varying" : "with no", form.kernel.label(inputs), join(bandwidths, "; ")));
  if (intercept) {
    notes.push_back(fmt::format("The constant estimate controls for {}{}.",
                                curves.front().isSurface()
                                    ? "both background variables"
                                    : inQuotes(curves.front().samples().by[0].key),
                                inputs.has(form.covariates) ? " and the covariates" : ""));
  }
  if (inputs.has(form.covariates)) {
    notes.emplace_back(
        intercept
            ? "The covariates are controls in each window, and the intercept is at their means."
            : "The covariates are partialled out of the outcome and the regressors, each in "
              "its own sample. The errors take that step as known.");
  }
  if (inputs[form.center]) {
    notes.emplace_back("The outcome and the regressors are deviations from their means.");
  }
  const std::string errors = errorsNote(curves.front());
  notes.push_back(errors);
  for (const FittedCurve& curve : curves) {
    if (const std::string own = errorsNote(curve); own != errors)
      notes.push_back(curve.label + ": " + own);
  }
  if (inputs[form.bootstrap] == 0) return;
  notes.push_back(fmt::format(
      "The uniform band and the test of a flat curve come from {} multiplier bootstrap draws with "
      "the seed {}.",
      withCommas(inputs[form.bootstrap]), inputs[form.seed]));
}

}  // namespace kinscope
