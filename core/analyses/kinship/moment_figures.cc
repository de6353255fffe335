#include <algorithm>

#include "core/analyses/kinship/fit_study.h"
#include "core/kinship/pool_names.h"
#include "core/stats/distributions.h"

// The figures with a line for each kinship.
namespace kinscope::kinship {
namespace {

// Where each row stands on a vertical axis: on a line of its own or, in a long table, side by side
// with the others of its family.
struct KinshipLines {
  static constexpr std::size_t kMostLines = 24;
  static constexpr double kBand = 0.76;  // the share of a line that its rows take

  explicit KinshipLines(const FitStudy& study) {
    const std::vector<MomentTable::Row>& table = study.table.rows;
    const bool many = table.size() > kMostLines;
    grouped = many && !study.linePerRow;
    for (std::size_t row = 0; row < table.size(); ++row) {
      const std::string name = grouped ? familyName(table[row].pool)
                               : many  ? briefName(table[row].pool)
                                       : table[row].kinship.label();
      const std::size_t line =
          (grouped ? std::ranges::find(names, name) : names.end()) - names.begin();
      if (line == names.size()) {
        names.push_back(name);
        rows.emplace_back();
      }
      rows[line].push_back(row);
    }
  }

  // Of the place-th row of a line; -0.5 and 0.5 away are the edges of its slot.
  double position(std::size_t line, double place) const {
    const auto sharing = static_cast<double>(rows[line].size());
    return static_cast<double>(line) + kBand * ((place + 0.5) / sharing - 0.5);
  }

  double aspect() const {
    const auto lines = static_cast<double>(names.size());
    if (grouped) return std::min(1.3, 0.2 + 0.058 * lines);
    return names.size() > kMostLines ? std::min(2.6, 0.4 + 0.02 * lines) : 0.2 + 0.028 * lines;
  }

  bool grouped;
  std::vector<std::string> names;
  std::vector<std::vector<std::size_t>> rows;  // by line
};

// A panel with a value for each row, less its observed correlation if the panel is `centred`.
class KinshipPanel {
 public:
  KinshipPanel(const FitStudy& study, std::string title, bool centred)
      : study_(study), lines_(study), centred_(centred) {
    panel_ = {.x = {.title = std::move(title)},
              .y = {.categories = lines_.names},
              .layers = {Rule{
                  .label = "Zero", .direction = Direction::Vertical, .stroke = Stroke::Dotted}}};
  }

  void addPredictions() {
    constexpr std::array<Marker, 3> kMarkers = {Marker::Ring, Marker::Cross, Marker::OpenSquare};
    constexpr std::array<Stroke, 3> kStrokes = {Stroke::Solid, Stroke::Dashed, Stroke::Dotted};
    const std::vector<const FittedModel*> models = study_.models();
    for (std::size_t i = 0; i < models.size(); ++i) {
      const std::string label = models.size() == 1 ? "Predicted" : study_.titleOf(*models[i]);
      const auto value = [&](std::size_t row) {
        if (!centred_) return models[i]->predicted[row];
        return study_.table.unweighted(row) ? kMissing : models[i]->predicted[row] - observed(row);
      };
      if (lines_.grouped && !centred_) {
        addSteps(
            {.label = label, .color = seriesColor(i), .stroke = kStrokes[i / 2 % kStrokes.size()]},
            value);
      } else {
        addMarkers({.label = label,
                    .color = seriesColor(i),
                    .marker = kMarkers[i % kMarkers.size()],
                    .size = i == 0 && !centred_ ? 1.5 : 1.2},
                   value, false);
      }
    }
  }

  // The rows that pass the test, with their intervals.
  template <typename Test>
  void addObserved(Points points, Test test) {
    addMarkers(
        std::move(points),
        [&](std::size_t row) {
          return test(row) ? observed(row) - (centred_ ? observed(row) : 0) : kMissing;
        },
        true);
  }

  // Completes the caption with what the marks are.
  Figure figure(std::string name, std::string title, std::string caption) {
    if (anyInterval_)
      caption +=
          " The bars are " + percentText(study_.level) + " intervals of the observed correlations.";
    if (lines_.grouped) {
      caption +=
          " Kinships that differ only in sexes or sides share a label, in the table’s order.";
    }
    return {.name = std::move(name),
            .title = std::move(title),
            .caption = std::move(caption),
            .panels = {std::move(panel_)},
            .aspect = lines_.aspect()};
  }

  bool grouped() const { return lines_.grouped; }

 private:
  double observed(std::size_t row) const { return study_.problem().moments[row].observed; }

  // On Fisher's scale, so that it stays within -1 and 1.
  Interval intervalOf(std::size_t row) const {
    const double r = observed(row), se = study_.problem().moments[row].se;
    if (isMissing(se) || std::abs(r) == 1) return {};
    const double reach = tCritical(study_.level, kInfinity) * se / (1 - r * r);
    const double shift = centred_ ? r : 0;
    return {std::tanh(std::atanh(r) - reach) - shift, std::tanh(std::atanh(r) + reach) - shift};
  }

  template <typename Value>
  void addMarkers(Points points, Value value, bool withIntervals) {
    if (lines_.grouped) points.size *= 0.6;
    points.intervals = Direction::Horizontal;
    points.pick.option = "kinship";
    withIntervals = withIntervals &&
                    std::ranges::any_of(study_.problem().moments,
                                        [](const Moment& each) { return !isMissing(each.se); });
    for (std::size_t line = 0; line < lines_.rows.size(); ++line) {
      double place = -1;
      for (const std::size_t row : lines_.rows[line]) {
        ++place;
        if (isMissing(value(row))) continue;
        const MomentTable::Row& given = study_.table.rows[row];
        points.x.push_back(value(row));
        points.y.push_back(lines_.position(line, place));
        points.names.push_back(given.kinship.label());
        points.pick.keys.push_back(given.kinship.key());
        points.bases.push_back(given.basis);
        if (!withIntervals) continue;
        const Interval interval = intervalOf(row);
        points.low.push_back(interval.low);
        points.high.push_back(interval.high);
        anyInterval_ = true;
      }
    }
    if (!points.x.empty()) panel_.layers.emplace_back(std::move(points));
  }

  // Markers would bury each other, so a line steps down through each family's rows.
  template <typename Value>
  void addSteps(Line steps, Value value) {
    const auto add = [&](double x, double y, const Basis& basis) {
      steps.x.push_back(x);
      steps.y.push_back(y);
      steps.bases.push_back(basis);
    };
    for (std::size_t line = 0; line < lines_.rows.size(); ++line) {
      double place = 0;
      for (const std::size_t row : lines_.rows[line]) {
        for (const double edge : {-0.5, 0.5}) {
          add(value(row), lines_.position(line, place + edge), study_.table.rows[row].basis);
        }
        ++place;
      }
      add(kMissing, kMissing, Basis::impersonal());
    }
    if (!std::ranges::all_of(steps.x, isMissing)) panel_.layers.emplace_back(std::move(steps));
  }

  const FitStudy& study_;
  KinshipLines lines_;
  bool centred_;
  Panel panel_;
  bool anyInterval_ = false;
};

}  // namespace

Figure momentFitFigure(const FitStudy& study) {
  const MomentTable& table = study.table;
  KinshipPanel panel(study, "Correlation", false);
  panel.addPredictions();
  panel.addObserved({.label = "Observed", .color = Color::Ink, .size = 0.85},
                    [&](std::size_t row) { return table.problem.moments[row].fitted(); });
  panel.addObserved(
      {.label = "Observed, held out", .color = Color::Grey, .marker = Marker::Triangle},
      [&](std::size_t row) { return table.rows[row].heldOut; });
  panel.addObserved({.label = "Observed, weight 0",
                     .color = Color::Grey,
                     .marker = Marker::Diamond,
                     .size = 0.85},
                    [&](std::size_t row) { return table.unweighted(row); });
  return panel.figure(
      "fit", "Observed and predicted correlations",
      study.others.models.empty()
          ? fmt::format("The {} model fits where {}.", modelName(study.main.model()),
                        panel.grouped() ? "its line meets the dots" : "a ring surrounds its dot")
          : "Each model is fitted to the same moments.");
}

Figure momentErrorFigure(const FitStudy& study) {
  KinshipPanel panel(study, "Predicted minus observed correlation", true);
  panel.addObserved({.label = "Observed", .color = Color::Grey, .size = 0.6}, [&](std::size_t row) {
    return !study.table.unweighted(row) && !isMissing(study.problem().moments[row].se);
  });
  panel.addPredictions();
  return panel.figure("errors", "Errors by kinship",
                      "The errors of a model that fits scatter around zero on every line.");
}

}  // namespace kinscope::kinship
