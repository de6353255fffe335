#pragma once

#include <concepts>
#include <optional>
#include <string>

#include "core/base/missing.h"
#include "core/data/basis.h"

namespace kinscope {

// A number, a text, or nothing (the default, and what a missing number becomes).
class Cell {
 public:
  Cell() = default;
  Cell(double number) : number_(number) {}
  template <std::integral T>
  Cell(T count) : number_(static_cast<double>(count)) {}
  Cell(std::optional<double> number) : number_(number.value_or(kMissing)) {}
  Cell(std::string text) : key_(std::move(text)) {}
  Cell(const char* text) : key_(text) {}
  // Programs get `key` ("man.father.brother") and people read `label` ("Paternal uncle").
  static Cell keyed(std::string key, std::string label) {
    Cell cell(std::move(key));
    cell.label_ = std::move(label);
    return cell;
  }

  // What disclosure control leaves of a number. It is empty, and is shown as a cross.
  static Cell withheld() {
    Cell cell;
    cell.withheld_ = true;
    return cell;
  }
  // With what stands behind it, as well as whatever did. A text that is withheld takes its whole
  // row with it.
  Cell restingOn(const Basis& basis) const {
    Cell cell = *this;
    cell.basis_ = weakest(basis_, basis);
    return cell;
  }

  const Basis& basis() const { return basis_; }
  bool isWithheld() const { return withheld_; }
  bool isText() const { return !key_.empty(); }
  bool empty() const { return !isText() && isMissing(number_); }
  double number() const { return number_; }
  const std::string& key() const { return key_; }
  const std::string& label() const { return label_.empty() ? key_ : label_; }

 private:
  double number_ = kMissing;
  std::string key_;
  std::string label_;
  Basis basis_;
  bool withheld_ = false;
};

// How a number is shown. Exports for programs always have full precision.
struct Format {
  enum class Style { Automatic, Fixed, Exact, PValue };
  Style style = Style::Automatic;
  int decimals = 0;
  bool countsPeople = false;

  // Three decimals, more for small numbers and fewer for large ones.
  static Format automatic() { return {}; }
  static Format fixed(int decimals) { return {Style::Fixed, decimals}; }
  // Of people, rows, pairs, families and the like. Disclosure control withholds small ones and
  // rounds the others. Any other whole number is fixed(0).
  static Format count() { return {Style::Fixed, 0, true}; }
  // As typed, to six digits and without separators: for years, grid points and settings.
  static Format exact() { return {Style::Exact}; }
  static Format pValue() { return {Style::PValue}; }
};

// With a true minus sign and thousands separators. A missing number is an en dash.
std::string formatNumber(double number, Format format = {});
std::string formatCell(const Cell& cell, Format format);

// "95%" for 0.95.
std::string percentText(double share);

}  // namespace kinscope
