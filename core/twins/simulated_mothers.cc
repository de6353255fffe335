#include "core/twins/simulated_mothers.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/stats/random.h"

namespace kinscope {
namespace {

struct Mother {
  double year, age, schooling, earlierEarnings, twins, sameSex, firstTwin, secondTwin, zygosity,
      sameSexSiblings, children, earnings;
  double potential;  // her log earnings with no children, and no luck
  double worked, earlierWorked, earlierHospital, education;
};

Mother drawMother(const MothersModel& model, Random& random) {
  const auto roundedScore = [&](double steps) {
    return std::clamp(std::round(steps * random.normal()), -2.5 * steps, 2.5 * steps) / steps;
  };
  const auto boy = [&] { return random.chance(model.shareOfBoys) ? 1.0 : 0.0; };
  const double year =
      MothersModel::kFirstYear + static_cast<int>(random.below(MothersModel::kYears));
  const double age = roundedScore(4);
  const double schooling = roundedScore(2);
  const double drive = random.normal();
  const double pull = std::tanh(0.6 * age + 0.5 * schooling + 1.3 * drive);

  const double lot = random.uniform();
  const bool monozygotic = lot < model.monozygoticRate * (1 + model.theta * model.selection * pull);
  const bool dizygotic = 1 - lot <= model.dizygoticRateIn(year) * (1 + model.selection * pull);
  const bool twins = monozygotic || dizygotic;
  const double firstborn = boy();
  const double second = boy();
  const double third = boy();
  const double coTwin = monozygotic ? second : third;
  const double sameSexSiblings = firstborn == second ? 1 : 0;
  const bool another = random.chance(0.3 - 0.15 * pull + 0.07 * sameSexSiblings);
  const double children = model.birth + (twins ? 1 : 0) + (another ? 1 : 0);
  const double potential = 10 + 0.08 * age + 0.16 * schooling + 0.4 * drive;
  const auto ofTwins = [&](double value) { return twins ? value : kMissing; };
  return {year,
          28 + 4 * age,
          12 + 2 * schooling,
          potential - 0.5 + 0.2 * random.normal(),
          twins ? 1.0 : 0.0,
          ofTwins(second == coTwin ? 1 : 0),
          ofTwins(second),
          ofTwins(coTwin),
          ofTwins(monozygotic ? 1 : 2),
          model.birth == 2 ? sameSexSiblings : kMissing,
          children,
          potential + model.effect * children + 0.2 * random.normal(),
          potential};
}

void drawHistory(Mother& mother, const MothersModel& model, Random& random) {
  const auto isOver = [&](double index, double threshold) {
    return index + 0.5 * random.normal() > threshold ? 1.0 : 0.0;
  };
  mother.worked = isOver(mother.potential + model.effect * (mother.children - model.birth), 9.5);
  mother.earlierWorked = isOver(mother.potential, 9);
  mother.earlierHospital = random.chance(0.1 + 0.004 * (mother.age - 28)) ? 1 : 0;
  mother.education = std::clamp(mother.schooling - 8, 1.0, 7.0);
}

}  // namespace

Table simulateMothers(const MothersModel& model, Progress& progress) {
  struct Field {
    const char* name;
    double Mother::*member;
    ColumnLabels labels;
    std::vector<double> values;
  };
  const std::map<double, std::string> sexes = {{0, "Girl"}, {1, "Boy"}};
  const std::string birth = model.birth == 1 ? "first birth" : "second birth";
  std::vector<Field> fields = {
      {MothersTruth::kOutcome, &Mother::earnings, {"Log earnings"}},
      {MothersTruth::kTreatment, &Mother::children, {"Number of children"}},
      {"twins", &Mother::twins, {"Twins at the " + birth}},
      {"same_sex", &Mother::sameSex, {"The twins are of one sex"}},
      {"age", &Mother::age, {"Age at the first birth"}},
      {"schooling", &Mother::schooling, {"Years of schooling"}},
      {"earlier_earnings", &Mother::earlierEarnings, {"Log earnings before any birth"}},
      {"same_sex_siblings", &Mother::sameSexSiblings, {"The first two children are of one sex"}},
      {MothersTruth::kYear, &Mother::year, {"Year of the " + birth}},
      {"first_sex", &Mother::firstTwin, {"Sex of the first twin", sexes}},
      {"second_sex", &Mother::secondTwin, {"Sex of the second twin", sexes}},
      {"zygosity", &Mother::zygosity, {"Zygosity", {{1, "Monozygotic"}, {2, "Dizygotic"}}}}};
  if (model.history) {
    const std::map<double, std::string> levels = {{1, "Compulsory school"},
                                                  {2, "One year of high school"},
                                                  {3, "Two years of high school"},
                                                  {4, "Three years of high school"},
                                                  {5, "One year of college"},
                                                  {6, "Two years of college"},
                                                  {7, "A degree"}};
    fields.insert(fields.end(),
                  {{"worked", &Mother::worked, {"Worked for pay"}},
                   {"earlier_worked", &Mother::earlierWorked, {"Worked before any birth"}},
                   {"earlier_hospital", &Mother::earlierHospital, {"In hospital before any birth"}},
                   {"education", &Mother::education, {"Education", levels}}});
  }
  for (Field& field : fields) field.values.resize(model.mothers);

  const Chunks chunks(model.mothers);
  progress.begin("Simulating mothers", chunks.count());
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    Random random(model.seed, chunk), further(model.seed, ~chunk);
    for (std::size_t row = chunks.begin(chunk); row < chunks.end(chunk); ++row) {
      Mother mother = drawMother(model, random);
      if (model.history) drawHistory(mother, model, further);
      for (Field& field : fields) field.values[row] = mother.*field.member;
    }
    progress.advance();
  });

  Table table;
  for (Field& field : fields) {
    table.set(Column::numeric(field.name, std::move(field.values), field.labels));
  }
  table.setOrigin(std::make_shared<MothersTruth>(model));
  return table;
}

}  // namespace kinscope
