#include <algorithm>
#include <cmath>
#include <set>

#include "core/disclosure/censor.h"
#include "core/disclosure/marks.h"
#include "core/report/declarations.h"
#include "core/report/figure_layers.h"

namespace kinscope {
namespace {

// Where along one axis a panel's marks were kept and lost.
class AxisUse {
 public:
  void addKept(const std::vector<double>& places, bool personal) {
    for (const double place : places) {
      if (!std::isfinite(place)) continue;
      low_ = std::min(low_, place);
      high_ = std::max(high_, place);
    }
    note(personal ? common_ : impersonal_, places);
  }
  void addLost(const std::vector<double>& places, bool withLabel) {
    note(withLabel ? secret_ : common_, places);
  }
  void reachAsFarAs(const AxisUse& other) {
    low_ = std::min(low_, other.low_);
    high_ = std::max(high_, other.high_);
  }

  void censor(Axis& axis) const {
    for (std::size_t i = 0; i < axis.categories.size(); ++i) {
      const auto place = static_cast<double>(i);
      if (common_.contains(place) || (impersonal_.contains(place) && !secret_.contains(place)))
        continue;
      if (axis.categories[i] != " ") axis.categories[i] = "×";
    }
    if (axis.hidden || !axis.categories.empty()) return;
    axis.min = safeEnd(axis.min, -1, axis.logarithmic);
    axis.max = safeEnd(axis.max, 1, axis.logarithmic);
  }

 private:
  static void note(std::set<double>& categories, const std::vector<double>& places) {
    if (!places.empty() && std::isfinite(places[0])) categories.insert(std::round(places[0]));
  }

  // A given end may be somebody's value. It becomes a round number beside the marks that are left,
  // or else follows them.
  std::optional<double> safeEnd(std::optional<double> end, double outwards,
                                bool logarithmic) const {
    if (!end || *end == 0 || std::abs(*end) == 1 || *end == 100) return end;
    const double span = high_ - low_, beyond = outwards > 0 ? *end - high_ : low_ - *end;
    if (!(span > 0) || beyond > span / 4) return std::nullopt;
    const double reach = logarithmic ? *end : std::min(span / 2, std::abs(*end));
    const double step = std::pow(10.0, std::floor(std::log10(reach)));
    return outwards * step * std::ceil(outwards * *end / step);
  }

  double low_ = kInfinity, high_ = -kInfinity;
  std::set<double> common_, impersonal_, secret_;  // categories, by the marks on them
};

class PanelCensor {
 public:
  PanelCensor(const Basis& figure, Judge& judge, Finding& finding)
      : figure_(figure), judge_(judge), finding_(finding) {}

  // Returns whether the panel stays.
  bool censorLayers(Panel& panel) {
    std::vector<Layer> left;
    for (Layer& layer : panel.layers) {
      if (censorLayer(layer)) left.push_back(std::move(layer));
    }
    panel.layers = std::move(left);
    return showsPeople_ || !lostAny_;
  }

  AxisUse x, y;
  bool lostScaleEnd = false;

 private:
  Basis basisAt(Layer& layer, std::size_t i, std::size_t count) const {
    const Bases& bases = basesOf(layer);
    if (bases.size() == count || bases.size() == 1)
      return weakest(figure_, bases[std::min(i, bases.size() - 1)]);
    const Rule* rule = std::get_if<Rule>(&layer);
    if (rule != nullptr && rule->value == 0) return Basis::impersonal();
    return bases.empty() ? figure_ : Basis();
  }

  bool censorLayer(Layer& layer) {
    const std::vector<Mark> marks = marksOf(layer);
    const bool counts = showsCounts(layer);
    const Bars* bars = std::get_if<Bars>(&layer);
    const bool isData =
        !std::holds_alternative<Rule>(layer) && !std::holds_alternative<Shade>(layer);
    std::vector<bool> kept(marks.size());
    for (std::size_t i = 0; i < marks.size(); ++i) {
      const Basis basis = basisAt(layer, i, marks.size());
      kept[i] = judge_.admitsNumber(marks[i].value, counts, basis, finding_);
      // A bar that stands on a withheld one would show its length.
      if (bars != nullptr && !bars->base.empty() && lostBars_.contains(bars->position[i])) {
        kept[i] = false;
      }
      if (basis.people == 0 && !std::holds_alternative<HeatMap>(layer)) kept[i] = false;
      if (basis.people == 0) continue;
      if (kept[i]) {
        const bool personal = basis.kind != Basis::Kind::Impersonal && isData;
        x.addKept(marks[i].x, personal);
        y.addKept(marks[i].y, personal);
        showsPeople_ = showsPeople_ || personal;
      } else {
        lose(layer, marks[i], basis);
        if (bars != nullptr) lostBars_.insert(bars->position[i]);
      }
    }
    if (std::ranges::count(kept, false) == 0) return true;
    keepMarks(layer, kept);
    return std::ranges::count(kept, true) > 0;
  }

  void lose(const Layer& layer, const Mark& mark, const Basis& basis) {
    lostAny_ = true;
    const bool secretLabel = hidesLabel(judge_.objectionTo(basis));
    x.addLost(mark.x, secretLabel);
    y.addLost(mark.y, secretLabel);
    visitIfTaken(layer, [&](const ColorScaled auto& map) {
      lostScaleEnd = lostScaleEnd ||
                     (map.range && (mark.value == map.range->low || mark.value == map.range->high));
    });
  }

  const Basis& figure_;
  Judge& judge_;
  Finding& finding_;
  std::set<double> lostBars_;
  bool showsPeople_ = false, lostAny_ = false;
};

}  // namespace

void censor(Figure& figure, Judge& judge, Finding& finding) {
  if (figure.basis.declared() && judge.objectionTo(figure.basis)) {
    finding.gone = !judge.admits(figure.basis, finding);
    return;
  }
  std::vector<Panel> left;
  std::vector<PanelCensor> censors;
  for (Panel& panel : figure.panels) {
    PanelCensor own(figure.basis, judge, finding);
    if (!own.censorLayers(panel)) continue;
    left.push_back(std::move(panel));
    censors.push_back(std::move(own));
  }
  // With one column, the last panel has the title of the axis that they share.
  if (!left.empty() && figure.columns == 1 && left.back().x.title.empty()) {
    left.back().x.title = figure.panels.back().x.title;
  }
  finding.gone = left.empty();
  figure.panels = std::move(left);
  if (figure.basis.kind == Basis::Kind::Impersonal && finding.withheld.empty()) return;
  for (std::size_t p = 0; p < censors.size(); ++p) {
    AxisUse x = censors[p].x, y = censors[p].y;
    for (std::size_t other = 0; other < censors.size(); ++other) {
      if (figure.columns == 1) x.reachAsFarAs(censors[other].x);
      if (figure.panels[other].y.max == figure.panels[p].y.max) y.reachAsFarAs(censors[other].y);
    }
    x.censor(figure.panels[p].x);
    y.censor(figure.panels[p].y);
  }
  if (std::ranges::any_of(censors, &PanelCensor::lostScaleEnd)) shareColorRange(figure);
}

}  // namespace kinscope
