#pragma once

#include <functional>

#include "core/stats/estimates.h"
#include "core/stats/spread.h"
#include "core/twins/twin_resampling.h"

// The effect by each instrument, at one theta. Nothing here visits the rows.
namespace kinscope {

struct NamedInstrument {
  TermName name;
  // Gives a twin instrument in any fit of the model, such as a draw. Empty for the siblings.
  std::function<TwinInstrument(const TwinIv&)> in;
  InstrumentFit fit;
  bool estimatesTheta = false;
};

// `ols` and the instruments' effects have the errors of `estimates`.
struct TwinEffects {
  Estimate ols;
  std::vector<NamedInstrument> instruments;
  Estimates estimates;

  const NamedInstrument& atChosenTheta() const;
};

// The errors come from `draws`, if there are any. Draws understate what the data leave open, so an
// estimate at best balance that is not pinned down keeps its own.
TwinEffects twinEffects(const TwinStudy& study, const std::optional<SiblingIv>& siblings,
                        double theta, const std::optional<TwinDraws>& draws);

// Over the draws that have a model.
Spread spreadOver(const TwinDraws& draws, const std::function<double(const TwinIv&)>& quantity,
                  double level);

}  // namespace kinscope
