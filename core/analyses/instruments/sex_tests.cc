#include "core/analyses/instruments/sex_tests.h"

#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/twins/twin_births.h"
#include "core/twins/twin_rates.h"

namespace kinscope {
namespace {

constexpr const char* kSexTestSection = "Test of independent sexes";

OptionalNumberOption pairCountOption(OptionSet& owner, const char* name, const char* label) {
  return {
      owner, {name, label, "A typed count of dizygotic pairs.", kSexTestSection}, {.min = 0}, true};
}

std::string labelAt(const Column& column, Row row) {
  if (column.isText()) return column.textAt(row);
  const auto label = column.labels().values.find(column.numbers()[row]);
  return label == column.labels().values.end() ? column.textAt(row) : label->second;
}

struct SexPairs {
  std::array<std::string, 2> sexes;
  PairCounts counts{};
};

// Sampling weights play no part: under either null, pairs are independent however they were drawn.
double pairsInRow(const Sample& sample, std::size_t row) {
  return sample.sampling().counts ? sample.weights()[row] : 1;
}

// The columns are cut to the sample.
SexPairs countSexPairs(const Sample& sample, const Column& twins, const Column& first,
                       const Column& second) {
  const std::vector<std::string> codes = sexesAmongTwins(twins, first, second);
  SexPairs pairs;
  for (Row row = 0; row < sample.size(); ++row) {
    if (first.missingAt(row) || second.missingAt(row)) continue;
    const auto sexOf = [&](const Column& column) { return column.textAt(row) == codes[0] ? 0 : 1; };
    pairs.counts[sexOf(first)][sexOf(second)] += pairsInRow(sample, row);
    pairs.sexes[sexOf(first)] = labelAt(first, row);
  }
  return pairs;
}

void addIndependence(Report& report, ReportTable& tests, const SexPairs& pairs, double level) {
  const IndependenceOfSexes result = testIndependentSexes(pairs.counts, level);
  ReportTable table{.name = "pairs",
                    .title = "Sexes of dizygotic twins",
                    .columns = {{"first", "First twin"},
                                {"second", "Second twin"},
                                {"observed", "Pairs", Format::count()},
                                {"expected", "If independent", Format::fixed(2)}}};
  double fewest = kInfinity;
  // The expected counts give the margins, and these with any cell or the test give every cell.
  for (const auto& row : pairs.counts) {
    for (const double count : row) {
      if (count > 0) table.basis = weakest(table.basis, Basis::of(count));
    }
  }
  const Basis smallest = table.basis;
  for (const std::size_t i : {0, 1}) {
    for (const std::size_t j : {0, 1}) {
      table.add({pairs.sexes[i], pairs.sexes[j], pairs.counts[i][j], result.expected[i][j]});
      fewest = std::min(fewest, result.expected[i][j]);
    }
  }
  const auto precise = [](double number) { return formatNumber(number, Format::fixed(4)); };
  table.notes = {
      fmt::format("The share of {} is {} ({} interval {} to {}), which gives {} same-sex pairs per "
                  "opposite-sex pair; Weinberg's rule takes 1.",
                  inQuotes(pairs.sexes[1]), precise(result.share.value), percentText(level),
                  precise(result.share.interval.low), precise(result.share.interval.high),
                  precise(weinbergFactor(result.share.value)))};
  if (fewest < 5) {
    report.warnings.emplace_back(
        "Fewer than 5 pairs are expected in a cell, so the χ² test is rough.");
  }
  report.tables.push_back(std::move(table));
  report.values.push_back(
      {"chi_squared", "χ² of independence", result.test.statistic, Format::fixed(3), smallest});
  report.values.push_back({"p", "p", result.test.p, Format::pValue(), smallest});
  report.values.push_back(
      {"weinberg_factor", "", weinbergFactor(result.share.value), {}, smallest});
  addTest(tests, "independent-sexes", "χ²: the twins' sexes are independent", result.test);
  tests.basis = smallest;
  report.mention(report.tables.back().notes.front());
}

}  // namespace

SexTests::SexTests(OptionSet& owner, const DataOption& data, const TwinOptions& twins,
                   const Condition& withData)
    : data_(data),
      twins_(twins),
      zygosity_(
          owner,
          {"zygosity", "Zygosity", "Tells which pairs are dizygotic.", kSexTestSection, withData},
          data, {.accepts = Accepts::Anything}),
      dizygotic_(owner, {"dizygotic", "Code of dizygotic pairs",
                         "Needed unless it is DZ, dizygotic or fraternal.", kSexTestSection,
                         whenGiven(zygosity_)}),
      girlGirl_(pairCountOption(owner, "girl_girl", "Two girls")),
      girlBoy_(pairCountOption(owner, "girl_boy", "Girl, then boy")),
      boyGirl_(pairCountOption(owner, "boy_girl", "Boy, then girl")),
      boyBoy_(pairCountOption(owner, "boy_boy", "Two boys")) {}

bool SexTests::hasCounts(const Inputs& inputs) const {
  std::vector<std::string> lacking;
  for (const Option* count : {&girlGirl_, &girlBoy_, &boyGirl_, &boyBoy_}) {
    if (!inputs.has(*count))
      lacking.push_back(fmt::format("{} ({})", inQuotes(count->about().label), count->name()));
  }
  if (lacking.size() % 4 != 0) throw Incomplete("Still needed: {}.", listed(lacking));
  return lacking.empty();
}

Sample SexTests::dizygoticPairs(const Inputs& inputs, const TwinColumns& births) const {
  const Column zygosity = inputs[zygosity_].value();
  const std::string code = asciiLower(trimmed(inputs[dizygotic_]));
  const auto meansDizygotic = [&](const std::string& text) {
    const std::string word = asciiLower(text);
    return code.empty() ? word == "dz" || word == "dizygotic" || word == "fraternal" : word == code;
  };
  const Sample sample(inputs[data_],
                      {.columns = {births.twins, births.sameSex}, .takesCounts = true});
  std::vector<Row> rows;
  for (Row i = 0; i < sample.size(); ++i) {
    const Row row = sample.row(i);
    if (births.twins.numbers()[row] != 1 || zygosity.missingAt(row)) continue;
    if (meansDizygotic(zygosity.textAt(row)) || meansDizygotic(labelAt(zygosity, row)))
      rows.push_back(i);
  }
  if (rows.empty()) {
    throw Error(
        "No pair of twins is marked {} in {}. Give the code of dizygotic pairs (dizygotic).",
        code.empty() ? "DZ, dizygotic or fraternal" : inQuotes(code), inQuotes(zygosity.name()));
  }
  return sample.select(rows, "that are no dizygotic pairs");
}

void SexTests::addTo(Report& report, const Inputs& inputs, const std::optional<TwinColumns>& births,
                     double shareOfBoys, double level) const {
  const bool fromColumn = births && inputs.has(zygosity_);
  ReportTable tests = testTable("tests", "Tests on dizygotic pairs");
  tests.columns[1].format = Format::fixed(3);
  tests.columns[3].title.clear();
  double sameSex = 0;
  double oppositeSex = 0;
  if (hasCounts(inputs)) {
    if (fromColumn) throw Error("Give the zygosity column or the four typed counts, not both.");
    const PairCounts counts = {
        {{*inputs[girlGirl_], *inputs[girlBoy_]}, {*inputs[boyGirl_], *inputs[boyBoy_]}}};
    addIndependence(report, tests, {{"Girl", "Boy"}, counts}, level);
    sameSex = counts[0][0] + counts[1][1];
    oppositeSex = counts[0][1] + counts[1][0];
  } else if (fromColumn) {
    const Sample pairs = dizygoticPairs(inputs, *births);
    const Numbers same = pairs.numbers(births->sameSex);
    for (Row row = 0; row < same.size(); ++row) {
      (same[row] == 1 ? sameSex : oppositeSex) += pairsInRow(pairs, row);
    }
    const std::optional<Column> first = inputs[twins_.firstSex];
    const std::optional<Column> second = inputs[twins_.secondSex];
    if (first && second) {
      addIndependence(report, tests,
                      countSexPairs(pairs, pairs[births->twins], pairs[*first], pairs[*second]),
                      level);
    } else {
      tests.notes.emplace_back("The test of independence needs the sex of each twin.");
    }
  } else {
    report.notes.emplace_back(
        "The test of independent sexes needs pairs known to be dizygotic: a zygosity column, or "
        "four typed counts.");
    return;
  }
  if (sameSex + oppositeSex < 20) {
    report.warnings.emplace_back(
        "With fewer than 20 dizygotic pairs, the test of the rule is rough.");
  }
  const Basis rarer = Basis::of(std::min(sameSex, oppositeSex));
  tests.basis = weakest(tests.basis, rarer);
  if (!births) report.basis = Basis::of(sameSex + oppositeSex);
  addTest(tests, "weinberg", "χ²: same-sex pairs are as many as the rule says",
          testWeinbergRule(sameSex, oppositeSex, shareOfBoys));
  tests.notes.push_back(fmt::format(
      "On {} {}, unweighted.", counted(static_cast<std::size_t>(sameSex + oppositeSex), "pair"),
      fromColumn ? "in the data" : "from the typed counts"));
  report.tables.push_back(std::move(tests));
}

}  // namespace kinscope
