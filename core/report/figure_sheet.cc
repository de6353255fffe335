#include "core/report/figure_sheet.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/base/text.h"
#include "core/report/figure_layers.h"

namespace kinscope {
namespace {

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
  double rowHeight = 0;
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
    rowHeight = std::max(rowHeight, heightOnSheet(sheet.parts.back(), sheet.columns));
    if (sheet.parts.size() % sheet.columns == 0 || sheet.parts.size() == figures.size()) {
      sheet.aspect += std::exchange(rowHeight, 0);
    }
  }
  return sheet;
}

std::string partLetter(std::size_t position) { return {static_cast<char>('a' + position)}; }

double heightOnSheet(const SheetPart& part, int columns) {
  // The title, the axis and the legend do not shrink with the part, and take more lines.
  constexpr double kTitle = 0.03, kText = 0.36;
  return kTitle + part.aspect / columns + kText * (1 - 1.0 / columns);
}

}  // namespace kinscope
