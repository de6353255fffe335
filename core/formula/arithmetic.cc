#include <algorithm>
#include <chrono>

#include "core/data/text_pool.h"
#include "core/formula/functions.h"

namespace kinscope::formula {
namespace {

template <typename Operation>
Value unary(const Call& call, Operation operation) {
  const NumberView x(call[0]);
  return call.numbers([&](std::size_t row) { return operation(x[row]); });
}

template <typename Operation>
Value binary(const Call& call, Operation operation, bool date = false) {
  const NumberView a(call[0]);
  const NumberView b(call[1]);
  return call.numbers([&](std::size_t row) { return operation(a[row], b[row]); }, date);
}

Value add(const Call& call) {
  if (!call[0].isText() || !call[1].isText()) {
    return binary(call, std::plus(), call[0].isDate() != call[1].isDate());
  }
  constexpr std::size_t kLongestJoined = 10'000;
  TextPool pool;
  std::vector<Code> codes(call.rows(), kMissingCode);
  for (std::size_t row = 0; row < codes.size(); ++row) {
    if (call[0].missingAt(row) || call[1].missingAt(row)) continue;
    const std::string joined = std::string(call[0].textAt(row)).append(call[1].textAt(row));
    if (joined.size() > kLongestJoined) {
      throw Fault{call.span, "The joined text is past the limit of 10,000 characters."};
    }
    codes[row] = pool.add(joined);
  }
  return call.result(Column::text("", Categories{std::move(codes), pool.strings()}));
}

Value subtract(const Call& call) {
  return binary(call, std::minus(), call[0].isDate() && !call[1].isDate());
}

// std::pow() makes 1 of a missing value to the power 0.
Value power(const Call& call) {
  return binary(call,
                [](double a, double b) { return isMissing(a + b) ? kMissing : std::pow(a, b); });
}

Value modulus(const Call& call) {
  return binary(call, [](double a, double b) {
    const double rest = std::fmod(a, b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
  });
}

// Halves go up, as in Stata. Dividing by 10 rather than multiplying by 0.1 gives the nearest
// double.
Value roundTo(const Call& call) {
  if (call.size() == 1) return unary(call, [](double x) { return std::floor(x + 0.5); });
  return binary(call, [](double x, double unit) {
    const double steps = std::floor(x / unit + 0.5);
    return 1 / unit == std::round(1 / unit) ? steps / (1 / unit) : steps * unit;
  });
}

template <bool Largest>
Value extreme(const Call& call) {
  const std::vector<NumberView> views(call.arguments.begin(), call.arguments.end());
  const auto at = [&](std::size_t row) {
    double best = views[0][row];
    for (const NumberView& view : views) {
      if (isMissing(view[row])) return kMissing;
      best = Largest ? std::max(best, view[row]) : std::min(best, view[row]);
    }
    return best;
  };
  return call.numbers(at, call[0].isDate());
}

Value cut(const Call& call) {
  const std::vector<NumberView> views(call.arguments.begin(), call.arguments.end());
  return call.numbers([&](std::size_t row) {
    double interval = 1;
    for (std::size_t i = 1; i < views.size(); ++i) {
      if (isMissing(views[0][row] + views[i][row])) return kMissing;
      interval += views[0][row] >= views[i][row];
    }
    return interval;
  });
}

enum class Calendar { Year, Month, Day };

template <Calendar Part>
Value partOfDate(const Call& call) {
  if (!call[0].isDate()) {
    throw Fault{call[0].span,
                "A date is needed here. Set the column's type in the import options."};
  }
  return unary(call, [](double days) -> double {
    if (!(std::abs(days) < 1e7)) return kMissing;
    const std::chrono::year_month_day date{
        std::chrono::sys_days(std::chrono::days(static_cast<int>(std::floor(days))))};
    if (Part == Calendar::Year) return static_cast<int>(date.year());
    return Part == Calendar::Month ? static_cast<unsigned>(date.month())
                                   : static_cast<unsigned>(date.day());
  });
}

template <double (*Operation)(double)>
Value ofNumber(const Call& call) {
  return unary(call, Operation);
}

constexpr Function kArithmetic[] = {
    {{"+"}, 2, 2, add},
    {{"-"}, 2, 2, subtract},
    {{"*"}, 2, 2, [](const Call& call) { return binary(call, std::multiplies()); }},
    {{"/"}, 2, 2, [](const Call& call) { return binary(call, std::divides()); }},
    {{"^"}, 2, 2, power},
    {{"negate"}, 1, 1, [](const Call& call) { return unary(call, std::negate()); }},
    {{"ln", "ln(x)", "Natural logarithm; missing unless x is above 0"}, 1, 1, ofNumber<std::log>},
    {{"log"}, 1, 1, ofNumber<std::log>},
    {{"log10", "log10(x)", "Logarithm to base 10"}, 1, 1, ofNumber<std::log10>},
    {{"asinh", "asinh(x)", "Inverse hyperbolic sine"}, 1, 1, ofNumber<std::asinh>},
    {{"exp", "exp(x)", "e to the power x"}, 1, 1, ofNumber<std::exp>},
    {{"sqrt", "sqrt(x)", "Square root"}, 1, 1, ofNumber<std::sqrt>},
    {{"abs", "abs(x)", "Absolute value"}, 1, 1, ofNumber<std::fabs>},
    {{"floor", "floor(x)", "Rounds down"}, 1, 1, ofNumber<std::floor>},
    {{"ceil", "ceil(x)", "Rounds up"}, 1, 1, ofNumber<std::ceil>},
    {{"int", "int(x)", "Drops the decimals"}, 1, 1, ofNumber<std::trunc>},
    {{"round", "round(x, unit)", "Rounds to a multiple of unit, or of 1"}, 1, 2, roundTo},
    {{"mod", "mod(x, y)", "The remainder of x divided by y"}, 2, 2, modulus},
    {{"min", "min(a, b, …)", "The smallest in the row"}, 2, kAnyNumber, extreme<false>},
    {{"max", "max(a, b, …)", "The largest in the row"}, 2, kAnyNumber, extreme<true>},
    {{"cut", "cut(x, b1, b2, …)", "1 below b1, 2 from b1 to below b2, and so on"},
     2,
     kAnyNumber,
     cut},
    {{"year", "year(date)", "The year of a date"}, 1, 1, partOfDate<Calendar::Year>},
    {{"month", "month(date)", "The month of a date, 1 to 12"}, 1, 1, partOfDate<Calendar::Month>},
    {{"day", "day(date)", "The day of the month"}, 1, 1, partOfDate<Calendar::Day>},
};

}  // namespace

std::span<const Function> arithmeticFunctions() { return kArithmetic; }

}  // namespace kinscope::formula
