#pragma once

#include "core/mobility/window.h"

// A window's sums over the atoms that stand for its rows. There is one `by` variable.
namespace kinscope {

// What a row's scored pairs are multiplied by in its scores, at a few places at once.
class ScoreFactors {
 public:
  // Both must outlive it.
  ScoreFactors(const Window& window, const WindowScores& scores);

  // `positions` are relative to the window's centre.
  void moveTo(Index part, const PerAtom& positions);
  // One for each scored pair, until the next call.
  std::span<const PerAtom> of(Index coefficient);

 private:
  const Window& window_;
  const WindowScores& scores_;
  std::vector<ScoredPair> pairs_;
  Index part_ = 0;
  PerAtom distances_{}, weights_{};
  std::vector<PerAtom> residuals_, influences_, factors_;
};

// As RowBlock::addMoments(). It also adds to the part's squared weights.
void addAtomMoments(const Neighbourhood& place, Window::Part& part, Matrix& sums);

void addAtomSquares(const Window& window, const WindowScores& scores, ScoreSquares& squares);

}  // namespace kinscope
