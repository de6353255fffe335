#include "core/analyses/pedigree/surname_report.h"

namespace kinscope::pedigree {
namespace {

std::vector<double> sizesOf(const SurnameStudy& study) {
  std::vector<double> sizes;
  sizes.reserve(study.variances.bySize.size());
  for (const surnames::SizeVariance& each : study.variances.bySize) sizes.push_back(each.size);
  return sizes;
}

Axis sizeAxis() { return {.title = "Men with the surname", .wholeNumbers = true}; }

// The lines, then the observed variances on top of them.
Panel variancePanel(const SurnameStudy& study, std::vector<Line> lines) {
  Panel panel{.x = sizeAxis(), .y = {.title = "Variance of mean " + study.outcome, .min = 0}};
  for (Line& line : lines) {
    line.x = sizesOf(study);
    panel.layers.emplace_back(std::move(line));
  }
  Points observed{.label = "Observed", .x = sizesOf(study), .color = Color::Ink};
  for (const surnames::SizeVariance& each : study.variances.bySize) {
    const Interval interval = each.interval(study.level);
    observed.bases.push_back(basisOf(each));
    observed.y.push_back(each.variance);
    observed.low.push_back(interval.low);
    observed.high.push_back(interval.high);
  }
  panel.layers.emplace_back(std::move(observed));
  return panel;
}

}  // namespace

Figure varianceFigure(const SurnameStudy& study) {
  std::vector<Line> lines = {{.label = "Fitted", .y = study.predicted(study.solution())}};
  if (study.withoutLatent) {
    lines.push_back({.label = "Without a latent factor",
                     .y = study.predicted(study.withoutLatent),
                     .color = Color::Orange,
                     .stroke = Stroke::Dashed});
  }
  if (study.truth) {
    lines.push_back(
        {.label = "True", .y = study.predicted(study.truth), .color = Color::Green, .thin = true});
  }
  Line unrelated{.label = "If unrelated", .color = Color::Grey, .stroke = Stroke::Dotted};
  for (const double size : sizesOf(study))
    unrelated.y.push_back(study.variances.outcomeVariance / size);
  lines.push_back(std::move(unrelated));
  return {.name = "variances",
          .title = "Variance of the surnames’ means, by size",
          .caption =
              "The more relatives resemble each other, the more slowly it falls. Sizes with "
              "ten or more surnames have a " +
              percentText(study.level) + " interval.",
          .panels = {variancePanel(study, std::move(lines))},
          .aspect = 0.55};
}

Figure validationFigure(const SurnameStudy& study) {
  std::vector<Line> lines;
  lines.reserve(study.others.size() + 1);
  for (const OtherFit& other : study.others) {
    lines.push_back({.label = other.label,
                     .y = study.predicted(other.model),
                     .color = seriesColor(lines.size())});
  }
  lines.push_back({.label = "Father’s outcome alone",
                   .y = study.predicted(directEffectAlone(study.others.front().model)),
                   .color = seriesColor(lines.size()),
                   .stroke = Stroke::Dashed});
  return {.name = "validation",
          .title = "Variances predicted by a fit to other data",
          .caption =
              "Nothing here is fitted to the surnames. The dashed line keeps the father-son "
              "correlation, but has no latent factor and nothing that brothers share.",
          .panels = {variancePanel(study, std::move(lines))},
          .aspect = 0.55};
}

Figure probabilityFigure(const SurnameStudy& study) {
  constexpr std::size_t kMostDegrees = 6;
  Panel panel{.x = sizeAxis(), .y = {.title = "Probability", .min = 0, .max = 1}};
  std::vector<double> base(study.variances.bySize.size());
  for (std::size_t k = 0; k < std::min(study.probabilities.front().size(), kMostDegrees); ++k) {
    Bars bars{.label = degreeName(static_cast<int>(k) + 1),
              .position = sizesOf(study),
              .base = base,
              .color = seriesColor(k)};
    for (std::size_t i = 0; i < base.size(); ++i) {
      bars.length.push_back(study.probabilities[study.variances.bySize[i].size][k]);
      base[i] += bars.length.back();
    }
    panel.layers.emplace_back(std::move(bars));
  }
  return {.name = "probabilities",
          .title = "How two men with one surname are related",
          .caption = "What is left up to 1 are more distant relatives.",
          .panels = {std::move(panel)},
          .aspect = 0.5};
}

}  // namespace kinscope::pedigree
