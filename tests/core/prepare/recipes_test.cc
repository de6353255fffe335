#include "core/prepare/recipes.h"

#include <fmt/core.h>

#include <cmath>

#include "core/stats/random.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

class RecipesTest : public QObject {
  Q_OBJECT

  static Table followed(Table table, const Recipe& recipe) {
    table.setParameters(recipe.parameters);
    for (const Step& step : recipe.steps) table = applyStep(table, step, nullptr);
    return table;
  }

  static std::string shuffledFile(const std::string& header, std::vector<std::string> lines,
                                  Random& random) {
    random.shuffle(std::span(lines));
    std::string file = header + "\n";
    for (const std::string& line : lines) file += line + "\n";
    return file;
  }

  struct Mother {
    std::vector<int> litters;
    std::vector<int> sexes;

    // "children twins same_sex", with nothing for what is missing.
    std::string at(int birth) const {
      int before = 0;
      for (const int size : litters) {
        if (before + 1 == birth && size < 3) {
          return fmt::format("{} {} {}", sexes.size(), size - 1,
                             int{size == 2 && sexes[before] == sexes[before + 1]});
        }
        before += size;
      }
      return fmt::format("{}  ", sexes.size());
    }
  };

 private slots:
  void mothersAgreeWithTheirPlantedBirths() {
    Random random(1);
    std::vector<Mother> mothers(400);
    std::vector<std::string> lines;
    for (std::size_t m = 0; m < mothers.size(); ++m) {
      for (std::size_t delivery = 0, count = 1 + random.below(4); delivery < count; ++delivery) {
        mothers[m].litters.push_back(random.chance(0.7) ? 1 : random.chance(0.8) ? 2 : 3);
        for (int child = 0; child < mothers[m].litters.back(); ++child) {
          mothers[m].sexes.push_back(random.chance(0.5));
          lines.push_back(fmt::format("{},{},{},{}-05-0{},{},{}", m, m % 5, 1200 + 20 * delivery,
                                      1990 + delivery, 1 + child, mothers[m].sexes.size(),
                                      mothers[m].sexes.back() == 1 ? "boy" : "girl"));
        }
      }
    }
    const Table births =
        testing::tableIn(shuffledFile("mum,school,month,day of birth,order,sex", lines, random));
    for (const auto& [date, order] :
         {std::pair("month", "order"), {"month", ""}, {"day of birth", ""}}) {
      for (const int birth : {1, 2, 3}) {
        const Table got =
            followed(births, birthsRecipe(births, {"mum", date, "sex", order, birth}));
        QCOMPARE(got.rows(), mothers.size());
        for (std::size_t row = 0; row < got.rows(); ++row) {
          const auto m = static_cast<std::size_t>(got.column("mum").numbers()[row]);
          const auto cell = [&](const char* name) { return got.column(name).textAt(row); };
          QCOMPARE(cell("children") + " " + cell("twins") + " " + cell("same_sex"),
                   mothers[m].at(birth));
          QCOMPARE(cell("school"), std::to_string(m % 5));
        }
      }
    }
    CHECK_ERROR(birthsRecipe(births, {"mum", "month", "sex", "order", 20}),
                "Choose an earlier birth");
    CHECK_ERROR(birthsRecipe(births, {"mum", "sex", "sex"}), "cannot put the births in order");
  }

  void incomesAgreeWithALoopOverTheYears() {
    Random random(2);
    constexpr int kPersons = 60;
    const auto fatherOf = [](int person) { return person > 30 ? person % 20 : 0; };
    std::vector<std::string> lines;
    std::vector<std::array<double, 4>> sums(kPersons + 1);  // and counts, of both windows
    for (int person = 1; person <= kPersons; ++person) {
      const int born = (person > 30 ? 1960 : 1935) + person % 9;
      for (int year = 1975; year <= 2000; ++year) {
        const auto income = static_cast<double>(1 + random.below(99));
        const bool known = random.chance(0.6);
        lines.push_back(fmt::format("{},{},{},{},{},{}", person,
                                    year % 3 == 0 ? 0 : fatherOf(person), born, year, year % 2,
                                    known ? fmt::format("{}", income) : ""));
        for (const auto& [at, first] : {std::pair(0, 30), {2, 40}}) {
          if (!known || year - born < first || year - born > first + 10) continue;
          sums[person][at] += income;
          ++sums[person][at + 1];
        }
      }
    }
    const Table longer =
        testing::tableIn(shuffledFile("id,dad,born,year,odd,income", lines, random));
    const Table wide =
        applyStep(applyStep(longer, ComputedColumn{"dad", "highest(dad, id)"}, nullptr),
                  WideOptions{{"id"}, "year", {"income"}}, nullptr);
    const PanelAnswers answers{
        .id = "id", .income = "income", .year = "year", .born = "born", .father = "dad"};
    for (const Table& panel : {longer, wide}) {
      const Recipe recipe = panelRecipe(panel, answers);
      const Table got = followed(panel, recipe);
      QCOMPARE(got.rows(), std::size_t{kPersons});
      QVERIFY(got.find("born") != nullptr && got.find("odd") == nullptr);
      for (std::size_t row = 0; row < got.rows(); ++row) {
        const auto person = static_cast<int>(got.column("id").numbers()[row]);
        const auto &own = sums[person], &father = sums[fatherOf(person)];
        QCOMPARE(got.column("own_years").numbers()[row], own[1]);
        QCOMPARE(got.column(recipe.results[0]).numbers()[row], std::log(own[0] / own[1]));
        QCOMPARE(got.column(recipe.results[1]).numbers()[row], std::log(father[2] / father[3]));
      }
      CHECK_CONTAINS(recipe.report(got), "Of 60 persons");
    }
    CHECK_ERROR(
        panelRecipe(testing::tableIn("id,dad,born,year,income\n1,2,3,4,5\n1,2,3,4,6\n"), answers),
        "rows 1 and 2 both have id = 1 and year = 4");
    CHECK_ERROR(
        panelRecipe(testing::tableIn("id,dad,born,year,income\n1,2,3,4,5\n1,7,3,5,6\n"), answers),
        "In row 2, the person “1” has another “dad”");
  }
};

KINSCOPE_SUITE(RecipesTest)

}  // namespace kinscope

#include "recipes_test.moc"
