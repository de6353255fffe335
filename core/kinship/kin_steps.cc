#include "core/kinship/kin_steps.h"

#include <optional>

namespace kinscope::kinship {
namespace {

// One end of a step, as the child of a family.
struct Offspring {
  Sex sex;
  bool adopted;
};

// A shock to z or g is one to the outcome too.
void addShock(DualMatrix& covariance, int entry, const Dual& shared) {
  covariance(kY, kY) += shared;
  if (entry == kY) return;
  covariance(kY, entry) += shared;
  covariance(entry, kY) += shared;
  covariance(entry, entry) += shared;
}

DualMatrix meanOf(const DualMatrix& a, const DualMatrix& b) {
  DualMatrix mean = a + b;
  for (int i = 0; i < mean.rows(); ++i) {
    for (int j = 0; j < mean.columns(); ++j) mean(i, j) = 0.5 * mean(i, j);
  }
  return mean;
}

class StepCovariances {
 public:
  StepCovariances(const Coefficients& coefficients, const SteadyState& state)
      : c_(coefficients),
        state_(state),
        inverse_{inverseCovariance(state.variance[kMale]),
                 inverseCovariance(state.variance[kFemale])} {}

  // V^-1 C. Empty if the link cannot join those sexes.
  DualMatrix step(const Link& link, Sex from, Sex to) {
    if (!Step{link.relation, to, link.tie}.joins(from, to)) return {};
    return inverse_[from] * across(link, from, to);
  }

  DualMatrix across(const Link& link, Sex from, Sex to) {
    const Offspring a{from, link.fromAdopted}, b{to, link.toAdopted};
    const auto upwards = [&](Offspring child, Sex parent) {
      return link.tie == Tie::Step ? withStepparent(child, parent) : withParent(child, parent);
    };
    if (link.relation == Relation::Parent) return upwards(a, to);
    if (link.relation == Relation::Child) return upwards(b, from).transposed();
    return link.relation == Relation::Sibling ? siblings(link.tie, a, b) : withSpouse(from);
  }

 private:
  struct Adoption {
    DualMatrix transmission, withParents;
  };

  const Adoption& adoption(Sex sex) {
    std::optional<Adoption>& known = adoption_[sex];
    if (known) return *known;
    DualMatrix t = state_.transmission[sex];
    for (const int first : {0, state_.size}) {
      t(kY, first + kZ) = t(kZ, first + kZ) = c_(Quantity::AdoptiveZ) * t(kZ, first + kZ);
      if (state_.size > kG) t(kY, first + kG) = t(kG, first + kG) = 0;
    }
    return known.emplace(Adoption{t, t * state_.couple});
  }
  const DualMatrix& transmission(Offspring child) {
    return child.adopted ? adoption(child.sex).transmission : state_.transmission[child.sex];
  }
  const DualMatrix& withParents(Offspring child) {
    return child.adopted ? adoption(child.sex).withParents : state_.withParents[child.sex];
  }

  DualMatrix withParent(Offspring child, Sex parent) {
    return withParents(child).block(0, parent * state_.size, state_.size, state_.size);
  }
  // U V^-1: the regression of the child's state on that parent's.
  const DualMatrix& onParent(Offspring child, Sex parent) {
    DualMatrix& known = onParent_[child.adopted ? 1 : 0][child.sex][parent];
    if (known.rows() == 0) known = withParent(child, parent) * inverse_[parent];
    return known;
  }
  DualMatrix withSpouse(Sex sex) const {
    return sex == kMale ? state_.spouses : state_.spouses.transposed();
  }
  DualMatrix withStepparent(Offspring child, Sex stepparent) {
    return onParent(child, opposite(stepparent)) * withSpouse(opposite(stepparent));
  }

  // Adds that share of E + X.
  void addShared(DualMatrix& covariance, Offspring a, Offspring b, const Dual& share) const {
    Dual latent = share * c_.sharedE(a.sex, b.sex);
    for (const Offspring child : {a, b}) {
      if (child.adopted) latent = c_(Quantity::AdoptiveZ) * latent;
    }
    addShock(covariance, kZ, latent);
    addShock(covariance, kY, share * c_.sharedX(a.sex, b.sex));
  }

  DualMatrix fullSiblings(Offspring a, Offspring b) {
    const bool alike = a.sex == b.sex && !a.adopted && !b.adopted;
    DualMatrix covariance =
        alike ? state_.inherited[a.sex] : timesTransposed(withParents(a), transmission(b));
    addShared(covariance, a, b, 1);
    return covariance;
  }

  DualMatrix twins(Offspring a, Offspring b, bool identical) {
    using enum Quantity;
    const auto varU = [&](Sex sex) { return state_.newVariance(sex, kY) - c_(VarX, sex); };
    DualMatrix covariance = fullSiblings(a, b);
    const Dual own = a.sex == b.sex ? varU(a.sex) : squareRoot(varU(a.sex) * varU(b.sex));
    addShock(covariance, kY, c_(TwinShare) * own);
    if (!identical) return covariance;
    addShock(covariance, kY, (1 - c_(TwinShare)) * c_(IdenticalShare) * own);
    addShock(covariance, kZ, c_(IdenticalZ) * (state_.newVariance(a.sex, kZ) - c_(VarE, a.sex)));
    if (state_.size > kG) addShock(covariance, kG, state_.newVariance(a.sex, kG));
    return covariance;
  }

  DualMatrix halfSiblings(Offspring a, Offspring b, Sex common) {
    DualMatrix covariance = timesTransposed(onParent(a, common), withParent(b, common));
    addShared(covariance, a, b, c_(common == kMale ? Quantity::HalfFather : Quantity::HalfMother));
    return covariance;
  }

  DualMatrix stepsiblings(Offspring a, Offspring b) {
    const auto through = [&](Sex stepparent) {
      return timesTransposed(withStepparent(a, stepparent), onParent(b, stepparent));
    };
    DualMatrix covariance = meanOf(through(kMale), through(kFemale));
    addShock(covariance, kY, c_(Quantity::StepShare) * c_.sharedX(a.sex, b.sex));
    return covariance;
  }

  DualMatrix siblings(Tie tie, Offspring a, Offspring b) {
    switch (tie) {
      case Tie::Twin:
      case Tie::IdenticalTwin:
        return twins(a, b, tie == Tie::IdenticalTwin);
      case Tie::PaternalHalf:
      case Tie::MaternalHalf:
        return halfSiblings(a, b, tie == Tie::PaternalHalf ? kMale : kFemale);
      case Tie::Half:
        return meanOf(halfSiblings(a, b, kMale), halfSiblings(a, b, kFemale));
      case Tie::Step:
        return stepsiblings(a, b);
      case Tie::Full:
        break;
    }
    return fullSiblings(a, b);
  }

  const Coefficients& c_;
  const SteadyState& state_;
  BySex<DualMatrix> inverse_;
  BySex<std::optional<Adoption>> adoption_;
  std::array<BySex<BySex<DualMatrix>>, 2> onParent_;  // of own, and of adopted children
};

}  // namespace

DualMatrix covarianceAcross(const Coefficients& coefficients, const SteadyState& state,
                            const Link& link, Sex from, Sex to) {
  return StepCovariances(coefficients, state).across(link, from, to);
}

StepMatrices stepMatricesOf(const Coefficients& coefficients, const SteadyState& state,
                            std::span<const Link> links) {
  StepMatrices steps{.sd = coefficients.sd};
  steps.links.resize(links.size());
  StepCovariances covariances(coefficients, state);
  for (const Sex from : kSexes) {
    steps.start[from] = state.variance[from].block(kY, 0, 1, state.size);
    for (std::size_t i = 0; i < links.size(); ++i) {
      for (const Sex to : kSexes) steps.links[i][from][to] = covariances.step(links[i], from, to);
    }
  }
  return steps;
}

}  // namespace kinscope::kinship
