#include "core/uncles/simulated_families.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/stats/random.h"

namespace kinscope {

double FamiliesModel::explainedVariance() const {
  return fatherEffect * fatherEffect + motherEffect * motherEffect + uncleEffect * uncleEffect +
         2 * spouseCorrelation * fatherEffect * motherEffect +
         2 * brotherCorrelation * uncleEffect * fatherAlone();
}

double FamiliesModel::sonVariance() const { return std::max(1.0, explainedVariance() + 0.1); }

Table simulateFamilies(const FamiliesModel& model, Progress& progress) {
  constexpr double kGradesCorrelation = 0.8;
  const double sisterCorrelation = model.siblingRatio * model.brotherCorrelation;
  if (sisterCorrelation > 1) {
    throw Error(
        "The sibling ratio times the brothers' correlation is {:.3g}, but a correlation is at most "
        "1. Lower one of them.",
        sisterCorrelation);
  }
  const std::vector<std::pair<const char*, const char*>> names = {
      {FamiliesTruth::kSon, "Son's ability"},
      {FamiliesTruth::kFather, "Father's ability"},
      {"paternal_uncle", "Paternal uncle's ability"},
      {"maternal_uncle", "Maternal uncle's ability"},
      {"father_grades", "Father's school grades"},
      {"mother_grades", "Mother's school grades"},
      {"family", "Family"}};
  std::vector<std::vector<double>> columns(names.size(),
                                           std::vector<double>(model.families * model.sons));
  const double noise = std::sqrt(1 / model.reliability - 1);
  const double luck = std::sqrt(model.sonVariance() - model.explainedVariance());

  const Chunks chunks(model.families);
  progress.begin("Simulating families", chunks.count());
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    Random random(model.seed, chunk);
    const auto measured = [&](double trait) { return trait + noise * random.normal(); };
    for (std::size_t family = chunks.begin(chunk); family < chunks.end(chunk); ++family) {
      const double father = random.normal();
      const double mother = random.relatedTo(father, model.spouseCorrelation);
      const double uncle = random.relatedTo(father, model.brotherCorrelation);
      std::array<double, 7> row = {0,
                                   measured(father),
                                   measured(uncle),
                                   measured(random.relatedTo(mother, sisterCorrelation)),
                                   random.relatedTo(father, kGradesCorrelation),
                                   random.relatedTo(mother, kGradesCorrelation),
                                   static_cast<double>(family + 1)};
      for (std::size_t son = 0; son < model.sons; ++son) {
        row[0] = measured(model.fatherEffect * father + model.motherEffect * mother +
                          model.uncleEffect * uncle + luck * random.normal());
        for (std::size_t j = 0; j < row.size(); ++j) columns[j][family * model.sons + son] = row[j];
      }
    }
    progress.advance();
  });

  Table table;
  for (std::size_t j = 0; j < names.size(); ++j) {
    table.set(Column::numeric(names[j].first, std::move(columns[j]), {names[j].second}));
  }
  table.setOrigin(std::make_shared<FamiliesTruth>(model));
  return table;
}

}  // namespace kinscope
