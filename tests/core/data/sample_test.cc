#include "core/data/sample.h"

#include "core/data/categories.h"
#include "core/stats/summary.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

class SampleTest : public QObject {
  Q_OBJECT

  const Table table_{{Column::numeric("wage", std::vector{1.0, kMissing, 3.0, 4.0, 5.0}),
                      Column::numeric("weight", std::vector{1.0, 0.0, 0.0, 2.0, 1.0}),
                      Column::text("region", {"south", "east", "west", "north", ""})}};

 private slots:
  void countsEachDroppedRowOnce() {
    const Sample sample(table_, {.columns = {table_.column("wage"), table_.column("region")},
                                 .weights = table_.column("weight")});
    QCOMPARE(sample.summary(),
             "2 of 5 rows used; dropped 1 missing “wage”, 1 missing “region” and 1 with zero "
             "weight.");
    QCOMPARE(sample.row(1), 3U);
    QCOMPARE(sample.weights()[1], 2.0);
  }

  void buildsCategoriesFromTheRowsThatAreLeft() {
    const Sample sample(table_, {.weights = table_.column("weight")});
    const Categories regions = categorize(sample[table_.column("region")]);
    QCOMPARE(std::vector(regions.labels.begin(), regions.labels.end()),
             (std::vector<std::string>{"north", "south"}));
    QCOMPARE(std::vector(regions.codes.begin(), regions.codes.end()),
             (std::vector<Code>{1, 0, kMissingCode}));
  }

  void ordersNumericCategoriesByValue() {
    const Categories codes = categorize(Column::numeric(
        "code", std::vector{10.0, 2.5, -1e12, 10.0}, {.values = {{10, "Other"}, {2.5, "Other"}}}));
    QCOMPARE(std::vector(codes.labels.begin(), codes.labels.end()),
             (std::vector<std::string>{"-1000000000000", "Other (2.5)", "Other (10)"}));
  }

  void describeSaysWhyMomentsAreEmpty() {
    const auto warnings = [](const char* file, const char* options) {
      return testing::warningsOf(
          testing::runAnalysis("describe", options, {{"d", testing::tableIn(file)}}));
    };
    const std::string whole = warnings("a,b,c,t\n,1,1.7e308,x\n,,-1.7e308,y\n", R"({"data": "d"})");
    CHECK_CONTAINS(whole, "“a” are empty where there is no value");
    CHECK_CONTAINS(whole, "“b” are empty where a single value");
    CHECK_CONTAINS(whole, "“c” are empty where the values are too large");
    const char* grouped = "a,t\n1,x\n2,x\n3,y\n";
    QCOMPARE(warnings(grouped, R"({"data": "d"})"), "");
    CHECK_CONTAINS(warnings(grouped, R"({"data": "d", "by": "t"})"), "“By t”, cells of “a”");
  }

  void theSdSurvivesExtremeUnits() {
    for (const double unit : {1e-200, 1e200}) {
      CHECK_NEAR(summarize(std::vector{unit, 2 * unit, 3 * unit}).sd / unit, 1, 1e-14);
    }
  }

  void namesTheCauseOfBadInput() {
    CHECK_ERROR(table_.column("wgae"), "Did you mean “wage”?");
    CHECK_ERROR(table_.column("region").numbers(), "row 1 is “south”");
    const Column empty = Column::numeric("empty", std::vector(5, kMissing));
    CHECK_ERROR(Sample(table_, {.columns = {empty}}), "5 missing “empty”");
    const Column negative = Column::numeric("w", std::vector{1.0, 1.0, -2.0, 1.0, 1.0});
    CHECK_ERROR(Sample(table_, {.weights = negative}), "negative in row 3");
    CHECK_ERROR(Sample(table_, {.weights = Column::numeric("w", std::vector(5, 1e200))}), "large");
    CHECK_ERROR(Sample(table_, {.weights = Column::numeric("w", std::vector(5, 1e-200))}), "small");
  }
};

KINSCOPE_SUITE(SampleTest)

}  // namespace kinscope

#include "sample_test.moc"
