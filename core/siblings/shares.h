#pragma once

#include "core/siblings/nested_fit.h"
#include "core/siblings/sibling_correlation.h"

namespace kinscope::siblings {

// The figures that follow from the variances.
class Shares {
 public:
  // The correlation; each component's variance and share; with a second fit, which has no controls,
  // its correlation and the share that the controls explain; then the first fit's coefficients.
  struct Derived {
    Vector values;
    std::vector<Matrix> slopes;  // for each fit, a row for each of its values
  };

  // The nesting must outlive it.
  Shares(const Nesting& nesting, std::size_t familyLevel);

  Derived of(const std::vector<NestedFit>& fits) const;

  // Replaces the symmetric intervals. A variance's is taken on the log of its groups' mean square,
  // and a share's on Fisher's z. Unlike a log or a logit, both still work at zero.
  void bendIntervals(Result& result) const;

 private:
  const Nesting* nesting_;
  Index variances_;
  Index common_;   // the first so many variances are shared by siblings,
  Index lasting_;  // and the correlation is their share in so many
};

}  // namespace kinscope::siblings
