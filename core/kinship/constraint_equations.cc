#include "core/kinship/constraint_equations.h"

#include <algorithm>

#include "core/base/text.h"
#include "core/kinship/prediction.h"

namespace kinscope::kinship {
namespace {

using formula::Node;

// The formula language compares with "==".
std::string withDoubledEquals(std::string text) {
  const std::size_t at = text.find('=');
  const bool lone =
      at != std::string::npos && text.find("==") != at &&
      (at == 0 || std::string_view("<>!~").find(text[at - 1]) == std::string_view::npos);
  return lone ? text.insert(at, "=") : text;
}

// Values at which no two parameters are alike, each with its own slot.
std::vector<Dual> referenceValues(const Specification& specification) {
  std::vector<Dual> values;
  for (const Parameter& parameter : specification.parameters()) {
    const double place = 0.3 + 0.01 * static_cast<double>(values.size());
    const Range starts = parameter.starts();
    values.push_back(Dual::variable(std::lerp(starts.low, starts.high, place), values.size()));
  }
  return values;
}

}  // namespace

ConstraintEquations::ConstraintEquations(const Specification& specification,
                                         const std::vector<std::string>& texts)
    : specification_(specification) {
  constexpr std::size_t kMostConstraints = 40;
  if (texts.empty()) return;
  if (texts.size() > kMostConstraints)
    throw Error("There are more than {} constraints.", kMostConstraints);
  for (const Parameter& parameter : specification.parameters()) {
    operands_.push_back({parameter.name(), parameter.sex, parameter});
    if (parameter.sex != kFemale) continue;
    operands_.push_back({.name = parameter.stem(), .parameter = parameter, .sexed = true});
  }
  const bool bothSexes = specification.model != Model::MaleLine;
  for (const auto& [name, noise] :
       {std::pair<std::string, Requirement>{"var_v", Requirement::LatentNoise},
        {"var_u", Requirement::OutcomeNoise}}) {
    operands_.push_back({.name = name, .noise = noise, .sexed = bothSexes});
    if (!bothSexes) continue;
    operands_.push_back({.name = name + "_m", .sex = kMale, .noise = noise});
    operands_.push_back({.name = name + "_f", .sex = kFemale, .noise = noise});
  }
  for (const std::string& text : texts) {
    try {
      add(text);
    } catch (const Error& error) {
      throw Error("The constraint {}: {}", inQuotes(text), error.what());
    } catch (const formula::Fault& fault) {
      throw Error("The constraint {} cannot be read. {}", inQuotes(text), fault.problem);
    }
  }
}

void ConstraintEquations::add(const std::string& text) {
  Node margin = formula::parse(withDoubledEquals(text));
  const std::string relation = margin.kind == Node::Kind::Call ? margin.text : "";
  const bool below = relation == "<=" || relation == "<";
  if (!below && relation != ">=" && relation != ">" && relation != "==") {
    throw Error("It needs two sides with =, <= or >= between them, as in var_v = 0.");
  }
  margin.text = "-";
  if (below) std::swap(margin.arguments[0], margin.arguments[1]);
  const bool bySex = check(margin);

  const Coefficients reference(specification_, referenceValues(specification_));
  const Implications implied = implicationsOf(reference);
  for (const Sex sex : kSexes) {
    if (sex == kFemale && !bySex) break;
    const Dual there = valueOf(margin, sex, reference, implied);
    double steepest = 0;
    for (const double slope : there.slope) steepest = std::max(steepest, std::abs(slope));
    if (!std::isfinite(there.value + steepest)) throw Error("It has no finite value.");
    if (steepest == 0) throw Error("It depends on no parameter.");
    constraints_.push_back({text, margin, relation == "==", sex, 1 / steepest});
  }
}

const ConstraintEquations::Operand& ConstraintEquations::operandNamed(
    const std::string& name) const {
  const auto found = std::ranges::find(operands_, name, &Operand::name);
  if (found != operands_.end()) return *found;
  std::vector<std::string> names;
  for (const Operand& operand : operands_) names.push_back(operand.name);
  throw Error("With these kinships, the {} model has no {}.{}", modelName(specification_.model),
              inQuotes(name), didYouMean(name, names));
}

bool ConstraintEquations::check(const Node& node) const {
  if (node.kind == Node::Kind::Number) return false;
  if (node.kind == Node::Kind::Name) return operandNamed(node.text).sexed;
  const bool unary = node.text == "negate" || node.text == "sqrt";
  const bool binary =
      node.text.size() == 1 && std::string_view("+-*/^").find(node.text) != std::string_view::npos;
  if (node.kind != Node::Kind::Call || !(unary || binary) ||
      node.arguments.size() != (unary ? 1U : 2U)) {
    throw Error("Each side can have only numbers, parameters, + - * / ^ and sqrt().");
  }
  if (node.text == "^" && node.arguments[1].kind != Node::Kind::Number) {
    throw Error("A power must be a plain number.");
  }
  bool sexed = false;
  for (const Node& argument : node.arguments) sexed = check(argument) || sexed;
  return sexed;
}

Dual ConstraintEquations::valueOf(const Node& node, Sex sex, const Coefficients& coefficients,
                                  const Implications& implied) const {
  if (node.kind == Node::Kind::Number) return node.number;
  if (node.kind == Node::Kind::Name) {
    const Operand& operand = operandNamed(node.text);
    const Sex of = operand.sex == kEitherSex ? sex : operand.sex;
    if (operand.parameter) {
      return specification_.unitOf(*operand.parameter) *
             coefficients(operand.parameter->quantity, of);
    }
    const auto isIt = [&](const Constraint& each) {
      return each.requirement == operand.noise && admits(each.sex, of);
    };
    return specification_.unitVariance() * std::ranges::find_if(implied.constraints, isIt)->margin;
  }
  const Dual a = valueOf(node.arguments[0], sex, coefficients, implied);
  if (node.arguments.size() == 1) return node.text == "sqrt" ? squareRoot(a) : -1.0 * a;
  const Dual b = valueOf(node.arguments[1], sex, coefficients, implied);
  switch (node.text.front()) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    default:
      return a.chained(std::pow(a.value, b.value), b.value * std::pow(a.value, b.value - 1));
  }
}

Dual ConstraintEquations::margin(std::size_t i, const Coefficients& coefficients,
                                 const Implications& implied) const {
  const Equation& equation = constraints_[i];
  return equation.scale * valueOf(equation.margin, equation.sex, coefficients, implied);
}

}  // namespace kinscope::kinship
