#include "core/disclosure/marks.h"

#include <algorithm>
#include <cmath>

#include "core/base/overloaded.h"
#include "core/report/figure_layers.h"

namespace kinscope {
namespace {

template <typename MarkAt>
std::vector<Mark> marksUpTo(std::size_t count, const MarkAt& markAt) {
  std::vector<Mark> marks;
  for (std::size_t i = 0; i < count; ++i) marks.push_back(markAt(i));
  return marks;
}

Mark turned(Direction direction, Mark mark) {
  if (direction == Direction::Horizontal) std::swap(mark.x, mark.y);
  return mark;
}

// Of each list that has an item for every mark.
template <typename... Lists>
void keepItems(const std::vector<bool>& kept, Lists&... lists) {
  const auto keep = [&](auto& list) {
    if (list.size() != kept.size()) return;
    std::size_t i = 0;
    std::remove_reference_t<decltype(list)> left;
    for (auto& item : list) {
      if (kept[i++]) left.push_back(std::move(item));
    }
    list = std::move(left);
  };
  (keep(lists), ...);
}

// One empty point stands for each run of lost ones, at the place of the point before it.
template <typename... Lists>
void leaveGaps(const std::vector<bool>& kept, Bases& bases, std::vector<double>& x, Lists&... ys) {
  std::vector<bool> stays = kept;
  const std::size_t last = kept.rend() - std::find(kept.rbegin(), kept.rend(), true);
  for (std::size_t i = 1; i < last; ++i) {
    if (kept[i] || !kept[i - 1]) continue;
    stays[i] = true;
    x[i] = x[i - 1];
    ((ys[i] = kMissing), ...);
    if (bases.size() == kept.size()) bases[i] = Basis::impersonal();
  }
  keepItems(stays, bases, x, ys...);
}

template <typename Colored>
void blankValues(Colored& layer, const std::vector<bool>& kept) {
  for (std::size_t i = 0; i < kept.size(); ++i) {
    if (kept[i]) continue;
    layer.values[i] = kMissing;
    if (layer.bases.size() == kept.size()) layer.bases[i] = Basis::impersonal();
  }
}

// The outer rows and columns of a grid over numbers would tell how far the data reach.
void trimEmptyEdges(HeatMap& map) {
  const std::size_t width = map.x.size();
  std::size_t left = width, right = 0, bottom = map.y.size(), top = 0;
  for (std::size_t k = 0; k < map.values.size(); ++k) {
    if (isMissing(map.values[k]) || (k < map.bases.size() && map.bases[k].people == 0)) continue;
    left = std::min(left, k % width);
    right = std::max(right, k % width);
    bottom = std::min(bottom, k / width);
    top = std::max(top, k / width);
  }
  std::vector<bool> columns(width), rows(map.y.size()), cells(map.values.size());
  for (std::size_t k = 0; k < cells.size(); ++k) {
    columns[k % width] = left <= k % width && k % width <= right;
    rows[k / width] = bottom <= k / width && k / width <= top;
    cells[k] = columns[k % width] && rows[k / width];
  }
  keepItems(columns, map.x);
  keepItems(rows, map.y);
  keepItems(cells, map.values, map.bases);
}

}  // namespace

std::vector<Mark> marksOf(const Layer& layer) {
  return std::visit(
      Overloaded{
          [](const Line& line) {
            return marksUpTo(line.x.size(), [&](std::size_t i) {
              return Mark{{line.x[i]}, {line.y[i]}, line.y[i]};
            });
          },
          [](const Band& band) {
            return marksUpTo(band.x.size(), [&](std::size_t i) {
              return Mark{{band.x[i]}, {band.low[i], band.high[i]}, band.high[i]};
            });
          },
          [](const Points& points) {
            return marksUpTo(points.x.size(), [&](std::size_t i) {
              Mark mark{{points.x[i]}, {points.y[i]}, points.y[i]};
              std::vector<double>& along =
                  points.intervals == Direction::Vertical ? mark.y : mark.x;
              along.insert(along.end(), {itemOr(points.low, i), itemOr(points.high, i)});
              return mark;
            });
          },
          [](const Bars& bars) {
            return marksUpTo(bars.position.size(), [&](std::size_t i) {
              const double base = itemOr(bars.base, i, 0), at = bars.position[i];
              return turned(bars.direction, {{at, at - bars.width / 2, at + bars.width / 2},
                                             {base + bars.length[i], base},
                                             bars.length[i]});
            });
          },
          [](const Rule& rule) {
            return std::vector{turned(rule.direction, {{rule.value}, {}})};
          },
          [](const Shade& shade) {
            return std::vector{Mark{{shade.from, shade.to}, {}}};
          },
          [](const HeatMap& map) {
            return marksUpTo(map.values.size(), [&](std::size_t k) {
              return Mark{{map.x[k % map.x.size()]}, {map.y[k / map.x.size()]}, map.values[k]};
            });
          },
          [](const Annotation& text) {
            return std::vector{Mark{{text.x}, {text.y}}};
          },
          [](const Regions& map) {
            return marksUpTo(map.values.size(),
                             [&](std::size_t k) { return Mark{.value = map.values[k]}; });
          }},
      layer);
}

bool showsCounts(const Layer& layer) {
  const Bases& bases = std::visit([](const auto& one) -> const Bases& { return one.bases; }, layer);
  const bool fills = std::holds_alternative<Bars>(layer) || std::holds_alternative<HeatMap>(layer);
  const std::vector<Mark> marks = marksOf(layer);
  if (bases.size() != marks.size()) return false;
  bool any = false;
  for (std::size_t i = 0; i < marks.size(); ++i) {
    const double value = marks[i].value;
    if (isMissing(value)) continue;
    const bool atLeastPeople = value >= bases[i].people && value == std::floor(value);
    if (fills ? !atLeastPeople : value != bases[i].people) return false;
    any = true;
  }
  return any;
}

void keepMarks(Layer& layer, const std::vector<bool>& kept) {
  std::visit(
      Overloaded{
          [&](Line& line) { leaveGaps(kept, line.bases, line.x, line.y); },
          [&](Band& band) { leaveGaps(kept, band.bases, band.x, band.low, band.high); },
          [&](Points& points) {
            keepItems(kept, points.x, points.y, points.low, points.high, points.names,
                      points.pick.keys, points.bases);
          },
          [&](Bars& bars) { keepItems(kept, bars.position, bars.length, bars.base, bars.bases); },
          [&](HeatMap& map) {
            blankValues(map, kept);
            trimEmptyEdges(map);
          },
          [&](Regions& map) {
            for (std::size_t i = 0; i < kept.size(); ++i) {
              if (!kept[i] && i < map.names.size()) map.names[i].clear();
            }
            blankValues(map, kept);
            map.missingLabel += ", or withheld";
          },
          [](auto& /*oneMark*/) {}},
      layer);
}

}  // namespace kinscope
