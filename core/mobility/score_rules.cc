#include "core/mobility/score_rules.h"

#include <algorithm>
#include <cmath>

namespace kinscope {

ScoreRules::ScoreRules(std::span<const ScoredWindow> windows)
    : kernel_(windows.front().window->place().kernel),
      curvature_(1 / std::pow(kernelReach(kernel_), 2)) {
  applyKernel(kernel_, 1, std::array{0.0}, &peak_);
  const SortedSample& sample = windows.front().window->sample();
  strata_ = sample.strata.size();
  sizes_ = {sample.variables(), sample.instruments};
  for (const auto& [window, scores] : windows) {
    const double center = window->place().center[0], bandwidth = window->place().bandwidth[0];
    const double reach = kernelReach(kernel_) * bandwidth;
    windows_.push_back({center, 1 / bandwidth, center - reach, center + reach});
    Index terms = 0;
    for (const WindowScores& own : scores) terms += own.coefficients();
    sizes_.terms = std::max(sizes_.terms, terms);
  }
  rules_.setZero(sizes_.terms * sizes_.ofRule(), std::ssize(windows) * std::ssize(sample.strata));
  for (std::size_t w = 0; w < windows.size(); ++w) addRules(w, windows[w]);
}

void ScoreRules::addRules(std::size_t position, const ScoredWindow& scored) {
  const Window& window = *scored.window;
  const double stretch = window.place().bandwidth[0] / window.place().unit[0];
  for (Index part = 0; part < std::ssize(window.parts()); ++part) {
    const Index stratum = window.parts()[part].stratum - window.sample().strata.data();
    double* next = rules_.col(static_cast<Index>(position * strata_) + stratum).data();
    const auto add = [&](const double* combination, Index count, double factor) {
      for (Index a = 0; a < count; ++a) {
        *next++ = factor * combination[a];
        *next++ = factor * stretch * combination[sizes_.variables + a];
      }
    };
    for (const WindowScores& scores : scored.scores) {
      for (Index c = 0; c < scores.coefficients(); ++c) {
        add(scores.residuals.col(part).data(), sizes_.variables, peak_ / stretch);
        add(scores.influences.col(part * scores.coefficients() + c).data(), sizes_.instruments, 1);
      }
    }
  }
}

}  // namespace kinscope
