#include "core/formula/formula.h"

#include <algorithm>
#include <numeric>

#include "core/base/text.h"
#include "core/data/group_rows.h"
#include "core/data/recode.h"
#include "core/formula/functions.h"
#include "core/io/encoding.h"

namespace kinscope {
namespace formula {
namespace {

std::vector<const Function*> allFunctions() {
  std::vector<const Function*> all;
  for (const auto family :
       {arithmeticFunctions(), logicFunctions(), groupFunctions(), textFunctions()}) {
    for (const Function& function : family) all.push_back(&function);
  }
  return all;
}

const Function& functionOf(const Node& node) {
  static const std::vector<const Function*> all = allFunctions();
  const std::string name = asciiLower(node.text);
  for (const Function* function : all) {
    if (function->help.name != name) continue;
    const std::size_t given = node.arguments.size();
    if (given > kAnyNumber) {
      throw Fault{node.span,
                  fmt::format("{}() is past the limit of {} arguments.", name, kAnyNumber)};
    }
    if (given >= function->fewestArguments && given <= function->mostArguments) return *function;
    const std::string_view call = function->help.call;
    throw Fault{node.span, fmt::format("{}() cannot take {}.{}", name, counted(given, "argument"),
                                       call.empty() ? "" : fmt::format(" Write {}.", call))};
  }
  std::vector<std::string> names;
  for (const FunctionHelp& help : formulaFunctions()) names.emplace_back(help.name);
  throw Fault{node.span, fmt::format("There is no function {}.{}", inQuotes(node.text),
                                     didYouMean(name, names))};
}

// _n and _N within groups.
Value positionWithin(const Node& node, const Groups& groups) {
  std::vector<double> counts(groups.count), positions(groups.codes.size(), kMissing);
  for (std::size_t row = 0; row < positions.size(); ++row) {
    if (groups.codes[row] != kMissingCode) positions[row] = ++counts[groups.codes[row]];
  }
  if (node.text == "_N") positions = valuesByCode(groups.codes, counts);
  return {Column::numeric("", std::move(positions)), false, node.span};
}

Value valueOfName(const Node& node, const Table& table, const Groups* within) {
  if (const Column* column = table.find(normalizedText(node.text)))
    return {*column, false, node.span};
  if (const auto given = table.parameters().find(node.text); given != table.parameters().end()) {
    return {Column::numeric("", std::vector{given->second}), true, node.span};
  }
  if (within != nullptr && (node.text == "_N" || node.text == "_n")) {
    return positionWithin(node, *within);
  }
  if (node.text == "_N") {
    return {Column::numeric("", std::vector{static_cast<double>(table.rows())}), true, node.span};
  }
  if (node.text == "_n") {
    std::vector<double> rows(table.rows());
    std::iota(rows.begin(), rows.end(), 1.0);
    return {Column::numeric("", std::move(rows)), false, node.span};
  }
  std::vector<std::string> names = table.names();
  for (const auto& [name, value] : table.parameters()) names.push_back(name);
  throw Fault{node.span, fmt::format("There is no column {}.{}", inQuotes(node.text),
                                     didYouMean(node.text, names))};
}

Value resultOf(const Function& function, const Call& call) {
  Value result = function.evaluate(call);
  // Only a missing value that is written as one asks "is it missing?": x > ln(0) does not.
  if (result.isMissingConstant()) return {result.spread(call.tableRows), false, call.span};
  return result;
}

Value evaluate(const Node& node, const Table& table, const Groups* within = nullptr) {
  switch (node.kind) {
    case Node::Kind::Number:
      return {Column::numeric("", std::vector{node.number}), true, node.span};
    case Node::Kind::Text:
      return {Column::text("", std::vector{node.text}), true, node.span};
    case Node::Kind::Name:
      return valueOfName(node, table, within);
    case Node::Kind::Call:
      break;
  }
  const Function& function = functionOf(node);
  Call call{.tableRows = table.rows(), .span = node.span, .within = within};
  for (const Node& argument : node.arguments) {
    call.arguments.push_back(evaluate(argument, table, within));
  }
  return resultOf(function, call);
}

GroupSummary summaryOf(const Node& node) {
  return node.arguments.size() == 1 ? groupSummary(functionOf(node).help.name) : nullptr;
}

// Whether it is made of summaries and constants alone, and so needs no more than a row per group.
bool isSummary(const Node& node, const Table& table) {
  if (node.kind == Node::Kind::Name) return table.parameters().contains(node.text);
  if (node.kind != Node::Kind::Call || summaryOf(node) != nullptr) return true;
  const auto isThis = [own = &functionOf(node)](const Function& one) { return &one == own; };
  return std::ranges::none_of(groupFunctions(), isThis) &&
         std::ranges::all_of(node.arguments,
                             [&](const Node& one) { return isSummary(one, table); });
}

Value summarized(const Node& node, const Table& table, const Groups& groups) {
  if (node.kind != Node::Kind::Call) return evaluate(node, table);
  if (const GroupSummary summary = summaryOf(node)) {
    return {summary(evaluate(node.arguments[0], table, &groups), groups), false, node.span};
  }
  Call call{.tableRows = groups.count, .span = node.span};
  for (const Node& argument : node.arguments) {
    call.arguments.push_back(summarized(argument, table, groups));
  }
  return resultOf(functionOf(node), call);
}

Column evaluateForGroups(const Node& node, const Table& table, const Groups& groups) {
  if (isSummary(node, table)) return summarized(node, table, groups).spread(groups.count);
  const Column column = evaluate(node, table, &groups).spread(table.rows());
  const std::vector<Row> firsts = firstRowsOf(groups);
  Column ofGroups = column.select(firsts);
  if (const std::optional<Row> row = firstDeparture(column, groups, ofGroups)) {
    throw Fault{node.span,
                fmt::format("It varies within a group, as between rows {} and {}. Say which value "
                            "to take, with mean(), first() or the like.",
                            withCommas(firsts[groups.codes[*row]] + 1), withCommas(*row + 1))};
  }
  return ofGroups;
}

bool knowsNames(const Node& node, const Table& table) {
  if (node.kind != Node::Kind::Name) {
    return std::ranges::all_of(node.arguments,
                               [&](const Node& one) { return knowsNames(one, table); });
  }
  return table.find(normalizedText(node.text)) != nullptr ||
         table.parameters().contains(node.text) || node.text == "_N" || node.text == "_n";
}

Value evaluateText(std::string_view formula, const Table& table) {
  return withParsed(formula, [&](const Node& tree) { return evaluate(tree, table); });
}

}  // namespace
}  // namespace formula

FormulaError::FormulaError(std::string_view formula, FormulaSpan span, std::string problem)
    : Error("{} (At position {} of the formula.)", problem,
            characterCount(formula.substr(0, span.begin)) + 1),
      span_(span),
      problem_(std::move(problem)) {}

Column computeColumn(const Table& table, const std::string& name, std::string_view formula) {
  const Column column = formula::evaluateText(formula, table).spread(table.rows());
  return column.renamed(name).withLabels({.values = column.labels().values});
}

Column computeForGroups(const Table& table, const Groups& groups, std::string_view formula) {
  return formula::withParsed(formula, [&](const formula::Node& tree) {
    return formula::evaluateForGroups(tree, table, groups);
  });
}

std::vector<Row> filterRows(const Table& table, std::string_view formula) {
  const formula::Value condition = formula::evaluateText(formula, table);
  if (condition.isText()) {
    throw FormulaError(formula, condition.span,
                       "A filter must be true or false, but this is text. Compare it with ==.");
  }
  const formula::NumberView truth(condition);
  std::vector<Row> rows;
  for (std::size_t row = 0, end = table.rows(); row < end; ++row) {
    if (!isMissing(truth[row]) && truth[row] != 0) rows.push_back(static_cast<Row>(row));
  }
  return rows;
}

bool hasNamesOf(const Table& table, std::string_view formula) {
  return formula::withParsed(
      formula, [&](const formula::Node& tree) { return formula::knowsNames(tree, table); });
}

bool isTrueOrFalse(std::string_view formula) {
  static constexpr std::string_view kTests[] = {
      "==", "!=", "<", "<=", ">", ">=", "&", "|", "!", "missing", "mi", "inlist", "inrange"};
  return formula::withParsed(formula, [](const formula::Node& tree) {
    return tree.kind == formula::Node::Kind::Call &&
           std::ranges::count(kTests, asciiLower(tree.text)) > 0;
  });
}

std::string formulaName(const std::string& name) {
  return formula::isPlainName(name) ? name : "`" + join(split(name, '`'), "``") + "`";
}

std::vector<FunctionHelp> formulaFunctions() {
  std::vector<FunctionHelp> help;
  for (const formula::Function* function : formula::allFunctions()) {
    if (!function->help.call.empty()) help.push_back(function->help);
  }
  return help;
}

}  // namespace kinscope
