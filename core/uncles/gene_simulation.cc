#include "core/uncles/gene_simulation.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

// Everyone of one relation, such as the paternal uncles.
class Relation {
 public:
  // draw(i, genotype) fills in the i-th person.
  template <typename Draw>
  Relation(const Genome& genome, std::size_t people, Draw draw)
      : words_(genome.words()), genotypes_(people * words_), traits_(people) {
    for (std::size_t i = 0; i < people; ++i) {
      draw(i, std::span(genotypes_).subspan(i * words_, words_));
      traits_[i] = genome.phenotype(genotype(i));
    }
  }

  std::span<const Genome::Word> genotype(std::size_t i) const {
    return std::span(genotypes_).subspan(i * words_, words_);
  }
  const std::vector<double>& traits() const { return traits_; }

 private:
  std::size_t words_;
  std::vector<Genome::Word> genotypes_;
  std::vector<double> traits_;
};

// Each man's wife. Men in the order of their trait meet women in the order of a noisy signal of
// theirs, which gives about the wanted correlation.
std::vector<std::size_t> matchSpouses(const Relation& men, const Relation& women,
                                      double correlation, Random& random) {
  const std::size_t people = men.traits().size();
  const double noise = summarize(women.traits()).sd * std::sqrt(1 - correlation * correlation);
  std::vector<std::pair<double, std::size_t>> grooms(people);
  std::vector<std::pair<double, std::size_t>> brides(people);
  for (std::size_t i = 0; i < people; ++i) {
    grooms[i] = {men.traits()[i], i};
    brides[i] = {correlation * women.traits()[i] + noise * random.normal(), i};
  }
  // People are independent, so their own order is a random matching.
  if (correlation != 0) {
    std::sort(grooms.begin(), grooms.end());
    std::sort(brides.begin(), brides.end());
  }
  std::vector<std::size_t> wives(people);
  for (std::size_t rank = 0; rank < people; ++rank)
    wives[grooms[rank].second] = brides[rank].second;
  return wives;
}

struct Couples {
  Relation men, women;
  std::vector<std::size_t> wives;

  Couples(Relation grooms, Relation brides, double correlation, Random& random)
      : men(std::move(grooms)),
        women(std::move(brides)),
        wives(matchSpouses(men, women, correlation, random)) {}

  // One per couple, in the order of the men.
  Relation children(const Genome& genome, Random& random) const {
    return {genome, wives.size(), [&](std::size_t i, std::span<Genome::Word> child) {
              Genome::drawChild(men.genotype(i), women.genotype(wives[i]), child, random);
            }};
  }
};

UncleSlopes simulateOnce(const GeneSimulation& simulation, Random& random) {
  const Genome genome(simulation.genetics, random);
  const auto founders = [&] {
    return Relation(genome, simulation.people, [&](std::size_t, std::span<Genome::Word> genotype) {
      genome.drawFounder(genotype, random);
    });
  };
  // Braces fix the order in which the arguments draw their numbers.
  const Couples paternal{founders(), founders(), simulation.grandparentCorrelation, random};
  const Couples maternal{founders(), founders(), simulation.grandparentCorrelation, random};
  const Relation uncles = paternal.children(genome, random);
  const Couples parents{paternal.children(genome, random), maternal.children(genome, random),
                        simulation.spouseCorrelation, random};
  const Relation sons = parents.children(genome, random);

  const double ols = correlation(sons.traits(), parents.men.traits());
  const double firstStage = correlation(parents.men.traits(), uncles.traits());
  const double reducedForm = correlation(sons.traits(), uncles.traits());
  const double iv = reducedForm / firstStage;
  if (!std::isfinite(iv - ols)) return {};
  return {ols, firstStage, reducedForm, iv, iv - ols};
}

}  // namespace

std::vector<UncleSlopes> simulateGenes(const GeneSimulation& simulation, Progress& progress) {
  const std::uint64_t kinds = 4 * static_cast<std::uint64_t>(simulation.genetics.dominance) +
                              static_cast<std::uint64_t>(simulation.genetics.epistasis);
  std::vector<UncleSlopes> slopes(simulation.repetitions);
  parallelFor(slopes.size(), [&](std::size_t repetition) {
    progress.check();
    Random random(simulation.seed, (kinds << 32) + repetition);
    slopes[repetition] = simulateOnce(simulation, random);
    progress.advance();
  });
  return slopes;
}

}  // namespace kinscope
