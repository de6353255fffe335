#include "core/uncles/genome.h"

#include <algorithm>
#include <bit>

namespace kinscope {
namespace {

double drawDegree(GeneAction action, const GeneticModel& model, Random& random) {
  switch (action) {
    case GeneAction::Normal:
      return std::clamp(0.5 + model.normalSd * random.normal(), 0.0, 1.0);
    case GeneAction::Uniform:
      return random.uniform();
    case GeneAction::UShaped:
      return random.beta(model.uShape, model.uShape);
    case GeneAction::Additive:
      break;
  }
  return 0.5;
}

double pairTerm(PairRule rule, double epistasis, std::array<int, 2> alleles,
                std::array<double, 2> values) {
  if (rule == PairRule::Product) return 2 * epistasis * values[0] * values[1];
  if (alleles[0] == 0) return values[1];
  if (alleles[1] == 0) return values[0];
  return epistasis * values[0] + (1 - epistasis) * values[1];
}

// What a pair of genes adds to the trait, for each of its 16 genotypes.
std::array<double, 16> drawPair(const GeneticModel& model, Random& random) {
  const auto drawGene = [&] {
    return std::array<double, 3>{0, 1 - drawDegree(model.dominance, model, random), 1};
  };
  const std::array<std::array<double, 3>, 2> genes = {drawGene(), drawGene()};
  const std::array<double, 2> weights = {random.normal(), random.normal()};
  const double epistasis = drawDegree(model.epistasis, model, random);
  const double pairWeight =
      model.epistasis == GeneAction::Additive ? 0 : model.pairWeight * random.normal();
  std::array<double, 16> table{};
  for (unsigned bits = 0; bits < table.size(); ++bits) {
    const std::array<int, 2> alleles = {std::popcount(bits & 3U), std::popcount(bits >> 2)};
    const std::array<double, 2> values = {genes[0][alleles[0]], genes[1][alleles[1]]};
    table[bits] = model.mainWeight * (weights[0] * values[0] + weights[1] * values[1]) +
                  pairWeight * pairTerm(model.pairRule, epistasis, alleles, values);
  }
  return table;
}

}  // namespace

Genome::Genome(const GeneticModel& model, Random& random)
    : frequencyDigits_((model.genes + 31) / 32), byteValues_((model.genes + 3) / 4) {
  // The places past the last gene have frequency zero, so they add a constant at most.
  for (int gene = 0; gene < model.genes; ++gene) {
    const double frequency = random.beta(model.alleleShape, model.alleleShape);
    const auto digits = static_cast<Word>(std::min(frequency * 0x1p32, 0x1p32 - 1));
    for (int digit = 0; digit < kDigits; ++digit) {
      const Word both = ((digits >> (kDigits - 1 - digit)) & 1) * 3;
      frequencyDigits_[gene / 32][digit] |= both << (2 * (gene % 32));
    }
  }
  for (std::array<double, 256>& values : byteValues_) {
    const std::array<double, 16> low = drawPair(model, random);
    const std::array<double, 16> high = drawPair(model, random);
    for (std::size_t byte = 0; byte < values.size(); ++byte) {
      values[byte] = low[byte % 16] + high[byte / 16];
    }
  }
}

// Compares 64 uniform numbers with the frequencies, digit by digit, until each has differed.
void Genome::drawFounder(std::span<Word> genotype, Random& random) const {
  for (std::size_t word = 0; word < words(); ++word) {
    Word alleles = 0;
    Word tied = ~Word{0};
    for (int digit = 0; digit < kDigits && tied != 0; ++digit) {
      const Word differing = tied & random();
      alleles |= differing & frequencyDigits_[word][digit];
      tied ^= differing;
    }
    genotype[word] = alleles;
  }
}

void Genome::drawChild(std::span<const Word> father, std::span<const Word> mother,
                       std::span<Word> child, Random& random) {
  constexpr Word kFirstAlleles = 0x5555555555555555;
  const auto gamete = [](Word parent, Word choices) {
    return ((parent & ~choices) | ((parent >> 1) & choices)) & kFirstAlleles;
  };
  for (std::size_t word = 0; word < child.size(); ++word) {
    const Word choices = random();
    child[word] = gamete(father[word], choices) | (gamete(mother[word], choices >> 1) << 1);
  }
}

double Genome::phenotype(std::span<const Word> genotype) const {
  double sum = 0;
  for (std::size_t byte = 0; byte < byteValues_.size(); ++byte) {
    sum += byteValues_[byte][(genotype[byte / 8] >> (8 * (byte % 8))) & 255];
  }
  return sum;
}

}  // namespace kinscope
