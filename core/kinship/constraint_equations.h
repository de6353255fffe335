#pragma once

#include <string>
#include <vector>

#include "core/formula/syntax.h"
#include "core/kinship/equations.h"

namespace kinscope::kinship {

// The user's equations and inequalities, such as "var_v = 0" or "gamma_m >= gamma_f".
//
// Each side is arithmetic (+ - * / ^ and sqrt) on numbers, parameters and the derived variances
// var_v and var_u, all in the outcome's units. A name that leaves out _m or _f makes one constraint
// for each sex.
class ConstraintEquations {
 public:
  // Throws an Error that quotes the text at fault.
  ConstraintEquations(const Specification& specification, const std::vector<std::string>& texts);

  std::size_t size() const { return constraints_.size(); }
  const std::string& text(std::size_t i) const { return constraints_[i].text; }
  bool isEquality(std::size_t i) const { return constraints_[i].equality; }

  // Of order 1. An equality holds where it is 0, and an inequality where it is not negative.
  Dual margin(std::size_t i, const Coefficients& coefficients, const Implications& implied) const;

 private:
  // What a name stands for: a parameter, or else the margin of a requirement.
  struct Operand {
    std::string name;
    Sex sex = kEitherSex;
    std::optional<Parameter> parameter;
    Requirement noise = Requirement::LatentNoise;
    bool sexed = false;  // it takes the sex of the constraint
  };
  struct Equation {
    std::string text;
    formula::Node margin;
    bool equality = true;
    Sex sex = kMale;
    double scale = 1;
  };

  void add(const std::string& text);
  const Operand& operandNamed(const std::string& name) const;
  // Throws an Error if the node is no such arithmetic. Returns whether it has a name without a sex.
  bool check(const formula::Node& node) const;
  Dual valueOf(const formula::Node& node, Sex sex, const Coefficients& coefficients,
               const Implications& implied) const;

  Specification specification_;
  std::vector<Operand> operands_;
  std::vector<Equation> constraints_;
};

}  // namespace kinscope::kinship
