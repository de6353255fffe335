#include "core/formula/estimate_calls.h"

#include <algorithm>

#include "core/base/text.h"
#include "core/formula/syntax.h"

namespace kinscope {
namespace {

void collectCalls(const formula::Node& node, std::vector<EstimateCall>& calls) {
  using Kind = formula::Node::Kind;
  if (node.kind == Kind::Name) {
    throw formula::Fault{node.span, fmt::format("{} is no estimate. Write b(\"ANALYSIS\", \"{}\").",
                                                inQuotes(node.text), node.text)};
  }
  if (node.kind != Kind::Call || node.text != "b") {
    for (const formula::Node& argument : node.arguments) collectCalls(argument, calls);
    return;
  }
  const std::vector<formula::Node>& given = node.arguments;
  if (given.size() < 2 || given.size() > 3 ||
      std::ranges::count(given, Kind::Text, &formula::Node::kind) != std::ssize(given)) {
    throw formula::Fault{node.span,
                         "Write b(\"ANALYSIS\", \"TERM\"), with an analysis and a term in quotes."};
  }
  calls.push_back(
      {{given[0].text, given[1].text, given.size() > 2 ? given[2].text : ""}, node.span});
}

std::string textLiteral(const std::string& text) {
  return '"' + join(split(text, '"'), "\"\"") + '"';
}

}  // namespace

std::string EstimateName::call() const {
  return fmt::format("b({}, {}{})", textLiteral(analysis), textLiteral(term),
                     run.empty() ? "" : ", " + textLiteral(run));
}

std::vector<EstimateCall> estimateCalls(std::string_view formula) {
  std::vector<EstimateCall> calls;
  formula::withParsed(formula, [&](const formula::Node& tree) { collectCalls(tree, calls); });
  return calls;
}

std::string replaceEstimateCalls(std::string_view formula,
                                 const std::function<std::string(const EstimateName&)>& text) {
  std::string replaced;
  std::size_t done = 0;
  for (const EstimateCall& call : estimateCalls(formula)) {
    replaced += formula.substr(done, call.span.begin - done);
    replaced += text(call.name);
    done = call.span.end;
  }
  return replaced += formula.substr(done);
}

}  // namespace kinscope
