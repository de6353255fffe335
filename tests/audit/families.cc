#include "tests/audit/families.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "tests/audit/audit.h"
#include "tests/support/run_study.h"

namespace kinscope::audit {
namespace {

double backgroundOf(Families::Background shape, double normal) {
  if (shape == Families::Background::Skewed) return std::exp(0.7 * normal) - 1;
  return shape == Families::Background::WholeYears ? std::round(3 * normal) : normal;
}

Table drawFamilies(const Families& design, int rows, int brothers, Random& random) {
  std::vector<double> townEffects(3 * design.towns + 3);
  if (design.towns > 0) random.fillNormal(townEffects);
  const auto noise = [&] {
    return design.skewedNoise ? (std::exp(random.normal()) - 1.6487) / 2.1612 : random.normal();
  };
  std::vector<double> y, x, z, job, score, urban, group, weight;
  for (int family = 0; family < rows / brothers; ++family) {
    const std::size_t town = design.towns > 0 ? family % design.towns : 0;
    const double* shared = &townEffects[3 * town];
    const double standing = 0.3 * shared[0] + random.normal(), shock = random.normal();
    const double background = backgroundOf(design.background, standing);
    // Occupation goes with the background, so the lowest ones are rare at the top.
    const double rank = 0.4 * standing + 0.3 * shared[1] + 0.9165 * random.normal();
    const int count = design.occupations;
    const double level = std::min(std::floor(count * std::erfc(-rank / 1.4142) / 2), count - 1.0);
    const double instrument = count > 0 ? ((level + 0.5) / count - 0.5) * 3.4641 : rank;
    const double city = standing + random.normal() > 0 ? 1 : 0;
    const double income = design.strength * instrument + design.urbanEffect * city + shock;
    const double familyNoise = 0.4 * shock + 0.4 * noise() + 0.2 * shared[2];
    const double own = std::exp(design.weightSpread * random.normal());
    for (int son = 0; son < brothers; ++son) {
      y.push_back(design.effectAt(background) * income + 0.1 * background +
                  design.urbanEffect * city + familyNoise + 0.4 * noise());
      x.push_back(income);
      z.push_back(background);
      job.push_back(level);
      score.push_back(rank);
      urban.push_back(city);
      group.push_back(design.towns > 0 ? static_cast<double>(town) : family);
      weight.push_back(own);
    }
  }
  return tableOf({{"y", y},
                  {"x", x},
                  {"z", z},
                  {"job", job},
                  {"score", score},
                  {"urban", urban},
                  {"group", group},
                  {"w", weight}});
}

}  // namespace

double Families::effectAt(double z) const { return 0.4 + hump * std::exp(-z * z); }

std::map<std::string, Table> Families::draw(Random& random) const {
  std::map<std::string, Table> data = {{"sons", drawFamilies(*this, rows, brothers, random)}};
  if (secondRows > 0) data["fathers"] = drawFamilies(*this, secondRows, 1, random);
  if (strata == 0) return data;
  for (auto& [name, table] : data) {
    table = testing::withDesign(
        testing::withColumn(table, "stratum", fmt::format("mod(group, {})", strata)),
        {.weights = "w", .strata = "stratum", .clusters = "group"});
  }
  return data;
}

std::string Families::options() const {
  return fmt::format(R"("data": "sons", "outcome": "y", "instruments": "{}"{}{}{})",
                     occupations > 0 ? "i.job" : "score",
                     secondRows > 0 ? R"(, "regressor_data": "fathers")" : "",
                     strata == 0 && (brothers > 1 || towns > 0) ? R"(, "cluster": "group")" : "",
                     strata == 0 && weightSpread > 0 ? R"(, "weights": "w")" : "");
}

}  // namespace kinscope::audit
