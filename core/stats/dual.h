#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace kinscope {

// A number with its exact derivatives by up to kSlots variables (forward differentiation).
struct Dual {
  static constexpr std::size_t kSlots = 28;

  Dual() = default;
  Dual(double constant) : value(constant) {}
  static Dual variable(double value, std::size_t slot) {
    Dual x(value);
    x.slope[slot] = 1;
    return x;
  }

  // f(x), given f and f' at x's value.
  Dual chained(double result, double derivative) const {
    Dual y(result);
    for (std::size_t i = 0; i < kSlots; ++i) y.slope[i] = derivative * slope[i];
    return y;
  }
  void addScaled(double factor, const Dual& x) {
    value += factor * x.value;
    for (std::size_t i = 0; i < kSlots; ++i) slope[i] += factor * x.slope[i];
  }
  void addProduct(const Dual& a, const Dual& b) {
    const double left = a.value, right = b.value;
    value += left * right;
    for (std::size_t i = 0; i < kSlots; ++i) slope[i] += left * b.slope[i] + right * a.slope[i];
  }
  Dual& operator+=(const Dual& x) {
    addScaled(1, x);
    return *this;
  }

  std::array<double, kSlots> slope{};
  double value = 0;
};

inline Dual operator*(double factor, const Dual& x) { return x.chained(factor * x.value, factor); }
inline Dual operator+(Dual a, const Dual& b) { return a += b; }
inline Dual operator-(Dual a, const Dual& b) {
  a.addScaled(-1, b);
  return a;
}
inline Dual operator*(const Dual& a, const Dual& b) {
  Dual product;
  product.addProduct(a, b);
  return product;
}
inline Dual operator/(const Dual& a, const Dual& b) {
  return a * b.chained(1 / b.value, -1 / (b.value * b.value));
}

// The slope is capped near zero, where a variance on its bound would make it infinite.
inline Dual squareRoot(const Dual& x) {
  const double root = std::sqrt(std::fmax(x.value, 0));
  return x.chained(root, 0.5 / std::fmax(root, 1e-6));
}

}  // namespace kinscope
