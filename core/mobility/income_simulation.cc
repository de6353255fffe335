#include "core/mobility/income_simulation.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/stats/random.h"

namespace kinscope {
namespace {

constexpr double kFathersMean = 10.3;
constexpr double kLeastSchooling = 6, kMostSchooling = 18;

struct Occupation {
  const char* name;
  double premium;
  double upTo;  // of a standard normal that goes with schooling
};
constexpr std::array<Occupation, 6> kOccupations = {{{"labourer", -0.65, -1.0},
                                                     {"operative", -0.32, -0.45},
                                                     {"clerk", -0.08, 0},
                                                     {"craftsman", 0.08, 0.45},
                                                     {"professional", 0.36, 1.0},
                                                     {"manager", 0.65, kInfinity}}};

struct FatherAndSon {
  double schooling, permanent, year, otherYear, son;
  Code occupation;
};

FatherAndSon drawFatherAndSon(const IncomeWorld& world, Random& random) {
  FatherAndSon pair{};
  const double margin = world.wholeYears ? 0.5 : 0;
  do {
    pair.schooling = 11.6 + 3.6 * random.normal();
  } while (pair.schooling <= kLeastSchooling - margin || pair.schooling >= kMostSchooling + margin);
  if (world.wholeYears) pair.schooling = std::round(pair.schooling);
  const double extra = pair.schooling - 12;
  const double standing = 0.11 * extra + 0.94 * random.normal();
  while (standing > kOccupations[pair.occupation].upTo) ++pair.occupation;
  const double advantage =
      0.045 * extra + kOccupations[pair.occupation].premium + 0.3 * random.normal();
  pair.permanent = kFathersMean + advantage;
  pair.year = pair.permanent + world.measurementError * random.normal();
  pair.otherYear = pair.permanent + world.measurementError * random.normal();
  pair.son = 10.4 + world.elasticityAt(pair.schooling) * advantage + world.schoolingEffect * extra +
             0.45 * random.normal();
  return pair;
}

}  // namespace

double IncomeWorld::elasticityAt(double schooling) const {
  const double ramp = (schooling - 12) / (kMostSchooling - kLeastSchooling);
  const double bump = std::exp(-0.5 * std::pow((schooling - 11.5) / 2.8, 2)) - 0.5;
  switch (shape) {
    case CurveShape::Hump:
      return elasticity + spread * bump;
    case CurveShape::Valley:
      return elasticity - spread * bump;
    case CurveShape::Rising:
      return elasticity + spread * ramp;
    case CurveShape::Falling:
      return elasticity - spread * ramp;
    case CurveShape::Flat:
      break;
  }
  return elasticity;
}

bool IncomeTruth::isRegressor(const std::string& name) {
  return name == "father_log_income" || name == "father_log_income_2" ||
         name == "father_permanent_log_income";
}

Table simulateIncomes(const IncomeWorld& world, IncomeTable table, std::size_t rows,
                      std::uint64_t seed) {
  Random random(seed, table == IncomeTable::PseudoFathers ? 1 : 0);
  auto truth = std::make_shared<IncomeTruth>();
  truth->world = world;
  std::vector<FatherAndSon> pairs(rows);
  std::vector<Code> occupations;
  for (FatherAndSon& pair : pairs) {
    pair = drawFatherAndSon(world, random);
    occupations.push_back(pair.occupation);
    truth->meanElasticity += world.elasticityAt(pair.schooling) / static_cast<double>(rows);
  }
  Table result;
  const auto add = [&](const char* name, const char* label, double FatherAndSon::*member) {
    std::vector<double> values;
    values.reserve(rows);
    for (const FatherAndSon& pair : pairs) values.push_back(pair.*member);
    result.set(Column::numeric(name, std::move(values), {label}));
  };
  if (table != IncomeTable::PseudoFathers) {
    add(IncomeTruth::kOutcome, "Son’s log income", &FatherAndSon::son);
  }
  if (table != IncomeTable::Sons) {
    add("father_log_income", "Father’s log income", &FatherAndSon::year);
  }
  if (table == IncomeTable::Linked) {
    add("father_log_income_2", "Father’s log income, another year", &FatherAndSon::otherYear);
    add("father_permanent_log_income", "Father’s permanent log income", &FatherAndSon::permanent);
  }
  add(IncomeTruth::kBy, "Father’s years of schooling", &FatherAndSon::schooling);
  std::vector<std::string> names;
  names.reserve(kOccupations.size());
  for (const Occupation& occupation : kOccupations) names.emplace_back(occupation.name);
  result.set(Column::text("father_occupation", {std::move(occupations), std::move(names)},
                          {"Father’s occupation"}));
  result.simulated = true;
  result.setOrigin(std::move(truth));
  return result;
}

void addAges(Table& people, IncomeTable table, std::uint64_t seed) {
  Random random(seed, 2);
  const auto add = [&](const char* name, const char* label, int youngest, int oldest) {
    std::vector<double> ages(people.rows());
    for (double& age : ages) age = youngest + static_cast<int>(random.below(oldest - youngest + 1));
    people.set(Column::numeric(name, std::move(ages), {label}));
  };
  if (table != IncomeTable::PseudoFathers) add("son_age", "Son’s age", 28, 38);
  if (table != IncomeTable::Sons) add("father_age", "Father’s age", 27, 62);
}

}  // namespace kinscope
