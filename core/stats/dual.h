#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace kinscope {

// A number with its exact derivatives by up to kSlots variables (forward differentiation).
struct Dual {
  static constexpr std::size_t kSlots = 28;

  Dual() : Dual(0) {}
  Dual(double constant) {
    assign(constant, [](std::size_t) { return 0.0; });
  }
  static Dual variable(double value, std::size_t slot) {
    Dual x(value);
    x.slope[slot] = 1;
    return x;
  }

  // The number whose slope i is slopeAt(i). The slopes are written once, without zeros first.
  template <typename SlopeAt>
  static Dual of(double value, SlopeAt slopeAt) {
    Dual x{Unset()};
    x.assign(value, slopeAt);
    return x;
  }
  // slopeAt(i) may read slope i of this number, but no other of its slopes.
  template <typename SlopeAt>
  void assign(double result, SlopeAt slopeAt) {
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#pragma GCC unroll 14
#endif
    for (std::size_t i = 0; i < kSlots; ++i) slope[i] = slopeAt(i);
    value = result;
  }

  // f(x), given f and f' at x's value.
  Dual chained(double result, double derivative) const {
    return of(result, [this, derivative](std::size_t i) { return derivative * slope[i]; });
  }
  void addScaled(double factor, const Dual& x) {
    assign(value + factor * x.value,
           [&, factor](std::size_t i) { return slope[i] + factor * x.slope[i]; });
  }
  void addProduct(const Dual& a, const Dual& b) {
    const double left = a.value, right = b.value;
    assign(value + left * right, [&, left, right](std::size_t i) {
      return slope[i] + left * b.slope[i] + right * a.slope[i];
    });
  }
  void setProduct(const Dual& a, const Dual& b) {
    const double left = a.value, right = b.value;
    assign(left * right,
           [&, left, right](std::size_t i) { return left * b.slope[i] + right * a.slope[i]; });
  }
  Dual& operator+=(const Dual& x) {
    addScaled(1, x);
    return *this;
  }

  std::array<double, kSlots> slope;
  double value;

 private:
  struct Unset {};
  explicit Dual(Unset) {}
};

inline Dual operator*(double factor, const Dual& x) { return x.chained(factor * x.value, factor); }
inline Dual operator+(const Dual& a, const Dual& b) {
  return Dual::of(a.value + b.value, [&](std::size_t i) { return a.slope[i] + b.slope[i]; });
}
inline Dual operator-(const Dual& a, const Dual& b) {
  return Dual::of(a.value - b.value, [&](std::size_t i) { return a.slope[i] - b.slope[i]; });
}
inline Dual operator*(const Dual& a, const Dual& b) {
  const double left = a.value, right = b.value;
  return Dual::of(left * right, [&, left, right](std::size_t i) {
    return left * b.slope[i] + right * a.slope[i];
  });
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
