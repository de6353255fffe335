#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/places/place_report.h"
#include "core/base/text.h"
#include "core/report/declarations.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

// "3 places have …: “a”, “b” and “c”.", if any is such.
template <typename Applies>
void notePlaces(ReportTable& table, const PlaceList& list, std::string_view why, Applies applies) {
  std::vector<std::string> names;
  for (std::size_t p = 0; p < list.places.size(); ++p) {
    if (applies(p)) names.push_back(inQuotes(list.places[p].name));
  }
  if (!names.empty()) table.notes.push_back(fmt::format("{}: {}.", why, listed(names, "and", 8)));
}

void noteGapsInRows(Report& report, ReportTable& table, const PlaceList& list,
                    const PlacesMobility& found) {
  const auto of = [&](std::size_t p, PlaceMeasure measure) -> const Estimate& {
    return found.areas[p + 1].measures[measure].estimate;
  };
  const auto small = [&](std::size_t p) { return found.areas[p + 1].rows < found.fewestChildren; };
  if (found.borrowsErrors) {
    table.notes.emplace_back("The smallest places borrow a part of their errors from the others.");
  }
  notePlaces(table, list,
             report.mention(
                 fmt::format("Too few children for estimates (under {})", found.fewestChildren)),
             small);
  notePlaces(table, list, "No line, since all parents have one rank", [&](std::size_t p) {
    return !small(p) && isMissing(of(p, PlaceMeasure::RankSlope).value);
  });
  notePlaces(table, list, "No share, since no parent is in the bottom fifth",
             [&](std::size_t p) { return !small(p) && found.areas[p + 1].lowRows == 0; });
  const bool noneRises = found.areas[0].risenRows == 0;
  if (noneRises)
    table.notes.emplace_back(
        "No child anywhere rises from the bottom fifth to the top, so the shares have no errors.");
  notePlaces(table, list,
             "An error is lacking, since the place lies in one cluster, its children do not vary "
             "about the line, or too many draws miss it",
             [&](std::size_t p) {
               return std::ranges::any_of(kPlaceMeasures, [&](PlaceMeasure measure) {
                 if (noneRises && measure == PlaceMeasure::BottomToTop) return false;
                 return !isMissing(of(p, measure).value) && isMissing(of(p, measure).se);
               });
             });
}

ReportTable placesTable(Report& report, const PlaceList& list) {
  const auto any = [&](auto has) { return std::ranges::any_of(list.places, has); };
  const bool sized = any([](const ListedPlace& place) { return !isMissing(place.size); });
  const bool errors = list.comparison.compared > 0;
  const auto ifCompared = [&](const char* title) { return list.comparison.shrinkage ? title : ""; };
  ReportTable table{
      .name = "places",
      .title = "Each place",
      .columns = {{"place", list.title}, {"n", sized ? "Children" : "", Format::count()}},
      .pickOption = kSelectedOption,
      .pickColumn = "place"};
  if (list.fromRows) {
    const PerMeasure<const char*> titles = {{"Slope", "Rank at 25", "Bottom to top"}};
    for (const PlaceMeasure measure : kPlaceMeasures) {
      const Format format = Format::fixed(measure == PlaceMeasure::UpwardRank ? 1 : 3);
      table.columns.push_back({nameOf(measure).key, titles[measure], format});
      table.columns.push_back({nameOf(measure).key + "_se", "SE", format});
    }
  } else {
    table.columns.push_back({"estimate", "Estimate"});
    table.columns.push_back({"se", errors ? "Std. error" : ""});
  }
  const Format format = table.columns[2 + 2 * static_cast<std::size_t>(list.chosen)].format;
  table.columns.insert(table.columns.end(), {{"low", "", format},
                                             {"high", "", format},
                                             {"noise", "", format},
                                             {"shrunk", ifCompared("Shrunk"), format},
                                             {"rank", ifCompared("Rank"), Format::fixed(0)},
                                             {"rank_low", ifCompared("From"), Format::fixed(0)},
                                             {"rank_high", ifCompared("To"), Format::fixed(0)}});
  for (std::size_t p = 0; p < list.places.size(); ++p) {
    const ListedPlace& place = list.places[p];
    std::vector<Cell> row = {Cell::keyed(place.key, place.name), place.size};
    const auto add = [&](std::initializer_list<Cell> cells, const Basis& basis) {
      for (const Cell& cell : cells) row.push_back(cell.restingOn(basis));
    };
    const Estimate& own = list.estimates[p].estimate;
    if (list.fromRows) {
      const AreaMobility& area = list.fromRows->areas[p + 1];
      for (const PlaceMeasure m : kPlaceMeasures) {
        const Estimate& estimate = area.measures[m].estimate;
        add({estimate.value, estimate.se}, basisOfMeasure(area, m, place.basis));
      }
    } else {
      add({own.value, own.se}, place.estimateBasis);
    }
    add({own.interval.low, own.interval.high, list.estimates[p].noise}, place.estimateBasis);
    if (const auto& standing = list.comparison.standings[p]) {
      add({standing->shrunk, standing->ranks.rank, standing->ranks.low, standing->ranks.high},
          place.estimateBasis);
    }
    row.resize(table.columns.size());
    table.add(std::move(row), place.basis);
  }
  if (list.comparison.shrinkage) {
    table.notes.push_back(fmt::format(
        "{}The highest estimate ranks first. From and To bound a {} confidence set for the rank.",
        list.fromRows ? "Shrunk and ranked: " + asciiLower(list.measure.title) + ". " : "",
        percentText(list.level)));
  }
  if (list.fromRows) {
    noteGapsInRows(report, table, list, *list.fromRows);
    return table;
  }
  notePlaces(table, list, "No estimate", [&](std::size_t p) { return isMissing(list.value(p)); });
  notePlaces(table, list, "Neither shrunk nor ranked, since the error is missing or zero",
             [&](std::size_t p) {
               return errors && !isMissing(list.value(p)) && isMissing(list.estimates[p].noise);
             });
  return table;
}

ReportTable spreadTable(Report& report, const PlaceList& list) {
  ReportTable table{.name = "spread",
                    .title = "How much do the places differ?",
                    .columns = joined({{"name", list.measure.title}}, intervalColumns(list.level)),
                    .basis = Basis::wholeSample()};
  const auto add = [&](const TermName& name, const Estimate& estimate) {
    table.add(joined({termCell(name)}, intervalCells(estimate)), name.basis);
  };
  for (const Coefficient& one : spreadEstimates(list)) add(one.term, one.estimate);
  if (!list.comparison.shrinkage) return table;
  std::vector<double> raw;
  for (std::size_t p = 0; p < list.places.size(); ++p) {
    if (list.comparison.standings[p]) raw.push_back(list.value(p));
  }
  add({"raw_sd", "SD of the raw estimates", basisOfSpread(list)}, {summarize(raw).sd});
  const Shrinkage& shrinkage = *list.comparison.shrinkage;
  table.notes = {
      shrinkage.signalSd.value > 0
          ? report.mention(fmt::format("Noise makes up {:.0f}% of the variance of the estimates.",
                                       100 * shrinkage.noiseShare))
          : "Noise can explain all of the spread, so every place is shrunk to the mean."};
  return table;
}

// What only a simulation can know, and the sizes that its lesson turns on.
void addTruthValues(Report& report, const PlaceList& list) {
  double raw = 0, shrunk = 0, count = 0;
  for (std::size_t p = 0; p < list.places.size(); ++p) {
    const double truth = list.places[p].truth;
    if (isMissing(truth) || isMissing(list.shrunk(p))) continue;
    raw += std::pow(list.value(p) - truth, 2);
    shrunk += std::pow(list.shrunk(p) - truth, 2);
    ++count;
  }
  if (count == 0) return;
  const TypicalSizes sizes = typicalSizesOf(list);
  report.values.insert(
      report.values.end(),
      {{"raw_miss", "Typical miss, raw", std::sqrt(raw / count)},
       {"shrunk_miss", "Typical miss, shrunk", std::sqrt(shrunk / count)},
       {"median_size", "Median size", sizes.all, Format::count()},
       {"extreme_size", "Median size, top and bottom 5%", sizes.extremes, Format::count()}});
}

}  // namespace

void addPlaceTables(Report& report, const PlaceList& list) {
  const Shrinkage shrinkage = list.comparison.shrinkage.value_or(Shrinkage());
  const auto ifCompared = [&](const char* title) { return list.comparison.shrinkage ? title : ""; };
  report.values = {
      {"mean", ifCompared("Mean of the places"), shrinkage.mean.value},
      {"signal_sd", ifCompared("SD net of noise"), shrinkage.signalSd.value},
      {"noise_share", ifCompared("Share that is noise"), shrinkage.noiseShare, Format::fixed(2)}};
  declareValues(report, basisOfSpread(list));
  report.values.push_back(
      {"places", "Places", static_cast<double>(list.inOrder().size()), Format::fixed(0)});
  if (list.fromRows) {
    report.values.push_back({"n", "Children", list.sample.sampling().people(), Format::count()});
  }
  addTruthValues(report, list);
  declareValues(report);
  report.tables.push_back(placesTable(report, list));
  if (ReportTable spread = spreadTable(report, list); !spread.rows.empty()) {
    report.tables.push_back(std::move(spread));
  }
}

ReportTable traitTable(const PlaceList& list, const PlaceTrait& trait, const TraitLine& line) {
  ReportTable table{
      .name = "against",
      .title = "The line across the places",
      .columns = joined(joined({{"term", "Slope on"}}, estimateColumns(list.level)),
                        {{"correlation", "Correlation"}, {"places", "Places", Format::fixed(0)}}),
      .notes = {list.comparison.shrinkage ? "Noisier places count for less."
                                          : "All places count alike, and the error is robust."},
      .basis = basisOfSpread(list).fitting(2, static_cast<double>(line.places))};
  table.add(joined(joined<Cell>({trait.title}, estimateCells(line.slope)),
                   {line.correlation, line.places}));
  return table;
}

}  // namespace kinscope
