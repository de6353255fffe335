#pragma once

#include <array>

#include "core/uncles/father_iv.h"

// Both parents' effects when the mother's traits are never observed: Appendix A of Grönqvist,
// Öckert and Vlachos. Each parent's trait that enters has that parent's brother as its instrument.
// The father's first stage is estimated. The mother's is the father's with the two uncles swapped,
// each coefficient scaled by a ratio. The son is then regressed on the predictions.
namespace kinscope {

enum class Parent { Father, Mother };
enum class Parents { Both, FatherOnly, MotherOnly };

// Every column is cut to the sample already.
struct UncleSample {
  std::vector<Column> paternal, maternal;  // one per trait
  std::vector<Term> controls;
  Numbers weights;
  std::size_t source = 0;  // 1 if it comes from the proxies' own data set
  std::vector<Row> rows;   // its positions in the sample of that source
};

// A measure that exists for both sexes. Men's brothers are `paternal`, and women's `maternal`.
struct ProxySample {
  Column proxy;
  UncleSample uncles;
};
struct Proxies {
  ProxySample men, women;
};

struct ParentTrait {
  Column father;
  Parents parents = Parents::Both;
  // The brother-sister over the brother-brother correlation. It scales the coefficients of the
  // maternal uncle, unless there are proxies.
  KnownRatio siblingRatio;
  std::optional<Proxies> proxies;
};

struct BothParentsProblem {
  Column outcome;
  std::vector<ParentTrait> traits;
  UncleSample uncles;
  bool proxiesHaveInLaws = true;  // otherwise only the coefficients of own brothers are scaled
};

// A regressor, or the brother who is its instrument.
struct ParentRole {
  Parent parent = Parent::Father;
  std::size_t trait = 0;
};

struct ParentEffect {
  ParentRole role;
  Estimate effect;
  Estimate homogeneous;              // with every ratio at 1
  std::vector<Estimate> firstStage;  // on the brother of each role
};

// The scaling of one coefficient in a mother's first stage.
struct ProxyRatio {
  std::size_t trait = 0;
  ParentRole brotherOf;
  Estimate men, women, ratio;
};

// The slopes of the proxies on the own brother's trait alone.
struct SiblingCorrelation {
  std::size_t trait = 0;
  Estimate brothers, brotherAndSister, relative;
};

struct BothParentsResult {
  std::vector<ParentEffect> effects;
  std::vector<ProxyRatio> proxyRatios;
  std::vector<SiblingCorrelation> siblingCorrelations;
  // Of the first stages. Its squared t measures their strength, as the F of a single one does.
  Estimate determinant;

  // Every one of the above, in a fixed order.
  std::vector<Estimate*> estimates();
};

// One draw of a bootstrap. What is empty stays as it is in the problem.
struct ParentsDraw {
  std::array<std::vector<double>, 2> multipliers;  // for the rows of each source
  std::vector<double> siblingRatios;
};

// The values, with no errors. Throws an Error if the uncles are collinear or do not tell the
// parents apart.
BothParentsResult solveBothParents(const BothParentsProblem& problem, const ParentsDraw& draw = {});

// Each has a column for each of the result's estimates().
struct ParentsInfluence {
  std::vector<Matrix> rows;  // for each source, with a row for each of its rows
  Matrix siblingRatios;      // for each trait: what one standard error of its ratio adds
};
ParentsInfluence influenceOnBothParents(const BothParentsProblem& problem,
                                        const std::vector<Sample>& sources, Progress& progress);

}  // namespace kinscope
