#include "core/twins/twin_rates.h"

#include <cmath>
#include <numeric>

#include "core/analyses/inference_options.h"
#include "core/analyses/instruments/instruments.h"
#include "core/analyses/instruments/sex_tests.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/categories.h"
#include "core/twins/simulated_mothers.h"

namespace kinscope {
namespace {

constexpr double kPerThousand = 1000;

struct GroupRates {
  Cell group;
  double position;  // on the axis
  TwinRates rates;
};

struct RateKind {
  const char* name;
  const char* title;
  Estimate TwinRates::*rate;
  Color color;
  Marker marker;
};
constexpr RateKind kRateKinds[] = {
    {"all", "All twins", &TwinRates::all, Color::Green, Marker::Diamond},
    {"dizygotic", "Dizygotic", &TwinRates::dizygotic, Color::Orange, Marker::Square},
    {"monozygotic", "Monozygotic", &TwinRates::monozygotic, Color::Blue, Marker::Dot}};

ReportTable ratesTable(const std::vector<GroupRates>& groups, const std::string& groupTitle) {
  ReportTable table{.name = "rates",
                    .title = "Twin births per 1,000 deliveries",
                    .columns = {{"group", groupTitle, Format::exact()},
                                {"n", "Deliveries", Format::count()},
                                {"same_sex"},
                                {"opposite_sex"}},
                    .folded = groups.size() > 12};
  for (const RateKind& kind : kRateKinds) {
    table.columns.push_back({kind.name, kind.title, Format::fixed(2)});
    table.columns.push_back({std::string(kind.name) + "_se", "s.e.", Format::fixed(2)});
    table.columns.push_back({std::string(kind.name) + "_low"});
    table.columns.push_back({std::string(kind.name) + "_high"});
  }
  for (const GroupRates& one : groups) {
    std::vector<Cell> row = {one.group, one.rates.deliveries, one.rates.sameSex,
                             one.rates.oppositeSex};
    for (const RateKind& kind : kRateKinds) {
      const Estimate& rate = one.rates.*kind.rate;
      row.insert(row.end(), {kPerThousand * rate.value, kPerThousand * rate.se,
                             kPerThousand * rate.interval.low, kPerThousand * rate.interval.high});
    }
    table.add(std::move(row));
  }
  return table;
}

// Lines over a numeric group such as the year, and points over any other.
Panel ratesPanel(const std::vector<GroupRates>& groups, const std::string& groupTitle) {
  const bool overNumbers = !groups[0].group.isText();
  Panel panel{.x = {.title = groupTitle},
              .y = {.title = "Twin births per 1,000 deliveries"},
              .layers = {Rule{.stroke = Stroke::Dotted}}};
  panel.x.wholeNumbers = overNumbers;
  for (const GroupRates& one : groups) {
    if (!overNumbers) panel.x.categories.push_back(one.group.label());
    if (one.position != std::floor(one.position)) panel.x.wholeNumbers = false;
  }
  double shift = -0.15;
  for (const RateKind& kind : kRateKinds) {
    Points points{.label = kind.title, .color = kind.color, .marker = kind.marker};
    for (const GroupRates& one : groups) {
      const Estimate& rate = one.rates.*kind.rate;
      points.x.push_back(one.position + (overNumbers ? 0 : shift));
      points.y.push_back(kPerThousand * rate.value);
      points.low.push_back(kPerThousand * rate.interval.low);
      points.high.push_back(kPerThousand * rate.interval.high);
    }
    shift += 0.15;
    if (overNumbers) {
      panel.layers.emplace_back(Band{kind.title, points.x, points.low, points.high, kind.color});
      panel.layers.emplace_back(Line{kind.title, points.x, points.y, kind.color});
    } else {
      panel.layers.emplace_back(std::move(points));
    }
  }
  return panel;
}

void addTrueRates(Panel& panel, const MothersModel& truth, const std::vector<GroupRates>& years) {
  const std::vector<double> ends = {years.front().position, years.back().position};
  const auto add = [&](double first, double last) {
    panel.layers.emplace_back(Line{"Truth",
                                   ends,
                                   {kPerThousand * first, kPerThousand * last},
                                   Color::Ink,
                                   Stroke::Dashed,
                                   true});
  };
  add(truth.dizygoticRateIn(ends[0]), truth.dizygoticRateIn(ends[1]));
  add(truth.monozygoticRate, truth.monozygoticRate);
}

void addRateRemarks(Report& report, const TwinRates& overall,
                    const std::vector<GroupRates>& groups) {
  if (overall.oppositeSex == 0) {
    report.warnings.emplace_back(
        "There are no opposite-sex twins, so Weinberg's rule counts every pair as monozygotic. "
        "Check the coding of the sexes.");
  }
  std::vector<std::string> negative, empty;
  bool beyondChance = false;
  for (const GroupRates& one : groups) {
    const std::string name = inQuotes(formatCell(one.group, Format::exact()));
    if (one.rates.monozygotic.value < 0) negative.push_back(name);
    if (one.rates.monozygotic.interval.high < 0) beyondChance = true;
    if (isMissing(one.rates.dizygotic.se + one.rates.all.se)) empty.push_back(name);
  }
  if (!negative.empty()) {
    const bool doubtful = beyondChance || overall.monozygotic.value < 0;
    (doubtful ? report.warnings : report.notes)
        .push_back(fmt::format(
            "Opposite-sex twins outnumber same-sex twins in {}, so the monozygotic rate is "
            "negative. {}",
            listed(negative, "and", 6),
            doubtful ? "Check the coding of the sexes." : "Chance can do that in a small group."));
  }
  if (!empty.empty()) {
    report.notes.push_back(
        fmt::format("Some standard errors are empty in {}, where a kind of birth does not occur. "
                    "The intervals hold there too.",
                    listed(empty, "and", 6)));
  }
}

class TwinRatesAnalysis final : public Analysis {
 public:
  TwinRatesAnalysis()
      : Analysis({.kind = "twin-rates",
                  .question = "How many twins are identical?",
                  .method = "Twinning rates by Weinberg's rule",
                  .topic = Topic::Instruments,
                  .citation = kTwinsCitation}) {}

  Report run(const Inputs& inputs, Workspace&) const override {
    Report report;
    const bool typed = sexTests_.hasCounts(inputs);
    if (!inputs.has(data_) && !typed) {
      throw Incomplete("Still needed: Data (data), or the four counts of dizygotic pairs.");
    }
    std::optional<TwinColumns> births;
    if (inputs.has(data_)) {
      births = inputs[twins_];
      addRates(report, *births, inputs);
    }
    sexTests_.addTo(report, inputs, births, inputs[shareOfBoys_], inputs[level_]);
    return report;
  }

 private:
  void addRates(Report& report, const TwinColumns& births, const Inputs& inputs) const {
    constexpr std::size_t kMostGroups = 500;
    const std::optional<Column> group = inputs[group_];
    Needs needs{.weights = inputs[weights_]};
    const Sample sample(inputs[data_], needs.add(births.twins).add(births.sameSex).add(group));
    const Deliveries deliveries{sample.numbers(births.twins), sample.numbers(births.sameSex),
                                sample.weights()};
    const auto ratesOf = [&](std::span<const Row> rows) {
      return twinRates(deliveries, rows, inputs[shareOfBoys_], inputs[level_]);
    };
    std::vector<Row> everyRow(sample.size());
    std::iota(everyRow.begin(), everyRow.end(), 0);
    const TwinRates overall = ratesOf(everyRow);
    if (overall.sameSex + overall.oppositeSex == 0) {
      throw Error("There are no twins in the sample: {} is 0 in all of its {}.",
                  inQuotes(births.twins.name()), counted(sample.size(), "row"));
    }

    std::vector<GroupRates> groups;
    if (group) {
      const Column values = sample[*group];
      const Categories levels = categorize(values);
      if (levels.count() > kMostGroups) {
        throw Error("{} has {} values, and the limit is {}. Round it, or group its values.",
                    inQuotes(group->name()), withCommas(levels.count()), kMostGroups);
      }
      const bool overNumbers = values.type() == ColumnType::Numeric &&
                               values.labels().values.empty() && levels.count() > 3;
      const GroupedRows rows({levels.codes, levels.count()});
      for (std::size_t i = 0; i < rows.count(); ++i) {
        const double position = overNumbers ? values.numbers()[rows[i][0]] : static_cast<double>(i);
        groups.push_back(
            {overNumbers ? Cell(position) : Cell(levels.labels[i]), position, ratesOf(rows[i])});
      }
    } else {
      groups.push_back({Cell::keyed("all", "All deliveries"), 0, overall});
    }

    Panel panel = ratesPanel(groups, group ? group->title() : "");
    const auto* truth = inputs[data_].origin<MothersTruth>();
    if (truth != nullptr && group && group->name() == MothersTruth::kYear &&
        !groups[0].group.isText()) {
      addTrueRates(panel, truth->model, groups);
    }
    report.figures = {{.name = "rates",
                       .title = "Twinning rates",
                       .caption = fmt::format("With {} intervals.", percentText(inputs[level_])),
                       .panels = {std::move(panel)}}};
    report.tables = {ratesTable(groups, group ? group->title() : "")};
    report.values = {{"n", "Deliveries", static_cast<double>(sample.size()), Format::count()}};
    for (const RateKind& kind : kRateKinds) {
      report.values.push_back({kind.name, std::string(kind.title) + " per 1,000",
                               kPerThousand * (overall.*kind.rate).value, Format::fixed(2)});
    }
    report.warnings = births.warnings;
    report.notes = {
        sample.summary(),
        fmt::format("Each row is one delivery. Weinberg's rule is applied with {} boys.",
                    percentText(inputs[shareOfBoys_]))};
    if (needs.weights)
      report.notes.push_back("The rates are weighted by " + inQuotes(needs.weights->name()) + ".");
    addRateRemarks(report, overall, groups);
  }

  DataOption data_{options_,
                   {"data", "Data", "One row per delivery. Typed counts need none."},
                   {.required = false}};
  Condition withData_ = [this](const Inputs& inputs) { return inputs.has(data_); };
  TwinOptions twins_{options_, data_, withData_};
  OptionalColumnOption group_{
      options_,
      {"group", "Year or group", "Gives a rate for each value.", {}, withData_},
      data_,
      {.accepts = Accepts::Anything, .guesses = {"year"}}};
  ShareOfBoysOption shareOfBoys_{options_};
  SexTests sexTests_{options_, data_, twins_, withData_};
  WeightsOption weights_{options_, data_};
  LevelOption level_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeTwinRates() { return std::make_unique<TwinRatesAnalysis>(); }

}  // namespace kinscope
