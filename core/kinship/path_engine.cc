#include "core/kinship/path_engine.h"

#include <algorithm>

#include "core/stats/vectorized.h"

namespace kinscope::kinship {

PathEngine::PathEngine(const std::vector<Path>& paths) {
  for (const Path& path : paths) {
    std::size_t node = nodeFor(kRoot, {.sex = path.start, .adopted = path.adopted});
    for (const Step step : path.steps) {
      nodes_[node].continued = true;
      node = nodeFor(node, step);
    }
    ends_.push_back(node);
  }
}

std::size_t PathEngine::nodeFor(std::size_t before, Step step) {
  const auto same = [&](const Node& node) { return node.before == before && node.step == step; };
  const std::size_t index = std::find_if(nodes_.begin(), nodes_.end(), same) - nodes_.begin();
  if (index < nodes_.size()) return index;
  Node& node = nodes_.emplace_back(Node{before, step});
  if (before == kRoot) return index;
  const Link link{step.relation, step.tie, nodes_[before].step.adopted, step.adopted};
  node.link = std::ranges::find(links_, link) - links_.begin();
  if (node.link == links_.size()) links_.push_back(link);
  return index;
}

// A node's row for a sex is Cov(y0, s) / sd0, times the chance that the person is of that sex.
KINSCOPE_VECTORIZED void PathEngine::advance(const StepMatrices& model, std::size_t index,
                                             Dual* rows) const {
  const int size = model.start[kMale].columns();
  const Node& node = nodes_[index];
  const int wanted = node.continued ? size : 1;
  for (const Sex to : kSexes) {
    if (!admits(node.step.sex, to)) continue;
    Dual* row = rows + (2 * index + to) * size;
    for (int j = 0; node.before == kRoot && j < size; ++j) {
      row[j] = (1 / model.sd[to]) * model.start[to](0, j);
    }
    bool first = true;
    for (const Sex from : kSexes) {
      if (node.before == kRoot || !admits(nodes_[node.before].step.sex, from)) continue;
      if (!node.step.joins(from, to)) continue;
      const Dual* before = rows + (2 * node.before + from) * size;
      const DualMatrix& step = model.links[node.link][from][to];
      for (int i = 0; i < size; ++i, first = false) {
        for (int j = 0; j < wanted; ++j) {
          first ? row[j].setProduct(before[i], step(i, j))
                : row[j].addProduct(before[i], step(i, j));
        }
      }
    }
    for (int j = 0; node.step.sex == kEitherSex && !node.step.bindsSex() && j < wanted; ++j) {
      row[j] = 0.5 * row[j];
    }
  }
}

std::vector<Dual> PathEngine::correlations(const StepMatrices& model) const {
  const std::size_t size = model.start[kMale].columns();
  thread_local std::vector<Dual> rows;
  rows.resize(nodes_.size() * 2 * size);
  for (std::size_t index = 0; index < nodes_.size(); ++index) advance(model, index, rows.data());

  std::vector<Dual> result;
  result.reserve(ends_.size());
  for (const std::size_t end : ends_) {
    const auto part = [&](Sex sex) { return (1 / model.sd[sex]) * rows[(2 * end + sex) * size]; };
    const Sex sex = nodes_[end].step.sex;
    result.push_back(sex == kEitherSex ? part(kMale) + part(kFemale) : part(sex));
  }
  return result;
}

}  // namespace kinscope::kinship
