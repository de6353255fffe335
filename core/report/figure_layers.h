#pragma once

#include <concepts>

#include "core/report/figure.h"

// Ways to walk a figure's layers without naming every kind.
namespace kinscope {

template <typename Kind>
concept Labelled = requires(Kind layer) {
  layer.label;
};
// A layer whose colours stand for values.
template <typename Kind>
concept ColorScaled = requires(Kind layer) {
  layer.range;
};
template <typename Kind>
concept Pickable = requires(Kind layer) {
  layer.pick;
};

// Of a list that a layer may leave empty, such as its intervals or where its bars start.
inline double itemOr(const std::vector<double>& values, std::size_t index,
                     double fallback = kMissing) {
  return index < values.size() ? values[index] : fallback;
}

// What picking that mark sets the option to.
const std::string& pickKey(const Pickable auto& layer, std::size_t mark) {
  return (layer.pick.keys.empty() ? layer.names : layer.pick.keys).at(mark);
}

// Calls `visit` with the layer, if it takes that kind.
template <typename AnyLayer, typename Visit>
void visitIfTaken(AnyLayer& layer, const Visit& visit) {
  std::visit(
      [&](auto& one) {
        if constexpr (std::invocable<const Visit&, decltype(one)>) visit(one);
      },
      layer);
}

// Calls `visit` with each layer, of a panel or a whole figure, that it takes.
template <typename Whole, typename Visit>
void forEachLayer(Whole& whole, const Visit& visit) {
  if constexpr (requires { whole.panels; }) {
    for (auto& panel : whole.panels) forEachLayer(panel, visit);
  } else {
    for (auto& layer : whole.layers) visitIfTaken(layer, visit);
  }
}

}  // namespace kinscope
