#include "core/formula/value.h"

#include <algorithm>

#include "core/base/text.h"

namespace kinscope::formula {

std::string_view Value::textAt(std::size_t row) const {
  const Code code = column.texts().codes[index(row)];
  return code == kMissingCode ? std::string_view() : column.texts().labels[code];
}

Column Value::spread(std::size_t rows) const {
  return constant ? column.select(std::vector<Row>(rows, 0)) : column;
}

NumberView::NumberView(const Value& value) : stride_(value.constant ? 0 : 1) {
  if (value.isText()) {
    const std::string& name = value.column.name();
    throw Fault{
        value.span,
        fmt::format("{} is text, but a number is needed here. real() reads text as numbers.",
                    name.empty() ? "This" : inQuotes(name))};
  }
  values_ = value.column.numbers().data();
}

bool Call::constant() const {
  return std::all_of(arguments.begin(), arguments.end(),
                     [](const Value& argument) { return argument.constant; });
}

}  // namespace kinscope::formula
