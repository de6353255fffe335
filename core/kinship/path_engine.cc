#include "core/kinship/path_engine.h"

#include <algorithm>

namespace kinscope::kinship {

PathEngine::PathEngine(const std::vector<Path>& paths) {
  for (const Path& path : paths) {
    std::size_t node = nodeFor({kRoot, {.sex = path.start}});
    for (const Step step : path.steps) node = nodeFor({node, step});
    ends_.push_back(node);
  }
}

std::size_t PathEngine::nodeFor(const Node& node) {
  const std::size_t index = std::find(nodes_.begin(), nodes_.end(), node) - nodes_.begin();
  if (index == nodes_.size()) nodes_.push_back(node);
  return index;
}

std::vector<Dual> PathEngine::correlations(const StepMatrices& model) const {
  const int size = model.start[kMale].columns();
  // A node's row for a sex: Cov(y0, s) / sd0, times the chance that the person is of that sex.
  thread_local std::vector<Dual> rows;
  rows.resize(nodes_.size() * 2 * size);
  const auto rowOf = [&](std::size_t node, Sex sex) { return &rows[(2 * node + sex) * size]; };

  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    const Node& node = nodes_[index];
    const bool married = node.step.relation == Relation::Spouse;
    const double chance = node.step.sex == kEitherSex && !married ? 0.5 : 1;
    for (const Sex to : kSexes) {
      if (!admits(node.step.sex, to)) continue;
      Dual* row = rowOf(index, to);
      for (int j = 0; j < size; ++j) {
        Dual sum = node.before == kRoot ? (1 / model.sd[to]) * model.start[to](0, j) : Dual();
        for (const Sex from : kSexes) {
          if (node.before == kRoot || !admits(nodes_[node.before].step.sex, from)) continue;
          if (married && from == to) continue;
          const DualMatrix& step = model.step(node.step.relation, from, to);
          for (int i = 0; i < size; ++i) sum.addProduct(rowOf(node.before, from)[i], step(i, j));
        }
        row[j] = chance * sum;
      }
    }
  }

  std::vector<Dual> result(ends_.size());
  for (std::size_t path = 0; path < ends_.size(); ++path) {
    for (const Sex sex : kSexes) {
      if (!admits(nodes_[ends_[path]].step.sex, sex)) continue;
      result[path].addScaled(1 / model.sd[sex], *rowOf(ends_[path], sex));
    }
  }
  return result;
}

}  // namespace kinscope::kinship
