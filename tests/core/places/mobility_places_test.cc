#include <fmt/core.h>

#include <cmath>

#include "core/project/project_file.h"
#include "core/project/runner.h"
#include "tests/support/files.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

namespace {

Report ofChildren(const Table& table, Fields options = {}) {
  for (const auto& [name, value] : {std::pair("data", "d"),
                                    {"place", "place"},
                                    {"child", "child_income"},
                                    {"parent", "parent_income"}}) {
    options.set(name, value);
  }
  return runStudy("mobility-places", options, {}, {{"d", table}});
}

Report ofFigures(const Table& table, Fields options = {{"estimate_se", "se"}}) {
  for (const auto& [name, value] :
       {std::pair("data", "d"), {"place", "place"}, {"estimate", "b"}}) {
    options.set(name, value);
  }
  return runStudy("mobility-places", options, {}, {{"d", table}});
}

Table twelveTowns() { return simulated("places", R"({"places": 12, "size_spread": 0})"); }

double placeCell(const Report& report, const char* place, const char* column) {
  return cellOf(report.table("places"), {{"place", place}}, column);
}

std::string footnotesOf(const Report& report) {
  return notesOf(Report{.notes = report.table("places").notes});
}

template <typename Kind>
const Kind& layerOf(const Report& report, const char* figure, std::size_t layer = 0) {
  return std::get<Kind>(report.figure(figure).panels.at(0).layers.at(layer));
}

std::string squaresNamed(const std::vector<std::string>& names) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    text += fmt::format(R"({0}{{"properties": {{"n": "{1}"}}, "geometry": {{"type": "Polygon",
        "coordinates": [[[{2}, 0], [{3}, 0], [{3}, 1], [{2}, 1]]]}}}})",
                        i > 0 ? "," : "", names[i], i, i + 1);
  }
  return R"({"features": [)" + text + "]}";
}

constexpr const char* kMappedProject = R"({"format": 1, "data": {"d": {"path": "d.csv"}},
    "analyses": [{"id": "a", "kind": "mobility-places", "options": {"data": "d", "place": "place",
                  "estimate": "b", "estimate_se": "se", "borders": "b.geojson"}}]})";

}  // namespace

class MobilityPlacesTest : public QObject {
  Q_OBJECT

 private slots:
  void aPlantedSpreadIsRecovered() {
    const Report report =
        ofChildren(simulated("places", R"({"places": 600, "size": 200, "slope_sd": 0.08})"));
    QCOMPARE(warningsOf(report), "");
    CHECK_NEAR(report.value("mean"), 0.35, 0.012);
    CHECK_NEAR(report.value("signal_sd"), 0.08, 0.012);
    QVERIFY(report.value("shrunk_miss") < 0.75 * report.value("raw_miss"));
    QVERIFY(report.value("extreme_size") < report.value("median_size") / 2);
  }

  void manySmallPlacesThatAreAlikeShowNoSignal() {
    const Report report = ofChildren(
        simulated("places", R"({"places": 4000, "size": 30, "size_spread": 0.5, "slope_sd": 0})"));
    QVERIFY(report.value("noise_share") > 0.95);
    CHECK_CONTAINS(footnotesOf(report), "borrow");
  }

  void aSmallPlaceGetsAFootnoteAndStillCountsInTheRanks() {
    const Report all = ofChildren(twelveTowns());
    const Report report =
        ofChildren(withColumn(twelveTowns(), "place", "cond(_n <= 4, 99, place)"));
    QCOMPARE(warningsOf(report), "");
    CHECK_CONTAINS(footnotesOf(report), "Too few children for estimates (under 10): “99”");
    QCOMPARE(placeCell(report, "99", "n"), 4.0);
    QVERIFY(isMissing(placeCell(report, "99", "rank_slope")));
    QVERIFY(isMissing(placeCell(report, "99", "rank")));
    QCOMPARE(placeCell(report, "5", "rank_slope"), placeCell(all, "5", "rank_slope"));
    CHECK_CONTAINS(warningsOf(ofChildren(twelveTowns(), {{"min_children", 500}})),
                   "Fewer than two");
  }

  void whatAPlaceCannotSupportIsEmpty() {
    Table table = withColumn(twelveTowns(), "parent_income",
                             "cond(place == 1, 9e4, parent_income + 1e5 * (place == 2))");
    table = withColumn(table, "child_income", "cond(place == 3, 100, child_income)");
    const Report report = ofChildren(table);
    CHECK_CONTAINS(footnotesOf(report), "all parents have one rank: “1”");
    CHECK_CONTAINS(footnotesOf(report), "no parent is in the bottom fifth: “1” and “2”");
    QVERIFY(isMissing(placeCell(report, "2", "bottom_to_top")) &&
            placeCell(report, "2", "rank") > 0);
    QCOMPARE(placeCell(report, "3", "rank_slope"), 0.0);
    QVERIFY(isMissing(placeCell(report, "3", "rank_slope_se")));

    const Report clustered = ofChildren(twelveTowns(), {{"cluster", "place"}});
    QVERIFY(isMissing(placeCell(clustered, "1", "rank_slope_se")));
    CHECK_CONTAINS(footnotesOf(clustered), "lies in one cluster");
  }

  void aShareOfZeroIsNotCertain() {
    const Table table =
        withColumn(twelveTowns(), "child_income", "child_income / (1 + 99 * (place == 3))");
    const Report report = ofChildren(table, {{"measure", "bottom_to_top"}});
    QCOMPARE(placeCell(report, "3", "bottom_to_top"), 0.0);
    QVERIFY(placeCell(report, "3", "bottom_to_top_se") > 0.03 &&
            placeCell(report, "3", "high") > 0.08);
    QVERIFY(report.value("mean") > 0.04 && placeCell(report, "3", "shrunk") > 0.02);
  }

  void sharesHaveNoErrorsIfNobodyRises() {
    const Report report =
        ofChildren(withColumn(twelveTowns(), "child_income", "parent_income + mod(_n, 900)"));
    QVERIFY(isMissing(placeCell(report, "1", "bottom_to_top_se")));
    CHECK_CONTAINS(footnotesOf(report), "No child anywhere rises");
    QVERIFY(footnotesOf(report).find("lacking") == std::string::npos);
  }

  void theSelectedPlaceShowsItsLine() {
    const Report report = ofChildren(twelveTowns(), {{"selected", "7"}});
    const Line& line = layerOf<Line>(report, "selected", 1);
    CHECK_NEAR((line.y[1] - line.y[0]) / 100, placeCell(report, "7", "rank_slope"), 1e-12);
    CHECK_NEAR(std::lerp(line.y[0], line.y[1], 0.25), placeCell(report, "7", "upward_rank"), 1e-10);
    QCOMPARE(layerOf<Points>(report, "places").pick.current, "7");
    CHECK_CONTAINS(notesOf(ofChildren(twelveTowns(), {{"selected", "Oz"}})), "no place “Oz”");
  }

  void publishedFiguresAreChecked() {
    const Table table =
        tableIn("place,b,se\nA,0.1,0.01\nB,0.5,0.01\nC,0.3,0\nD,,0.1\nE,0.49,0.02\n");
    const Report report = ofFigures(table);
    QCOMPARE(warningsOf(report), "");
    QVERIFY(placeCell(report, "A", "rank_low") == 3 && placeCell(report, "B", "rank_high") == 2);
    CHECK_CONTAINS(footnotesOf(report), "missing or zero: “C”");
    CHECK_CONTAINS(footnotesOf(report), "No estimate: “D”");
    const Report bare = ofFigures(table, {});
    QCOMPARE(warningsOf(bare), "");
    QCOMPARE(layerOf<Points>(bare, "places").names.front(), "B");

    CHECK_ERROR(ofFigures(withColumn(table, "se", "-se")), "cannot be a standard error");
    CHECK_ERROR(ofFigures(tableIn("place,b,se,year\nA,1,1,1\nA,1,1,2\n")),
                "“year” tells them apart");
    CHECK_ERROR(ofFigures(table, {{"child", "se"}}), "not both");
    CHECK_ERROR(ofFigures(table, {{"weights", "se"}}), "no meaning");
    CHECK_ERROR(ofFigures(withDesign(table, {.weights = "se"})), "no meaning");
  }

  void aColumnThatFindsMoreBordersIsOffered() {
    const ScratchFolder folder;
    const std::string borders = folder.write("b.geojson", squaresNamed({"A", "B", "C"})).string();
    const Table table = tableIn("place,code,zone,b\nA,A,A,1\nBeta,B,B,2\nGamma,C,B,3\n");
    Fields options = {{"data", "d"}, {"place", "place"}, {"estimate", "b"}, {"borders", borders}};
    const Report report = runStudy("mobility-places", options, {}, {{"d", table}});
    CHECK_CONTAINS(warningsOf(report), "With “code” as the place, 3 would.");
    for (const auto& [name, value] : report.remedies.at(0).options.entries())
      options.set(name, value);
    const Report mended = runStudy("mobility-places", options, {}, {{"d", table}});
    QCOMPARE(warningsOf(mended), "");
    QCOMPARE(layerOf<Regions>(mended, "map").names,
             (std::vector<std::string>{"A", "Beta", "Gamma"}));
  }

  void bordersFollowTheProjectAndTheFile() {
    const ScratchFolder folder;
    folder.write("d.csv", "place,b,se\nA,0.1,0.01\nB,0.5,0.01\nC,0.3,0.1\nD,0.2,0.1\n");
    folder.write("b.geojson", squaresNamed({"b", "A", "Z", "C"}));
    const Project project = loadProject(folder.write("p.kinscope", kMappedProject), {});
    CHECK_CONTAINS(projectText(project, {folder.path("elsewhere")}), "\"../b.geojson\"");

    Runner runner;
    Progress progress;
    const auto run = [&] { return runner.run(project, "a", progress).report; };
    const auto first = run();
    QCOMPARE(warningsOf(*first), "");
    const Regions& regions = layerOf<Regions>(*first, "map");
    QVERIFY(regions.values[0] == 0.5 && isMissing(regions.values[2]));
    QCOMPARE(regions.pick.keys, (std::vector<std::string>{"B", "A", "", "C"}));
    CHECK_CELLS(first->table("unmatched").toData().column("key"), "'D' 'Z'");
    QCOMPARE(run(), first);

    folder.write("b.geojson", "{\"features\": [");
    CHECK_CONTAINS(warningsOf(*run()),
                   "There is no map. The borders “b.geojson”: It ends too early");
    QCOMPARE(run()->value("mean"), first->value("mean"));
    folder.write("b.geojson", squaresNamed({"D"}));
    QCOMPARE(layerOf<Regions>(*run(), "map").values, std::vector{0.2});
    CHECK_CONTAINS(warningsOf(*run()), "Only 1 of 4 places");
  }

  void theWorldExampleLacksOnlySmallIslands() {
    Progress progress;
    const Project project =
        loadProject(sourceFile("resources/examples/world-schooling.kinscope"), {});
    const auto report = Runner().run(project, "world", progress).report;
    QCOMPARE(warningsOf(*report), "");
    CHECK_CONTAINS(notesOf(*report), "145 of 153 places match a border on its property “code”");
    CHECK_CONTAINS(report->figure("map").caption, "Equal Earth");
  }
};

KINSCOPE_SUITE(MobilityPlacesTest)

}  // namespace kinscope

#include "mobility_places_test.moc"
