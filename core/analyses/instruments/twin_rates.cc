#include "core/twins/twin_rates.h"

#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/instruments/instruments.h"
#include "core/analyses/instruments/sex_tests.h"
#include "core/analyses/model_warnings.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/categories.h"
#include "core/data/people.h"
#include "core/report/declarations.h"
#include "core/twins/simulated_mothers.h"

namespace kinscope {
namespace {

struct GroupRates {
  Cell group;
  double position;  // on the axis
  TwinRates rates;
  Basis ofGroup, ofDeliveries, ofRates;
};

// A rate tells the number of twins of each kind.
Basis basisOfRates(const TwinRates& rates, Basis deliveries) {
  for (const double twins : {rates.sameSex, rates.oppositeSex}) {
    if (twins > 0) deliveries = weakest(deliveries, Basis::of(twins));
  }
  return deliveries;
}

// The groups add up to the whole sample. Each has three estimates, after the sample's own three.
void declareGroups(std::vector<GroupRates>& groups, const std::vector<Basis>& people,
                   Estimates& estimates) {
  std::vector<Basis> rates;
  for (std::size_t g = 0; g < groups.size(); ++g)
    rates.push_back(basisOfRates(groups[g].rates, people[g]));
  rates = partsOfTotal(std::move(rates));
  const std::vector<Basis> deliveries = partsOfTotal(people);
  const std::size_t first = estimates.quantities.size() - 3 * groups.size();
  for (std::size_t g = 0; g < groups.size(); ++g) {
    groups[g].ofGroup = people[g];
    groups[g].ofDeliveries = deliveries[g];
    groups[g].ofRates = rates[g];
    for (std::size_t kind = 0; kind < 3; ++kind)
      estimates.quantities[first + 3 * g + kind].name.basis = rates[g];
  }
}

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
                                {"same_sex", "", Format::count()},
                                {"opposite_sex", "", Format::count()}},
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
      row.insert(row.end(), {rate.value, rate.se, rate.interval.low, rate.interval.high});
    }
    for (std::size_t j = 0; j < row.size(); ++j) {
      row[j] = row[j].restingOn(j == 0 ? one.ofGroup : j == 1 ? one.ofDeliveries : one.ofRates);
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
              .layers = {Rule{.label = "Zero", .stroke = Stroke::Dotted}}};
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
      points.y.push_back(rate.value);
      points.low.push_back(rate.interval.low);
      points.high.push_back(rate.interval.high);
      points.bases.push_back(one.ofRates);
    }
    shift += 0.15;
    if (overNumbers) {
      panel.layers.emplace_back(Band{kind.title, points.x, points.low, points.high, kind.color});
      panel.layers.emplace_back(Line{kind.title, points.x, points.y, kind.color});
      basesOf(panel.layers.end()[-2]) = basesOf(panel.layers.back()) = points.bases;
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
                                   true,
                                   {years.front().ofGroup, years.back().ofGroup}});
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
    report.notes.push_back(fmt::format(
        "Some standard errors are empty in {}, where a kind of birth does not occur or the births "
        "share one cluster. The intervals there take the births as independent.",
        listed(empty, "and", 6)));
  }
}

// Over a numeric group, each kind's rates are the points of a curve.
std::vector<GroupRates> placeGroups(TwinRatesResult& result, const Column& values,
                                    const Categories& levels) {
  const bool overNumbers =
      values.type() == ColumnType::Numeric && values.labels().values.empty() && levels.count() > 3;
  std::vector<double> numbers(levels.count());
  for (std::size_t row = 0; overNumbers && row < values.size(); ++row) {
    numbers[levels.codes[row]] = values.numbers()[row];
  }
  std::vector<Quantity>& quantities = result.estimates.quantities;
  std::vector<GroupRates> groups;
  for (std::size_t g = 0; g < levels.count(); ++g) {
    if (!overNumbers) {
      groups.push_back({levels.labels[g], static_cast<double>(g), result.groups[g]});
      continue;
    }
    groups.push_back({numbers[g], numbers[g], result.groups[g]});
    for (std::size_t kind = 0; kind < std::size(kRateKinds); ++kind) {
      Quantity& point = quantities[(1 + g) * std::size(kRateKinds) + kind];
      const TermName& name = quantities[kind].name;
      point.place = {{name.key, name.title + " per 1,000"}, values.title(), numbers[g]};
      point.focal = true;
    }
  }
  return groups;
}

class TwinRatesAnalysis final : public Analysis {
 public:
  TwinRatesAnalysis()
      : Analysis({.kind = "twin-rates",
                  .question = "How many twins are identical?",
                  .method = "Twinning rates by Weinberg's rule",
                  .topic = Topic::Instruments,
                  .citation = kTwinsCitation,
                  .names = {"Twinning rates by {group}", "Twinning rates in {data}",
                            "Twins’ sexes, from typed counts"}}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    Report report;
    const bool typed = sexTests_.hasCounts(inputs);
    if (!inputs.has(data_) && !typed) {
      throw Incomplete("Still needed: Data (data), or the four counts of dizygotic pairs.");
    }
    std::optional<TwinColumns> births;
    if (inputs.has(data_)) {
      births = inputs[twins_];
      addRates(report, *births, inputs, workspace.progress());
    }
    sexTests_.addTo(report, inputs, births, inputs[shareOfBoys_], inputs[level_]);
    declareValues(report);
    return report;
  }

 private:
  void addRates(Report& report, const TwinColumns& births, const Inputs& inputs,
                Progress& progress) const {
    constexpr std::size_t kMostGroups = 500;
    const std::optional<Column> group = inputs[group_];
    Needs needs{.weights = inputs[weights_], .takesCounts = true};
    const Sample sample(inputs[data_], needs.add(births.twins).add(births.sameSex).add(group));
    Deliveries deliveries{.sample = sample,
                          .twins = sample.numbers(births.twins),
                          .sameSex = sample.numbers(births.sameSex),
                          .shareOfBoys = inputs[shareOfBoys_],
                          .level = inputs[level_]};
    if (std::ranges::count(deliveries.twins, 1) == 0) {
      throw Error("There are no twins in the sample: {} is 0 in all of its {}.",
                  inQuotes(births.twins.name()), counted(sample.size(), "row"));
    }
    if (group && deliveries.groups.emplace(categorize(sample[*group])).count() > kMostGroups) {
      throw Error("{} has {} values, and the limit is {}. Round it, or group its values.",
                  inQuotes(group->name()), withCommas(deliveries.groups->count()), kMostGroups);
    }
    TwinRatesResult result = twinRates(deliveries, progress);
    const TwinRates& overall = result.overall;
    std::vector<GroupRates> groups = {{Cell::keyed("all", "All deliveries"), 0, overall}};
    if (group && deliveries.groups)
      groups = placeGroups(result, sample[*group], *deliveries.groups);
    const Sampling& sampling = sample.sampling();
    declareGroups(groups,
                  deliveries.groups ? basesOf(sampling, {deliveries.groups->codes, groups.size()})
                                    : std::vector{basisOf(sampling)},
                  result.estimates);

    Panel panel = ratesPanel(groups, group ? group->title() : "");
    const auto* truth = inputs[data_].origin<MothersTruth>();
    if (truth != nullptr && !inputs[data_].subgroup && group &&
        group->name() == MothersTruth::kYear && !groups[0].group.isText()) {
      addTrueRates(panel, truth->model, groups);
    }
    report.figures = {{.name = "rates",
                       .title = "Twinning rates",
                       .caption = fmt::format("With {} intervals.", percentText(inputs[level_])),
                       .panels = {std::move(panel)}}};
    report.tables = {ratesTable(groups, group ? group->title() : "")};
    report.values = {{"n", "Deliveries", overall.deliveries, Format::count()}};
    for (const RateKind& kind : kRateKinds) {
      report.values.push_back({kind.name, std::string(kind.title) + " per 1,000",
                               (overall.*kind.rate).value, Format::fixed(2)});
    }
    report.warnings = births.warnings;
    addSample(report, sample);
    report.basis = basisOfRates(overall, report.basis);
    report.notes.push_back(
        fmt::format("Each row is one delivery. Weinberg's rule is applied with {} boys. Standard "
                    "errors are {}.",
                    percentText(inputs[shareOfBoys_]), sample.errorWords()));
    addFewClustersWarning(report, sample.sampling());
    addEstimates(report, result.estimates);
    addRateRemarks(report, overall, groups);
  }

  DataOption data_{options_,
                   {"data", "Data", "One row per delivery. Typed counts need none."},
                   {.required = false}};
  Condition withData_ = whenGiven(data_);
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
