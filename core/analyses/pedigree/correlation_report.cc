#include "core/analyses/pedigree/correlation_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/base/text.h"

namespace kinscope::pedigree {
namespace {

bool hasTruth(const CorrelationStudy& study) {
  return !std::all_of(study.truth.begin(), study.truth.end(), isMissing);
}

bool hasError(const KinshipCorrelation& each) { return !isMissing(each.se); }

// Gives each kinship a height: on a line of its own, or if there are many, spread out within the
// line of its kind.
std::vector<double> placeOnLines(const KinshipList& kinships, bool byKind, Axis& axis) {
  std::vector<std::vector<std::size_t>> members;
  for (std::size_t i = 0; i < kinships.size(); ++i) {
    const std::string name = byKind ? familyName(kinships[i].pool) : kinships[i].name();
    const std::size_t line =
        std::find(axis.categories.begin(), axis.categories.end(), name) - axis.categories.begin();
    if (line == members.size()) {
      axis.categories.push_back(name);
      members.emplace_back();
    }
    members[line].push_back(i);
  }
  std::vector<double> heights(kinships.size());
  for (std::size_t line = 0; line < members.size(); ++line) {
    const auto count = static_cast<double>(members[line].size());
    const double step = std::min(0.2, 0.76 / count);
    double height = static_cast<double>(line) - step * (count - 1) / 2;
    for (const std::size_t i : members[line]) {
      heights[i] = height;
      height += step;
    }
  }
  return heights;
}

}  // namespace

ReportTable correlationTable(const CorrelationStudy& study) {
  const Format three = Format::fixed(3);
  ReportTable table{.name = "correlations",
                    .title = "Correlations of " + study.outcome,
                    .columns = {{"path", "Kinship"},
                                {"correlation", "Correlation", three},
                                {"true", hasTruth(study) ? "True" : "", three},
                                {"se", "Std. error", three},
                                {"pairs", "Pairs", Format::count()},
                                {"families", "Families", Format::count()},
                                {"low", percentText(study.level) + " low", three},
                                {"high", percentText(study.level) + " high", three},
                                {"weight", ""}},
                    .pickOption = "kinship",
                    .pickColumn = "path"};
  // One fitted correlation without a standard error would cost a model all of its own.
  const bool anyError = std::ranges::any_of(study.found.kinships, hasError);
  for (std::size_t i = 0; i < study.found.kinships.size(); ++i) {
    if (!study.shows(i)) continue;
    const KinshipCorrelation& each = study.found.kinships[i];
    const Interval interval = each.interval(study.level);
    const auto count = [&](std::uint64_t number) {
      return each.tally.counted ? Cell(number) : Cell();
    };
    table.add({Cell::keyed(study.kinships[i].key, study.kinships[i].name()), each.correlation,
               study.truth[i], each.se, count(each.tally.pairs), count(each.tally.families),
               interval.low, interval.high, anyError && !hasError(each) ? 0 : each.tally.families},
              study.basisOf(i));
  }
  if (const std::size_t absent = study.found.kinships.size() - table.rows.size(); absent > 0) {
    table.notes = {fmt::format("Left out: {} of the list with no pair in these data.",
                               counted(absent, "kinship"))};
  }
  return table;
}

Figure correlationFigure(const CorrelationStudy& study) {
  constexpr std::size_t kMostLines = 18;
  std::vector<std::size_t> drawn;
  KinshipList kinships;
  for (std::size_t i = 0; i < study.found.kinships.size(); ++i) {
    if (isMissing(study.found.kinships[i].correlation)) continue;
    drawn.push_back(i);
    kinships.push_back(study.kinships[i]);
  }
  const bool byKind = kinships.size() > kMostLines;
  Panel panel{
      .x = {.title = "Correlation of " + study.outcome},
      .layers = {
          Rule{.label = "Zero", .direction = Direction::Vertical, .bases = {Basis::impersonal()}}}};
  const std::vector<double> heights = placeOnLines(kinships, byKind, panel.y);

  constexpr std::size_t kUncertain = 3;
  std::array<Points, 4> series = {
      Points{.label = "Two men"},
      Points{.label = "Two women", .color = Color::Orange, .marker = Marker::Square},
      Points{.label = "Mixed", .color = Color::Green, .marker = Marker::Diamond},
      Points{.label = "Too few families for an interval",
             .color = Color::Grey,
             .marker = Marker::Ring}};
  Line truth{.label = "True", .color = Color::Ink, .thin = true, .bases = {Basis::impersonal()}};
  for (std::size_t i = 0; i < kinships.size(); ++i) {
    const KinshipCorrelation& each = study.found.kinships[drawn[i]];
    const Sex first = kinships[i].path().start;
    const std::size_t sexes = first == kinships[i].path().steps.back().sex ? first : kEitherSex;
    Points& points = series[isMissing(each.se) ? kUncertain : sexes];
    const Interval interval = each.interval(study.level);
    points.bases.push_back(study.basisOf(drawn[i]));
    points.x.push_back(each.correlation);
    points.y.push_back(heights[i]);
    points.low.push_back(interval.low);
    points.high.push_back(interval.high);
    points.names.push_back(kinships[i].name());
    // A stroke across the line, where a marker would hide the estimates.
    constexpr double kReach = 0.48;
    const double value = study.truth[drawn[i]], line = std::round(heights[i]);
    truth.x.insert(truth.x.end(), {value, value, kMissing});
    truth.y.insert(truth.y.end(), {line - kReach, line + kReach, kMissing});
  }
  for (Points& points : series) {
    points.intervals = Direction::Horizontal;
    points.size = byKind ? 0.65 : 1;
    if (!points.x.empty()) panel.layers.emplace_back(std::move(points));
  }
  if (hasTruth(study)) panel.layers.emplace_back(std::move(truth));
  const auto lines = static_cast<double>(panel.y.categories.size());
  return {.name = "correlations",
          .title = "Correlation by kinship",
          .caption = fmt::format("With {} intervals.{}", percentText(study.level),
                                 byKind ? " A line has a point for each way of choosing the sexes "
                                          "of the pair and of those between them."
                                        : ""),
          .panels = {std::move(panel)},
          .aspect = std::min(0.22 + (byKind ? 0.045 : 0.033) * lines, 1.3)};
}

void explainDoubtfulCells(Report& report, const CorrelationStudy& study) {
  const std::vector<KinshipCorrelation>& all = study.found.kinships;
  const bool anyError = std::ranges::any_of(all, hasError);
  std::map<std::string, std::vector<std::string>> lacking;
  std::vector<std::size_t> explicable;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!study.shows(i)) continue;
    if (const auto lack = study.recorded.lackFor(study.kinships[i].route())) {
      lacking[*lack].push_back(inQuotes(study.kinships[i].name()));
    } else {
      explicable.push_back(i);
    }
  }
  for (const auto& [lack, names] : lacking) {
    report.warnings.push_back(
        fmt::format("To count {}, Kinscope needs {}.", listed(names, "and", 3), lack));
  }
  const auto explain = [&](auto applies, const char* lack, const char* why) {
    std::vector<std::string> names;
    bool serious = !anyError;
    for (const std::size_t i : explicable) {
      if (!applies(all[i])) continue;
      names.push_back(inQuotes(study.kinships[i].name()));
      serious = serious || !study.kinships[i].fromList || !all[i].tally.counted;
    }
    if (names.empty()) return;
    (serious ? report.warnings : report.tables.front().notes)
        .push_back(fmt::format("{} {}: {}.", lack, listed(names, "and", 3), why));
  };
  explain([](const auto& each) { return !each.tally.counted; }, "No pairs are counted for",
          "there are too many walks to follow, as there are through a sibship of thousands or "
          "along a very long path");
  explain([](const auto& each) { return each.tally.counted && isMissing(each.correlation); },
          "There is no correlation for",
          "there are fewer than three pairs, or their outcomes do not vary");
  explain([](const auto& each) { return !isMissing(each.correlation) && isMissing(each.se); },
          "There is no standard error for", "the pairs come from too few unrelated families");
  constexpr double kFewestDegrees = 6;
  explain(
      [](const auto& each) {
        return !isMissing(each.se) && each.degreesOfFreedom < kFewestDegrees;
      },
      "The interval can be too narrow for", "most pairs come from a handful of extended families");
}

}  // namespace kinscope::pedigree
