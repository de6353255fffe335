#include "core/kinship/steady_state.h"

#include <utility>

#include "core/base/missing.h"
#include "core/kinship/kin_steps.h"

namespace kinscope::kinship {
namespace {

// A covariance within the V of one sex.
struct Unknown {
  Sex sex;
  int row, column;
};
constexpr std::array<Unknown, 6> kUnknowns = {{{kMale, kY, kZ},
                                               {kFemale, kY, kZ},
                                               {kMale, kY, kG},
                                               {kFemale, kY, kG},
                                               {kMale, kZ, kG},
                                               {kFemale, kZ, kG}}};
// The last slots of a Dual hold the slopes by the unknowns. The parameters that move the steady
// state need the first 21; those of KinQuantities come after them, and have no part in it.
constexpr std::size_t kFirstUnknownSlot = Dual::kSlots - kUnknowns.size();

DualMatrix transmissionOf(const Coefficients& c, Sex sex, int size) {
  DualMatrix t(size, 2 * size);
  for (const Sex parent : kSexes) {
    const auto weight = [&](Quantity alpha) {
      return parent == kMale ? c(alpha, sex) : 1 - c(alpha, sex);
    };
    const int first = parent * size;
    t(kY, first + kY) = c(Quantity::Beta, sex) * weight(Quantity::AlphaY);
    t(kY, first + kZ) = t(kZ, first + kZ) = c(Quantity::Gamma, sex) * weight(Quantity::AlphaZ);
    if (size > kG) t(kY, first + kG) = t(kG, first + kG) = 0.5;
  }
  return t;
}

// The covariance of the husband's (y, z) with the wife's.
DualMatrix sortingOf(const Coefficients& c) {
  using enum Quantity;
  const Dual outcomes = (c.sd[kMale] * c.sd[kFemale]) * c(RhoYY);
  if (c.model == Model::Genetic) {
    const Dual his = (1 / (c.sd[kMale] * c.sd[kMale])) * c(VarZ);
    const Dual hers = (1 / (c.sd[kFemale] * c.sd[kFemale])) * c(VarZ);
    return DualMatrix::of({{outcomes, outcomes * hers}, {his * outcomes, his * outcomes * hers}});
  }
  const Dual his = squareRoot(c(VarZ, kMale)), hers = squareRoot(c(VarZ, kFemale));
  const Dual factors = c(RhoZZ) * his * hers;
  if (c.model == Model::Latent) return DualMatrix::of({{factors, factors}, {factors, factors}});
  return DualMatrix::of(
      {{outcomes, c.sd[kMale] * c(RhoYZ) * hers}, {c.sd[kFemale] * c(RhoZY) * his, factors}});
}

// Of the whole state on (y, z).
DualMatrix projectionOf(const DualMatrix& variance) {
  DualMatrix projection = DualMatrix::of({{1, 0}, {0, 1}, {0, 0}});
  projection.setBlock(kG, 0,
                      variance.block(kG, 0, 1, 2) * inverseCovariance(variance.block(0, 0, 2, 2)));
  return projection;
}

// Solves a x = b in place of b, by Gauss-Jordan elimination with row pivoting.
void solveSmall(std::vector<std::array<double, kUnknowns.size()>>& a, std::vector<Dual>& b) {
  for (std::size_t k = 0; k < b.size(); ++k) {
    std::size_t pivot = k;
    for (std::size_t i = k; i < b.size(); ++i) {
      if (std::abs(a[i][k]) > std::abs(a[pivot][k])) pivot = i;
    }
    std::swap(a[k], a[pivot]);
    std::swap(b[k], b[pivot]);
    for (std::size_t i = 0; i < b.size(); ++i) {
      if (i == k) continue;
      const double factor = a[i][k] / a[k][k];
      for (std::size_t j = k; j < b.size(); ++j) a[i][j] -= factor * a[k][j];
      b[i].addScaled(-factor, b[k]);
    }
  }
  for (std::size_t k = 0; k < b.size(); ++k) b[k] = (1 / a[k][k]) * b[k];
}

Decomposition decompose(const Coefficients& c, const SteadyState& state, Sex sex) {
  const double total = c.sd[sex] * c.sd[sex];
  Decomposition shares{
      .latent = c(Quantity::VarZ, sex).value / total,
      .genetic = c(Quantity::VarG).value / total,
      .siblings = c(Quantity::VarX, sex).value / total,
      .individual = (state.newVariance(sex, kY) - c(Quantity::VarX, sex)).value / total};
  const DualMatrix& t = state.transmission[sex];
  for (const int a : {kY, state.size + kY}) {
    for (const int b : {kY, state.size + kY}) {
      shares.parents += t(kY, a).value * state.couple(a, b).value * t(kY, b).value / total;
    }
  }
  shares.covariance =
      1 - shares.parents - shares.latent - shares.genetic - shares.siblings - shares.individual;
  return shares;
}

void addCoupleConstraints(Implications& result, const SteadyState& state) {
  DualMatrix sorted(4, 4);
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) {
      sorted(i, j) = state.couple(i / 2 * state.size + i % 2, j / 2 * state.size + j % 2);
    }
  }
  const std::vector<Dual> values = eigenvalues(sorted);
  for (int k = 0; k < 3; ++k) {
    result.constraints.push_back({Requirement::Couple, kEitherSex, values[k]});
  }
  if (state.size <= kG) return;
  // Spouses' genes are related through (y, z) alone, so it is enough that each V be a variance.
  for (const DualMatrix& variance : state.variance) {
    result.constraints.push_back({Requirement::Couple, kEitherSex, eigenvalues(variance)[0]});
  }
}

}  // namespace

SteadyState::SteadyState(const Coefficients& coefficients)
    : size(coefficients.model == Model::TwoFactor ? 3 : 2), couple(2 * size, 2 * size) {
  const Coefficients& c = coefficients;
  for (const Sex sex : kSexes) {
    transmission[sex] = transmissionOf(c, sex, size);
    const Dual &z = c(Quantity::VarZ, sex), &g = c(Quantity::VarG);
    variance[sex] = DualMatrix::of({{c.sd[sex] * c.sd[sex], z, g}, {z, z, 0}, {g, 0, g}})
                        .block(0, 0, size, size);
  }
  if (size > kG) {
    // After a step this short, the error of Newton's method is below rounding.
    constexpr double kShortStep = 1e-9;
    constexpr int kMostSteps = 20;
    int steps = 0;
    while (improve(c) > kShortStep) {
      // There is no steady state. The missing value spreads to the next step, which ends the loop.
      if (++steps == kMostSteps) variance[kMale](kY, kY) = kMissing;
    }
  } else if (c.model == Model::General || c.model == Model::MaleLine) {
    solveCovariances(c);  // in the other models beta = 0, so the first guess is right
  }
  mate(c);
}

void SteadyState::solveCovariances(const Coefficients& coefficients) {
  // Cov(y, z) = Var(z) + Cov(beta y~, gamma z~), which is linear in the parents' Cov(y, z).
  const DualMatrix sorting = sortingOf(coefficients);
  BySex<Dual> known;
  BySex<BySex<Dual>> onParent;
  for (const Sex sex : kSexes) {
    const DualMatrix& t = transmission[sex];
    const BySex<Dual> onY = {t(kY, kY), t(kY, size + kY)}, onZ = {t(kZ, kZ), t(kZ, size + kZ)};
    known[sex] = variance[sex](kZ, kZ) + onY[kMale] * onZ[kFemale] * sorting(kY, kZ) +
                 onY[kFemale] * onZ[kMale] * sorting(kZ, kY);
    onParent[sex] = {onY[kMale] * onZ[kMale], onY[kFemale] * onZ[kFemale]};
  }
  const BySex<Dual> own = {1 - onParent[kMale][kMale], 1 - onParent[kFemale][kFemale]};
  const Dual determinant =
      own[kMale] * own[kFemale] - onParent[kMale][kFemale] * onParent[kFemale][kMale];
  for (const Sex sex : kSexes) {
    const Sex other = opposite(sex);
    variance[sex](kY, kZ) = variance[sex](kZ, kY) =
        (known[sex] * own[other] + onParent[sex][other] * known[other]) / determinant;
  }
}

void SteadyState::mate(const Coefficients& coefficients) {
  spouses = sortingOf(coefficients);
  if (size > kG) {
    spouses =
        timesTransposed(projectionOf(variance[kMale]) * spouses, projectionOf(variance[kFemale]));
  }
  couple.setBlock(0, size, spouses);
  couple.setBlock(size, 0, spouses.transposed());
  for (const Sex sex : kSexes) couple.setBlock(sex * size, sex * size, variance[sex]);
  for (const Sex sex : kSexes) {
    withParents[sex] = transmission[sex] * couple;
    inherited[sex] = timesTransposed(withParents[sex], transmission[sex]);
  }
}

double SteadyState::improve(const Coefficients& coefficients) {
  const std::size_t count = kUnknowns.size();
  const auto set = [&](const Unknown& at, const Dual& value) {
    variance[at.sex](at.row, at.column) = variance[at.sex](at.column, at.row) = value;
  };
  std::vector<double> old(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Unknown& at = kUnknowns[i];
    old[i] = variance[at.sex](at.row, at.column).value;
    set(at, Dual::variable(old[i], kFirstUnknownSlot + i));
  }
  mate(coefficients);

  // The step carries the slopes by the parameters too, by the implicit function theorem.
  std::vector<std::array<double, kUnknowns.size()>> jacobian(count);
  std::vector<Dual> step(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Unknown& at = kUnknowns[i];
    step[i] = inherited[at.sex](at.row, at.column) - old[i];
    if (at.row == kY) step[i] += newVariance(at.sex, at.column);
    for (std::size_t j = 0; j < count; ++j) {
      jacobian[i][j] = (i == j ? 1 : 0) - std::exchange(step[i].slope[kFirstUnknownSlot + j], 0);
    }
  }
  solveSmall(jacobian, step);
  double length = 0;
  for (std::size_t i = 0; i < count; ++i) {
    set(kUnknowns[i], old[i] + step[i]);
    length += std::abs(step[i].value);
  }
  return length;
}

Dual SteadyState::newVariance(Sex sex, int entry) const {
  Dual fresh = variance[sex](entry, entry) - inherited[sex](entry, entry);
  for (int factor = kZ; entry == kY && factor < size; ++factor) {
    fresh.addScaled(-1, newVariance(sex, factor));
  }
  return fresh;
}

Implications steadyStateImplications(const Coefficients& coefficients,
                                     std::span<const Link> links) {
  using enum Quantity;
  const Coefficients& c = coefficients;
  const SteadyState state(c);
  const bool maleLine = c.model == Model::MaleLine;
  Implications result;
  result.steps = stepMatricesOf(c, state, links);
  for (const Sex from : kSexes) {
    result.decomposition[from] = decompose(c, state, from);

    if (maleLine && from == kFemale) continue;
    const Sex sex = maleLine ? kEitherSex : from;
    result.constraints.push_back(
        {Requirement::LatentNoise, sex, state.newVariance(from, kZ) - c(VarE, from)});
    result.constraints.push_back(
        {Requirement::OutcomeNoise, sex, state.newVariance(from, kY) - c(VarX, from)});
  }
  if (maleLine) {
    result.constraints.push_back(
        {Requirement::Couple, kEitherSex, eigenvalues(state.variance[kMale])[0]});
    return result;
  }
  result.requireCovariance(Requirement::SharedX, c(VarX, kMale), c(VarX, kFemale), c(CovX));
  if (c.model != Model::Genetic) {
    result.requireCovariance(Requirement::SharedE, c(VarE, kMale), c(VarE, kFemale), c(CovE));
  }
  addCoupleConstraints(result, state);
  return result;
}

}  // namespace kinscope::kinship
