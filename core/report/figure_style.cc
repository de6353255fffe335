#include "core/report/figure_style.h"

#include <algorithm>

#include "core/report/figure_contents.h"
#include "core/report/figure_layers.h"

namespace kinscope {
namespace {

template <typename Style>
Style styleNamed(const std::map<std::string, Style>& styles, const std::string& name) {
  const auto found = styles.find(name);
  return found != styles.end() ? found->second : Style();
}

void restyle(Axis& axis, const FigureStyle::AxisStyle& style) {
  if (style.title) axis.title = *style.title;
  if (style.min) axis.min = style.min;
  if (style.max) axis.max = style.max;
}

// A figure never loses all of its panels.
std::vector<bool> shownPanels(const Figure& figure, const FigureStyle& style) {
  std::vector<bool> shown;
  for (const std::string& name : panelNames(figure)) {
    shown.push_back(!styleNamed(style.panels, name).hidden);
  }
  for (const PanelGroup& group : panelGroups(figure)) {
    const auto first = shown.begin() + static_cast<std::ptrdiff_t>(group.first);
    const auto end = first + std::ssize(group.panels);
    if (std::find(first, end, true) == end) std::fill(first, end, true);
  }
  return shown;
}

// The panels that remain keep about their shape.
double aspectShowing(const Figure& figure, const std::vector<bool>& shown) {
  constexpr double kAxisAndLegend = 0.15, kLowest = 0.3, kHighestWidened = 0.75;
  const auto count = static_cast<int>(std::count(shown.begin(), shown.end(), true));
  if (count == std::ssize(shown) || !figure.parts.empty()) return figure.aspect;
  const PanelGroup group = panelGroups(figure).front();
  if (!group.stacked()) {
    const int columns = std::min(count, group.part.columns);
    const int rows = (count + columns - 1) / columns;
    return std::min(figure.aspect * rows / group.rows() * group.part.columns / columns,
                    std::max(figure.aspect, kHighestWidened));
  }
  double all = 0, kept = 0;
  for (std::size_t i = 0; i < shown.size(); ++i) {
    all += figure.panels[i].weight;
    if (shown[i]) kept += figure.panels[i].weight;
  }
  return std::max(kAxisAndLegend + (figure.aspect - kAxisAndLegend) * kept / all, kLowest);
}

// Every panel of a stack gets the axis that they share, so that any of them can be the last.
void shareStackedAxes(Figure& figure) {
  for (const PanelGroup& group : panelGroups(figure)) {
    if (!group.stacked()) continue;
    Axis shared = group.xAxis(0);
    for (const Panel& panel : group.panels) {
      if (panel.x.min) shared.min = panel.x.min;
      if (panel.x.max) shared.max = panel.x.max;
    }
    for (std::size_t i = 0; i < group.panels.size(); ++i) figure.panels[group.first + i].x = shared;
  }
}

void restylePanels(Figure& figure, const FigureStyle& style) {
  const std::vector<std::string> names = panelNames(figure);
  const std::vector<bool> shown = shownPanels(figure, style);
  figure.aspect = aspectShowing(figure, shown);
  shareStackedAxes(figure);
  const std::string firstX = figure.panels.front().x.title, firstY = figure.panels.front().y.title;
  std::vector<Panel> kept;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!shown[i]) continue;
    Panel& panel = kept.emplace_back(std::move(figure.panels[i]));
    if (panel.x.title == firstX) restyle(panel.x, style.x);
    if (panel.y.title == firstY) restyle(panel.y, style.y);
    const FigureStyle::PanelStyle own = styleNamed(style.panels, names[i]);
    if (own.title) panel.title = *own.title;
    restyle(panel.y, own.y);
  }
  figure.panels = std::move(kept);
}

// Dashes and shapes tell apart the plain lines and dots that colour would.
void distinguishInGrey(Figure& figure) {
  const std::map<Color, std::pair<Stroke, Marker>> looks = {
      {Color::Orange, {Stroke::LongDashed, Marker::Square}},
      {Color::Green, {Stroke::DashDotted, Marker::Triangle}},
      {Color::Purple, {Stroke::Dashed, Marker::Diamond}},
      {Color::Sky, {Stroke::Solid, Marker::OpenSquare}},
      {Color::Amber, {Stroke::Dotted, Marker::Ring}}};
  forEachLayer(figure, [&](Line& line) {
    if (line.stroke == Stroke::Solid && looks.contains(line.color))
      line.stroke = looks.at(line.color).first;
  });
  const std::vector<Series> series = seriesOf(figure);
  forEachLayer(figure, [&](Points& points) {
    if (points.marker != Marker::Dot || !looks.contains(points.color)) return;
    const std::optional<Marker> marker = looks.at(points.color).second;
    if (std::ranges::count(series, marker, &Series::marker) == 0) points.marker = *marker;
  });
}

void restyleSeries(Figure& figure, const FigureStyle& style) {
  for (Panel& panel : figure.panels) {
    std::erase_if(panel.layers, [&](const Layer& layer) {
      bool hidden = false;
      visitIfTaken(layer, [&](const Labelled auto& one) {
        hidden = styleNamed(style.series, one.label).hidden;
      });
      return hidden;
    });
  }
  forEachLayer(figure, [&](Labelled auto& layer) {
    const FigureStyle::SeriesStyle own = styleNamed(style.series, layer.label);
    layer.label = own.label.value_or(layer.label);
    layer.color = own.color.value_or(layer.color);
    if constexpr (requires { layer.marker; }) layer.marker = own.marker.value_or(layer.marker);
    if constexpr (requires { layer.stroke; }) layer.stroke = own.stroke.value_or(layer.stroke);
  });
  forEachLayer(figure, [&](Regions& map) {
    map.missingLabel = styleNamed(style.series, map.missingLabel).label.value_or(map.missingLabel);
  });
}

}  // namespace

double FigureStyle::heightCmOf(const Figure& figure) const {
  return heightCm.value_or(widthCm * aspectShowing(figure, shownPanels(figure, *this)));
}

Figure styled(Figure figure, const FigureStyle& style) {
  if (figure.panels.empty()) return figure;
  restylePanels(figure, style);
  if (style.greyscale) distinguishInGrey(figure);
  restyleSeries(figure, style);
  return figure;
}

}  // namespace kinscope
