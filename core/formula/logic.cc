#include <algorithm>
#include <functional>

#include "core/base/text.h"
#include "core/data/text_pool.h"
#include "core/formula/functions.h"
#include "core/io/date_text.h"

namespace kinscope::formula {
namespace {

// A constant text as a value of `other`: a date, or the number that has it as its label.
Value asNumberOf(const Value& text, const Value& other) {
  const std::string_view word = text.textAt(0);
  const auto constant = [&](double number) {
    return Value{(other.isDate() ? Column::date : Column::numeric)("", std::vector{number}, {}),
                 true, text.span};
  };
  if (other.isDate()) {
    const std::optional<double> days = readDate(word, DateOrder::DayFirst);
    if (days && days == readDate(word, DateOrder::MonthFirst)) return constant(*days);
    throw Fault{text.span, "Write a date as \"2001-12-31\"."};
  }
  std::vector<std::string> labels;
  std::vector<double> matches;
  for (const auto& [number, label] : other.column.labels().values) {
    if (label == word) matches.push_back(number);
    labels.push_back(label);
  }
  if (matches.size() == 1) return constant(matches[0]);
  if (!matches.empty()) throw Fault{text.span, "Several values have this label. Use the number."};
  throw Fault{
      text.span,
      labels.empty()
          ? "A number cannot be compared with text. Remove the quotes, or use string()."
          : fmt::format("No value has the label {}.{}", inQuotes(word), didYouMean(word, labels))};
}

Call pairOf(Value a, Value b, const Call& context) {
  return {{std::move(a), std::move(b)}, context.tableRows, context.span};
}

// The sign of a - b in each row, for numbers, dates and text. `a == .` and `a == ""` ask whether a
// is missing, and so does `a >= .`, as in Stata.
Value order(const Value& a, const Value& b, const Call& context) {
  const Call call = pairOf(a, b, context);
  if (a.isMissingConstant() || b.isMissingConstant()) {
    return call.numbers(
        [&](std::size_t row) { return int{a.missingAt(row)} - int{b.missingAt(row)}; });
  }
  if (a.isText() && b.isText()) {
    return call.numbers([&](std::size_t row) -> double {
      if (a.missingAt(row) || b.missingAt(row)) return kMissing;
      return std::clamp(a.textAt(row).compare(b.textAt(row)), -1, 1);
    });
  }
  if (a.isText() && a.constant) return order(asNumberOf(a, b), b, context);
  if (b.isText() && b.constant) return order(a, asNumberOf(b, a), context);
  if (a.isText() || b.isText()) {
    throw Fault{{a.span.begin, b.span.end},
                "Text cannot be compared with a number. Put the value in quotes, or use real()."};
  }
  if (a.isDate() != b.isDate() && (a.isDate() ? b : a).constant) {
    throw Fault{(a.isDate() ? b : a).span,
                "Write a date in quotes, as \"2001-12-31\", or compare year(date)."};
  }
  const NumberView x(a);
  const NumberView y(b);
  return call.numbers([&](std::size_t row) -> double {
    if (isMissing(x[row]) || isMissing(y[row])) return kMissing;
    return int{x[row] > y[row]} - int{x[row] < y[row]};
  });
}

template <typename Relation>
Value compare(const Call& call) {
  const Value signs = order(call[0], call[1], call);
  const NumberView sign(signs);
  return call.numbers([&](std::size_t row) -> double {
    return isMissing(sign[row]) ? kMissing : Relation()(sign[row], 0);
  });
}

// One side alone settles `|` if it is true, and `&` if it is false.
template <bool Settling>
Value connect(const Call& call) {
  const NumberView a(call[0]);
  const NumberView b(call[1]);
  const auto settles = [](double x) { return !isMissing(x) && (x != 0) == Settling; };
  return call.numbers([&](std::size_t row) -> double {
    if (settles(a[row]) || settles(b[row])) return Settling;
    return isMissing(a[row]) || isMissing(b[row]) ? kMissing : !Settling;
  });
}

Value opposite(const Call& call) {
  const NumberView x(call[0]);
  return call.numbers(
      [&](std::size_t row) -> double { return isMissing(x[row]) ? kMissing : x[row] == 0; });
}

Value equalsArgument(const Call& call, std::size_t i) {
  return compare<std::equal_to<>>(pairOf(call[0], call[i], call));
}

Value inList(const Call& call) {
  Value found = equalsArgument(call, 1);
  for (std::size_t i = 2; i < call.size(); ++i) {
    found = connect<true>(pairOf(found, equalsArgument(call, i), call));
  }
  return found;
}

// A bound of . leaves that side open, as in Stata.
Value inRange(const Call& call) {
  const auto bound = [&](std::size_t i) { return call[call[i].isMissingConstant() ? 0 : i]; };
  return connect<false>(pairOf(compare<std::greater_equal<>>(pairOf(call[0], bound(1), call)),
                               compare<std::less_equal<>>(pairOf(call[0], bound(2), call)), call));
}

Value anyMissing(const Call& call) {
  return call.numbers([&](std::size_t row) {
    return std::any_of(call.arguments.begin(), call.arguments.end(),
                       [&](const Value& argument) { return argument.missingAt(row); });
  });
}

// In each row, the argument with the index that choice(row) gives; missing if that is no index.
constexpr std::size_t kNoChoice = ~std::size_t{0};
Value choose(const Call& call, const std::vector<std::size_t>& candidates,
             const std::function<std::size_t(std::size_t)>& choice) {
  const Value* model = nullptr;
  for (const std::size_t i : candidates) {
    if (call[i].isMissingConstant()) continue;
    if (model == nullptr) model = &call[i];
    if (model->isText() != call[i].isText()) {
      throw Fault{call[i].span,
                  "The possible results mix text and numbers. Make them all one kind."};
    }
  }
  const auto chosen = [&](std::size_t row) -> const Value* {
    const std::size_t i = choice(row);
    return i == kNoChoice || call[i].missingAt(row) ? nullptr : &call[i];
  };
  if (model == nullptr || !model->isText()) {
    const auto at = [&](std::size_t row) {
      const Value* value = chosen(row);
      return value == nullptr ? kMissing : value->column.numbers()[value->index(row)];
    };
    return call.numbers(at, model != nullptr && model->isDate());
  }
  TextPool pool;
  std::vector<Code> codes(call.rows(), kMissingCode);
  for (std::size_t row = 0; row < codes.size(); ++row) {
    if (const Value* value = chosen(row)) codes[row] = pool.add(value->textAt(row));
  }
  return call.result(Column::text("", Categories{std::move(codes), pool.strings()}));
}

Value condition(const Call& call) {
  const NumberView test(call[0]);
  std::vector<std::size_t> results = {1, 2};
  if (call.size() == 4) results.push_back(3);
  return choose(call, results, [&](std::size_t row) -> std::size_t {
    if (isMissing(test[row])) return call.size() == 4 ? 3 : kNoChoice;
    return test[row] != 0 ? 1 : 2;
  });
}

Value coalesce(const Call& call) {
  std::vector<std::size_t> all(call.size());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = i;
  return choose(call, all, [&](std::size_t row) {
    for (const std::size_t i : all) {
      if (!call[i].missingAt(row)) return i;
    }
    return kNoChoice;
  });
}

Value recode(const Call& call) {
  std::vector<std::size_t> results;
  std::vector<std::uint8_t> choices(call.rows(), 0);
  bool sameKind = true;
  for (std::size_t i = 1; i + 1 < call.size(); i += 2) {
    results.push_back(i + 1);
    sameKind =
        sameKind && (call[i + 1].isMissingConstant() || call[i + 1].isText() == call[0].isText());
    const Value matches = equalsArgument(call, i);
    const NumberView match(matches);
    for (std::size_t row = 0; row < choices.size(); ++row) {
      if (choices[row] == 0 && match[row] == 1) choices[row] = static_cast<std::uint8_t>(i + 1);
    }
  }
  const std::size_t otherwise = call.size() % 2 == 0 ? call.size() - 1 : sameKind ? 0 : kNoChoice;
  if (otherwise != kNoChoice) results.push_back(otherwise);
  return choose(call, results, [&](std::size_t row) -> std::size_t {
    if (choices[row] != 0) return choices[row];
    return call[0].missingAt(row) ? kNoChoice : otherwise;
  });
}

constexpr Function kLogic[] = {
    {{"=="}, 2, 2, compare<std::equal_to<>>},
    {{"!="}, 2, 2, compare<std::not_equal_to<>>},
    {{"<"}, 2, 2, compare<std::less<>>},
    {{"<="}, 2, 2, compare<std::less_equal<>>},
    {{">"}, 2, 2, compare<std::greater<>>},
    {{">="}, 2, 2, compare<std::greater_equal<>>},
    {{"&"}, 2, 2, connect<false>},
    {{"|"}, 2, 2, connect<true>},
    {{"!"}, 1, 1, opposite},
    {{"cond", "cond(test, yes, no)", "One of two values; a fourth is for a missing test"},
     3,
     4,
     condition},
    {{"missing", "missing(a, …)", "1 if any is missing, otherwise 0"}, 1, kAnyNumber, anyMissing},
    {{"mi"}, 1, kAnyNumber, anyMissing},
    {{"coalesce", "coalesce(a, b, …)", "The first that is not missing"}, 2, kAnyNumber, coalesce},
    {{"inlist", "inlist(x, a, b, …)", "1 if x equals one of the others"}, 2, kAnyNumber, inList},
    {{"inrange", "inrange(x, low, high)", "1 if x lies between them, ends included"},
     3,
     3,
     inRange},
    {{"recode", "recode(x, old, new, …, other)",
      "Replaces values; the step Recode takes a table of them"},
     3,
     kAnyNumber,
     recode},
};

}  // namespace

std::span<const Function> logicFunctions() { return kLogic; }

}  // namespace kinscope::formula
