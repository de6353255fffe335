#include <algorithm>
#include <cmath>

#include "core/base/overloaded.h"
#include "core/disclosure/gate.h"
#include "core/disclosure/marks.h"
#include "core/disclosure/prose.h"
#include "core/stats/estimates.h"

namespace kinscope {
namespace {

class Rounder {
 public:
  explicit Rounder(const DisclosureRules& rules) : rules_(rules) {}

  template <typename Item>
  void operator()(std::vector<Item>& items) const {
    for (Item& item : items) (*this)(item);
  }
  template <typename First, typename Second, typename... Rest>
  void operator()(First& first, Second& second, Rest&... rest) const {
    (*this)(first);
    (*this)(second, rest...);
  }

  void operator()(double& number) const { number = rules_.rounded(number); }
  void operator()(std::string& text) const { text = withRoundedNumbers(text, rules_); }
  void operator()(Value& value) const {
    value.number = inFormat(value.number, value.format);
    showNoMoreDigits(value.format);
  }

  void operator()(ReportTable& table) const {
    if (table.microdata) return;
    for (std::vector<Cell>& row : table.rows) {
      for (std::size_t j = 0; j < row.size(); ++j)
        row[j] = inFormat(row[j], table.columns[j].format);
    }
    for (ReportColumn& column : table.columns) showNoMoreDigits(column.format);
  }

  void operator()(ModelSummary& model) const {
    for (ModelSummary::Coefficient& one : model.coefficients) (*this)(one.estimate, one.se, one.p);
    (*this)(model.statistics, model.details);
  }

  void operator()(std::shared_ptr<const Estimates>& estimates) const {
    auto copy = std::make_shared<Estimates>(*estimates);
    copy->influence.clear();
    for (Quantity& quantity : copy->quantities) {
      Estimate& one = quantity.estimate;
      (*this)(one.value, one.se, one.t, one.p, one.interval.low, one.interval.high);
      quantity.people = rules_.roundedCount(quantity.people);
    }
    estimates = std::move(copy);
  }

  void operator()(Figure& figure) const {
    for (Panel& panel : figure.panels) {
      for (Layer& layer : panel.layers) roundLayer(layer, panel);
    }
  }

 private:
  // "41.800" would seem to have five.
  void showNoMoreDigits(Format& format) const {
    constexpr int kExactDigits = 6;
    if (format.style == Format::Style::Automatic &&
        rules_.significantDigits.value_or(kExactDigits) < kExactDigits) {
      format = Format::exact();
    }
  }

  double inFormat(double number, Format format) const {
    if (format.countsPeople) return rules_.roundedCount(number);
    const bool setting = format.style == Format::Style::Exact && number == std::floor(number);
    return setting ? number : rules_.rounded(number);
  }

  // A text that starts with a bracket is an interval or a set.
  Cell inFormat(const Cell& cell, Format format) const {
    if (cell.key().starts_with('[') || cell.key().starts_with('(')) {
      return Cell::keyed(withRoundedNumbers(cell.key(), rules_),
                         withRoundedNumbers(cell.label(), rules_));
    }
    const bool ofThings = format.countsPeople && cell.basis().kind == Basis::Kind::Impersonal;
    if (cell.isText() || cell.empty() || ofThings) return cell;
    return Cell(inFormat(cell.number(), format)).restingOn(cell.basis());
  }

  // Places among categories are no results, and nor are years or ranks along the bottom.
  void roundPlaces(std::vector<double>& places, const Axis& axis, bool bottom) const {
    const auto isWhole = [](double place) { return !(std::abs(place - std::round(place)) > 0); };
    if (axis.hidden || !axis.categories.empty()) return;
    if (!bottom || !std::ranges::all_of(places, isWhole)) (*this)(places);
  }

  void roundLayer(Layer& layer, const Panel& panel) const {
    const bool counts = showsCounts(layer);
    const auto amounts = [&](std::vector<double>& values) {
      for (double& value : values)
        value = counts ? rules_.roundedCount(value) : rules_.rounded(value);
    };
    const auto path = [&](auto& marks) {
      roundPlaces(marks.x, panel.x, true);
      counts ? amounts(marks.y) : roundPlaces(marks.y, panel.y, false);
      (*this)(marks.label);
    };
    std::visit(Overloaded{[&](Line& line) { path(line); },
                          [&](Points& points) {
                            path(points);
                            (*this)(points.low, points.high);
                          },
                          [&](Band& band) {
                            roundPlaces(band.x, panel.x, true);
                            amounts(band.low);
                            amounts(band.high);
                          },
                          [&](Bars& bars) {
                            amounts(bars.length);
                            amounts(bars.base);
                          },
                          [&](Rule& rule) { (*this)(rule.value, rule.label); },
                          [&](Shade& shade) { (*this)(shade.from, shade.to, shade.label); },
                          [&](Annotation& note) {
                            (*this)(note.text);
                            if (panel.x.categories.empty() && !panel.x.hidden) (*this)(note.x);
                            if (panel.y.categories.empty() && !panel.y.hidden) (*this)(note.y);
                          },
                          [&](auto& map) {
                            amounts(map.values);
                            if (map.range) (*this)(map.range->low, map.range->high);
                          }},
               layer);
  }

  const DisclosureRules& rules_;
};

}  // namespace

Report rounded(Report report, const DisclosureRules& rules) {
  if (!rules.significantDigits && !rules.roundCounts) return report;
  const Rounder round(rules);
  round(report.values, report.tables, report.figures, report.models, report.estimates);
  round(report.warnings, report.notes);
  for (Remedy& remedy : report.remedies) round(remedy.warning);
  return report;
}

}  // namespace kinscope
