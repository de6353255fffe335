#include "core/formula/terms.h"

#include "core/base/text.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

class TermsTest : public QObject {
  Q_OBJECT

  const Table small_ = tableIn("x,g,h,a#b,x y\n1,a,7,5,1\n2,b,7,6,2\n3,c,8,7,3\n4,b,8,8,4\n");

  QString columnsOf(const std::vector<std::string>& spellings) const {
    std::vector<std::string> all;
    for (const Term& term : findTerms(small_, spellings)) {
      for (const Regressor& one : regressorsOf(term)) {
        all.push_back(one.name.key + ": " + cellsOf(Column::numeric("", one.values(4))));
      }
    }
    return QString::fromStdString(join(all, " | "));
  }

  // The options are JSON with single quotes.
  static Report regress(const std::string& options) {
    const std::string json = "{'data': 'd', 'outcome': 'education', " + options + "}";
    return runAnalysis("regression", join(split(json, '\''), "\""),
                       {{"d", exampleData("psid1976.csv")}});
  }

 private slots:
  void eachSpellingGivesItsColumns() {
    QCOMPARE(columnsOf({"x^2", "c.x"}), "x^2: 1 4 9 16 | x: 1 2 3 4");
    QCOMPARE(columnsOf({"x#g"}), "x#g=b: 0 2 0 4 | x#g=c: 0 0 3 0");
    QCOMPARE(columnsOf({"x # h"}), "x#h: 7 14 24 32");
    QCOMPARE(columnsOf({"ib8.h", "ib(b).g"}), "h=7: 1 1 0 0 | g=a: 1 0 0 0 | g=c: 0 0 1 0");
    QCOMPARE(columnsOf({"g#i.h#x"}), "g=b#h=8#x: 0 0 0 4 | g=c#h=8#x: 0 0 3 0");
    QCOMPARE(columnsOf({"i.(x > 2)", "g == \"#\""}), "(x > 2)=1: 0 0 1 1 | g == \"#\": 0 0 0 0");
  }

  void aColumnOfThatNameComesFirst() {
    QCOMPARE(columnsOf({"a#b", "`a#b`#x y"}), "a#b: 5 6 7 8 | a#b#x y: 5 12 21 32");
  }

  void quotesHideCommasAndProducts() {
    QCOMPARE(columnsOf({"g != 'a#b'"}), "g != 'a#b': 1 1 1 1");
    QCOMPARE(join(splitTerms("g == \"a,b\", `c,d`, g == 'it''s, (', g == “e,f”, max(x, 1)"), "|"),
             "g == \"a,b\"|`c,d`|g == 'it''s, ('|g == “e,f”|max(x, 1)");
  }

  void aQuoteInANameOpensNoText() {
    QCOMPARE(termOperands("mother's_age#father's_age").size(), 2U);
    QCOMPARE(termOperands("'80s##'90s").size(), 2U);
    QCOMPARE(termOperands("i.`a#b`#x").size(), 2U);
    QCOMPARE(join(splitTerms("mother's, father's, 7\", 12\", '90s, x"), "|"),
             "mother's|father's|7\"|12\"|'90s|x");
  }

  void crossingGivesEachSubProductOnce() {
    std::vector<std::string> names;
    for (const Term& term : findTerms(small_, {"x", "x##g##h", "h#x", "x##x"})) {
      names.push_back(term.column.name());
    }
    QVERIFY(join(names, " ") == "x g h x#g x#h g#h x#g#h x#x");
  }

  void badTermsAreQuoted() {
    CHECK_ERROR(columnsOf({"x#"}), "The term “x#” cannot be read");
    CHECK_ERROR(columnsOf({"ln(x"}), "The term “ln(x” cannot be read");
    CHECK_ERROR(columnsOf({"x##gg"}), "no column “gg”. Did you mean “g”?");
    CHECK_ERROR(columnsOf({"ib9.h"}), "cannot have the base “9”");
    CHECK_ERROR(columnsOf({"c.g"}), "“g”");
    CHECK_ERROR(regress("'controls': 'age', 'weights': 'age#city'"), "stands for dummies");
    CHECK_ERROR(regress("'controls': 'age', 'test': 'city'"), "“city=yes”, which is no regressor");
  }

  // R: lm(education ~ feducation * city * college + age), with vcovHC(type = "HC1").
  void threeWayProductAndJointTestMatchR() {
    const Report report = regress(
        "'controls': ['feducation##city##college', 'age'], 'test': ['city', 'feducation#city']");
    const Fields last = {{"term", "feducation#city=yes#college=yes"}};
    CHECK_NEAR(cellOf(report.table("coefficients"), last, "estimate"), 0.0909315549936, 1e-10);
    CHECK_NEAR(cellOf(report.table("coefficients"), last, "se"), 0.07014115749848, 1e-10);
    CHECK_NEAR(cellOf(report.table("tests"), {{"test", "joint"}}, "statistic"), 3.04695453483,
               1e-8);
  }

  void noConstantMatchesR() {
    const Report report = regress("'controls': ['feducation', 'meducation'], 'constant': false");
    const ReportTable& table = report.table("coefficients");
    QCOMPARE(table.rows.size(), 2U);
    CHECK_NEAR(cellOf(table, {{"term", "meducation"}}, "estimate"), 0.727478901407, 1e-10);
    CHECK_NEAR(cellOf(table, {{"term", "meducation"}}, "se"), 0.0359854757760, 1e-10);
    CHECK_NEAR(report.value("r_squared"), 0.921937850415, 1e-10);
  }

  void rowsWithNoValueAreDroppedByName() {
    CHECK_CONTAINS(notesOf(regress("'controls': 'ln(wage)'")), "325 missing “ln(wage)”");
  }
};

KINSCOPE_SUITE(TermsTest)

}  // namespace kinscope

#include "terms_test.moc"
