#include "core/formula/formula.h"

#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

class FormulaTest : public QObject {
  Q_OBJECT

  Table table_ = testing::tableIn(
      "x,y,g,Net income,born,año.2\n"
      "1,4,a,10,1990-05-24,1\n"
      "3,,a,20,2001-12-31,1\n"
      ",2,Öb,30,,2\n"
      "3,0,,40,1969-01-02,2\n"
      "5,8,a,50,1990-05-25,2\n");

  Column compute(std::string_view formula) const { return computeColumn(table_, "new", formula); }

  std::string pointedAt(std::string_view formula) const {
    try {
      compute(formula);
    } catch (const FormulaError& error) {
      return std::string(formula.substr(error.span().begin, error.span().end - error.span().begin));
    }
    return "(no error)";
  }

 private slots:
  void initTestCase() {
    table_.set(Column::numeric("sex", std::vector{1.0, 2.0, 2.0, kMissing, 1.0},
                               {.values = {{1, "male"}, {2, "female"}}}));
  }

  void computes_data() {
    QTest::addColumn<QString>("cells");
    const auto row = [](const char* formula, const char* cells) {
      QTest::newRow(formula) << cells;
    };
    row("x + y * 2 - 1", "8 . . 2 20");
    row("-x^2", "-1 -9 . -9 -25");
    row("2^3^2 + 2^-1 + 0 * _n", "64.5 64.5 64.5 64.5 64.5");
    row("x / y", "0.25 . . . 0.625");
    row("y^0", "1 . 1 1 1");
    row("round(exp(ln(y)), 0.1)", "4 . 2 . 8");
    row("sqrt(abs(1 - x) * 2) == 2", "0 1 . 1 0");
    row("mod(-x, 2) + floor(1.5) + ceil(.5) + int(-1.5)", "2 2 . 2 2");
    row("min(x, y, 3) + 10 * max(x, y)", "41 . . 30 83");
    row("x > 2", "0 1 . 1 1");
    row("!(x > 2)", "1 0 . 0 0");
    row("x > 2 | y > 1", "1 1 1 1 1");
    row("x > 2 & y > 3", "0 . 0 0 1");
    row("x > ln(0)", ". . . . .");
    row("x == .", "0 0 1 0 0");
    row("x < . & g != \"\"", "1 1 0 0 1");
    row("missing(x, g)", "0 0 1 1 0");
    row("g != \"a\"", "0 0 1 . 0");
    row("g < 'b'", "1 1 0 . 1");
    row("cond(x > 2, y, -1)", "-1 . . 0 8");
    row("cond(x > 2, \"high\", ., \"unknown\")", ". 'high' 'unknown' 'high' 'high'");
    row("coalesce(x, y)", "1 3 2 3 5");
    row("inlist(x, 1, 5) + 2 * inlist(g, \"a\", \"z\")", "3 2 . . 3");
    row("inrange(x, 3, 4)", "0 1 . 1 0");
    row("inrange(x, 3, .)", "0 1 . 1 1");
    row("recode(x, 1, 10, 5, .)", "10 3 . 3 .");
    row("recode(x, 1, \"one\", \"many\")", "'one' 'many' . 'many' 'many'");
    row("recode(g, \"a\", 1)", "1 1 . . 1");
    row("cut(x, 3, 5)", "1 2 . 2 3");
    row("mean(x)", "3 3 3 3 3");
    row("mean(y, g)", "6 6 2 . 6");
    row("count(y, g) + 10 * count(g)", "42 42 41 . 42");
    row("total(x, g, año.2)", "4 4 . . 5");
    row("median(y) + lowest(x) + highest(x) + sd(x, g)", "11 11 . . 11");
    row("rank(x)", "1 2.5 . 2.5 4");
    row("percentile(x)", "12.5 50 . 50 87.5");
    row("std(x, g)", "-1 0 . . 1");
    row("group(g, año.2)", "1 1 2 . 3");
    row("`net income` / 10 + X", "2 5 . 7 10");
    row("_n < _N", "1 1 1 1 0");
    row("born + 1", "1990-05-25 2002-01-01 . 1969-01-03 1990-05-26");
    row("year(born) * 100 + month(born)", "199005 200112 . 196901 199005");
    row("born > \"1990-05-24\"", "0 1 . 0 1");
    row("sex == \"female\"", "0 1 1 . 0");
    row("label(sex)", "'male' 'female' 'female' . 'male'");
    row("lower(g) + string(y)", "'a4' . 'öb2' . 'a8'");
    row("substr(g, -1, 1)", "'a' 'a' 'b' . 'a'");
    row("strlen(g) + strpos(g, \"b\") + real(\"0.5\")", "1.5 1.5 4.5 . 1.5");
  }
  void computes() {
    QFETCH(QString, cells);
    CHECK_CELLS(compute(QTest::currentDataTag()), cells.toStdString());
  }

  void missingValuesNeverPassAFilter() {
    QCOMPARE(filterRows(table_, "x > 2"), (std::vector<Row>{1, 3, 4}));
    QCOMPARE(filterRows(table_, "x != 3"), (std::vector<Row>{0, 4}));
    QCOMPARE(filterRows(table_, "y"), (std::vector<Row>{0, 2, 4}));
    QCOMPARE(filterRows(table_, "x > 4 | missing(x)"), (std::vector<Row>{2, 4}));
    CHECK_ERROR(filterRows(table_, "g"), "true or false");
  }

  void pointsAtTheFault() {
    QCOMPARE(pointedAt("x + yy * 2"), "yy");
    QCOMPARE(pointedAt("1 + ln(g)"), "g");
    QCOMPARE(pointedAt("x = 1"), "=");
    QCOMPARE(pointedAt("Net income"), "income");
    QCOMPARE(pointedAt("g == \"a"), "\"a");
    CHECK_ERROR(compute("año.2 + * 2"), "At position 9");
    CHECK_ERROR(compute("sqr(x)"), "Did you mean “sqrt”?");
    CHECK_ERROR(compute("cond(x, 1)"), "Write cond(test, yes, no)");
    CHECK_ERROR(compute("1 < x < 3"), "do not chain");
    CHECK_ERROR(compute("(x + 1"), "closing bracket");
    CHECK_ERROR(compute("x * 0,5"), "Decimals take a point");
    CHECK_ERROR(compute("g == 1"), "Text cannot be compared");
    CHECK_ERROR(compute("sex == \"femal\""), "Did you mean “female”?");
    CHECK_ERROR(compute("born > 1990"), "year(date)");
    CHECK_ERROR(compute("cond(x, 1, \"a\")"), "mix text and numbers");
    CHECK_ERROR(compute("x == 9007199254740993"), "so many digits");
    CHECK_ERROR(compute(" "), "empty");
  }

  void namesItsLimits() {
    CHECK_ERROR(compute(std::string(5000, '(') + "1"), "limit of 200");
    CHECK_ERROR(compute(std::string(5000, '-') + "1"), "limit of 200");
    CHECK_ERROR(compute("1" + QByteArray("+1").repeated(300).toStdString()), "limit of 200");
    CHECK_ERROR(compute(std::string(20'000, '1')), "limit of 10,000");
  }

  void spellsAnyName() {
    for (const std::string name : {"a b", "1st", "x`y", "ln", "é", "a“b"}) {
      const Table table({Column::numeric(name, std::vector{7.0})});
      CHECK_CELLS(computeColumn(table, "copy", formulaName(name)), "7");
    }
  }
};

KINSCOPE_SUITE(FormulaTest)

}  // namespace kinscope

#include "formula_test.moc"
