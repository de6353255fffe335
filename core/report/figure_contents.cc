#include "core/report/figure_contents.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/report/figure_layers.h"

namespace kinscope {

int PanelGroup::rows() const {
  return (static_cast<int>(panels.size()) + part.columns - 1) / part.columns;
}

std::vector<PanelGroup> panelGroups(const Figure& figure) {
  std::vector<PanelGroup> groups;
  const std::span<const Panel> all = figure.panels;
  for (std::size_t first = 0, end = 0; first < all.size(); first = end) {
    while (end < all.size() && all[end].part == all[first].part) ++end;
    SheetPart part = figure.parts.empty()
                         ? SheetPart{.columns = figure.columns, .aspect = figure.aspect}
                         : figure.parts.at(all[first].part);
    part.columns = std::clamp(part.columns, 1, static_cast<int>(end - first));
    groups.push_back({first, all.subspan(first, end - first), std::move(part)});
  }
  return groups;
}

std::vector<std::string> panelNames(const Figure& figure) {
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const Panel& panel : figure.panels) {
    std::string stem = !panel.title.empty() ? panel.title : panel.y.title;
    if (stem.empty()) stem = !panel.x.title.empty() ? panel.x.title : "Panel";
    std::string name = stem;
    for (int copy = 2; !taken.insert(name).second; ++copy)
      name = fmt::format("{} ({})", stem, copy);
    names.push_back(std::move(name));
  }
  return names;
}

std::vector<Series> seriesOf(const Figure& figure) {
  std::vector<Series> all;
  const auto known = [&](const Series& series) -> Series& {
    const auto found = std::ranges::find(all, series.name, &Series::name);
    return found != all.end() ? *found : all.emplace_back(series);
  };
  forEachLayer(figure, [&]<Labelled Kind>(const Kind& layer) {
    if (layer.label.empty()) return;
    Series& series =
        known({layer.label, ColorScaled<Kind> ? Series::Kind::ColorScale : Series::Kind::Marks,
               layer.color});
    if constexpr (requires { layer.marker; }) series.marker = series.marker.value_or(layer.marker);
    if constexpr (requires { layer.stroke; }) series.stroke = series.stroke.value_or(layer.stroke);
  });
  forEachLayer(figure, [&](const Regions& map) {
    if (hasMissingRegions(map)) known({map.missingLabel, Series::Kind::MissingRegions});
  });
  return all;
}

bool hasMissingRegions(const Regions& map) {
  return !std::ranges::all_of(map.values, [](double value) { return std::isfinite(value); });
}

}  // namespace kinscope
