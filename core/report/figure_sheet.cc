#include "core/report/figure_sheet.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/text.h"
#include "core/report/figure_layers.h"

namespace kinscope {
namespace {

// Lengths are in ems of the usual font, on a sheet of the usual width.
constexpr double kSheetEms = 50, kLetterEms = 0.48, kLineEms = 1.35, kAxisEms = 3.5, kKeyEms = 3.7;

double legendEms(const PanelGroup& group, double width) {
  if (group.part.legend != LegendPlace::Below && group.part.legend != LegendPlace::Above) return 0;
  std::set<std::string> seen = {""};
  double lines = 0, used = width;
  forEachLayer(group, [&]<Labelled Kind>(const Kind& layer) {
    if (ColorScaled<Kind> || !seen.insert(layer.label).second) return;
    const double length = kKeyEms + kLetterEms * static_cast<double>(layer.label.size());
    used += length;
    if (used <= width) return;
    ++lines;
    used = length;
  });
  return kLineEms * lines;
}

// The panels shrink with the part, if less than its width does. Its text only takes more lines.
double partHeight(const PanelGroup& group, int columns) {
  const double width = kSheetEms / columns;
  const double axes = kAxisEms * (group.stacked() ? 1 : group.rows());
  const double alone = group.part.aspect * kSheetEms - axes - legendEms(group, kSheetEms);
  const auto categories =
      static_cast<double>(std::min<std::size_t>(group.panels.front().y.categories.size(), 40));
  const double panels =
      std::max({alone * std::pow(columns, -0.6), (categories + 1) * kLineEms * group.rows(), 8.0});
  const auto letters =
      static_cast<double>(group.part.title.size() + (group.part.simulated ? 30 : 0));
  return panels + axes + legendEms(group, width) +
         kLineEms * (1 + std::ceil(kLetterEms * letters / width));
}

// Figures with the same caption share one: "(a, b) ...".
std::string sheetCaption(const std::vector<SheetFigure>& figures) {
  std::vector<std::string> captions, sentences;
  for (const SheetFigure& one : figures) captions.push_back(one.figure.caption);
  for (const SheetFigure& one : figures) {
    std::vector<std::string> letters;
    for (std::size_t i = 0; i < captions.size(); ++i) {
      if (captions[i].empty() || captions[i] != one.figure.caption) continue;
      letters.push_back(partLetter(i));
      captions[i].clear();
    }
    if (!letters.empty())
      sentences.push_back(fmt::format("({}) {}", join(letters, ", "), one.figure.caption));
  }
  return join(sentences, " ");
}

}  // namespace

Figure sheetOf(const std::vector<SheetFigure>& figures, int columns) {
  Figure sheet{.caption = sheetCaption(figures),
               .columns = std::min(columns, static_cast<int>(figures.size())),
               .aspect = 0};
  for (const SheetFigure& one : figures) {
    const std::size_t position = sheet.parts.size();
    FigureStyle style = one.style;
    style.greyscale = false;  // the sheet's own style decides
    Figure figure = styled(one.figure, style);
    // The options that these would set are another analysis's.
    forEachLayer(figure, [](Pickable auto& layer) { layer.pick = {}; });
    forEachLayer(figure, [](Rule& rule) { rule.drag.reset(); });
    for (Panel& panel : figure.panels) sheet.panels.emplace_back(std::move(panel)).part = position;
    sheet.parts.push_back(
        {fmt::format("({}){}{}", partLetter(position), one.title.empty() ? "" : " ", one.title),
         figure.columns, style.legend, figure.aspect, figure.simulated});
    sheet.simulated = sheet.simulated || figure.simulated;
  }
  const std::vector<PanelGroup> groups = panelGroups(sheet);
  for (const double height : sheetRowHeights(groups, sheet.columns)) sheet.aspect += height;
  return sheet;
}

std::string partLetter(std::size_t position) { return {static_cast<char>('a' + position)}; }

std::vector<double> sheetRowHeights(std::span<const PanelGroup> groups, int columns) {
  std::vector<double> heights((groups.size() + columns - 1) / columns);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    heights[i / columns] =
        std::max(heights[i / columns], partHeight(groups[i], columns) / kSheetEms);
  }
  return heights;
}

}  // namespace kinscope
