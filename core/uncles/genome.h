#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/stats/random.h"

// A trait that genes alone determine: Appendix B of Grönqvist, Öckert and Vlachos. A gene is worth
// 0 as aa, 1 as AA, and 1 - h as Aa, where h is its degree of dominance. Genes interact in pairs.
namespace kinscope {

// The distribution of a degree of dominance or epistasis on [0, 1].
enum class GeneAction {
  Additive,  // dominance is 1/2; pairs do not interact
  Normal,
  Uniform,
  UShaped,
};

// The term of a pair with values g1 and g2 and the degree of epistasis e.
enum class PairRule {
  Masking,  // e g1 + (1 - e) g2, but the other gene's value alone if one is aa
  Product,  // 2 e g1 g2
};

struct GeneticModel {
  int genes = 200;
  GeneAction dominance = GeneAction::Normal;
  GeneAction epistasis = GeneAction::Normal;
  double alleleShape = 0.1;  // frequencies are Beta(a, a)
  double normalSd = 0.15;    // of the normal degrees, which are centred on 1/2
  double uShape = 0.5;       // the U-shaped degrees are Beta(a, a)
  PairRule pairRule = PairRule::Masking;
  double mainWeight = 1;    // the standard deviation of the genes' normal weights
  double pairWeight = 0.5;  // and that of the pairs'
};

// One random draw of allele frequencies, weights and degrees.
//
// A genotype is packed into words of 32 genes, a gene's two alleles side by side, so that a word
// is inherited in a few instructions and a byte, which is two pairs, is valued by one look-up.
class Genome {
 public:
  using Word = std::uint64_t;

  Genome(const GeneticModel& model, Random& random);

  std::size_t words() const { return frequencyDigits_.size(); }
  // Alleles drawn independently, at their frequencies.
  void drawFounder(std::span<Word> genotype, Random& random) const;
  // For each gene, one allele of each parent.
  static void drawChild(std::span<const Word> father, std::span<const Word> mother,
                        std::span<Word> child, Random& random);
  double phenotype(std::span<const Word> genotype) const;

 private:
  static constexpr int kDigits = 32;

  // For each word, the binary digits of its alleles' frequencies, the most significant first.
  std::vector<std::array<Word, kDigits>> frequencyDigits_;
  std::vector<std::array<double, 256>> byteValues_;
};

}  // namespace kinscope
