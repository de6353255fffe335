#include "core/mobility/score_rules.h"

#include <algorithm>
#include <cmath>

namespace kinscope {

ScoreRules::ScoreRules(std::span<const ScoredWindow> windows)
    : kernel_(windows.front().window->place().kernel),
      curvature_(1 / std::pow(kernelReach(kernel_), 2)),
      strata_(windows.front().window->sample().strata.size()) {
  applyKernel(kernel_, 1, std::array{0.0}, &peak_);
  for (const auto& [window, scores] : windows) {
    const double center = window->place().center[0], bandwidth = window->place().bandwidth[0];
    const double reach = kernelReach(kernel_) * bandwidth;
    windows_.push_back({center, 1 / bandwidth, center - reach, center + reach});
    std::size_t terms = 0;
    for (const WindowScores& own : scores) terms += own.coefficients();
    terms_.resize(std::max(terms_.size(), terms));
  }
  rules_.setZero(4 * windows.front().window->sample().variables(), placeOf(windows.size(), 0, 0));
  for (std::size_t w = 0; w < windows.size(); ++w) addRules(w, windows[w]);
  for (Index place = 0; place < rules_.cols(); ++place) {
    Term& term = terms_[place % terms_.size()];
    const auto residual = rules_.col(place).head(width() / 2);
    const auto influence = rules_.col(place).tail(width() / 2);
    for (Index k = 1; k < residual.size(); ++k) {
      if (residual[k] != 0) term.variables = std::max(term.variables, k / 2 + 1);
      if (influence[k] != 0) term.instruments = std::max(term.instruments, k / 2 + 1);
    }
    if (influence[0] != 1 && residual[0] != 0)
      term.instruments = std::max<Index>(term.instruments, 1);
  }
  for (Term& term : terms_) {
    if (term.variables + term.instruments == 0) continue;
    term = {std::max<Index>(term.variables, 1), std::max<Index>(term.instruments, 1)};
  }
}

void ScoreRules::addRules(std::size_t position, const ScoredWindow& scored) {
  const Window& window = *scored.window;
  const SortedSample& sample = window.sample();
  const Index variables = sample.variables();
  const double stretch = window.place().bandwidth[0] / window.place().unit[0];
  const auto spell = [&](const double* combination, Index count, double factor, double* rule) {
    for (Index a = 0; a < count; ++a) {
      *rule++ = factor * combination[a];
      *rule++ = factor * stretch * combination[variables + a];
    }
  };
  for (Index part = 0; part < std::ssize(window.parts()); ++part) {
    Index place = placeOf(position, window.parts()[part].stratum - sample.strata.data(), 0);
    for (const WindowScores& scores : scored.scores) {
      for (Index c = 0; c < scores.coefficients(); ++c, ++place) {
        spell(scores.residuals.col(part).data(), variables, peak_ / stretch, &rules_(0, place));
        spell(scores.influences.col(part * scores.coefficients() + c).data(), sample.instruments, 1,
              &rules_(width() / 2, place));
      }
    }
  }
}

}  // namespace kinscope
