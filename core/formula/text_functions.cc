#include <utf8proc.h>

#include <algorithm>

#include "core/base/text.h"
#include "core/data/categories.h"
#include "core/data/recode.h"
#include "core/formula/functions.h"

namespace kinscope::formula {
namespace {

const Categories& textsOf(const Value& value) {
  if (!value.isText())
    throw Fault{value.span, "Text is needed here. string() makes text of a number."};
  return value.column.texts();
}

Value mapText(const Call& call, const std::function<std::string(const std::string&)>& change) {
  const SharedArray<std::string>& before = textsOf(call[0]).labels;
  std::vector<std::string> labels(before.size());
  std::transform(before.begin(), before.end(), labels.begin(), change);
  return call.result(relabelled(call[0].column, labels).withLabels({}).renamed(""));
}

Value measureText(const Call& call, const std::function<double(const std::string&)>& measure) {
  const Categories& text = textsOf(call[0]);
  std::vector<double> values(text.count());
  std::transform(text.labels.begin(), text.labels.end(), values.begin(), measure);
  return call.result(Column::numeric("", valuesByCode(text.codes, values)));
}

std::vector<utf8proc_int32_t> lettersOf(std::string_view text) {
  std::vector<utf8proc_int32_t> letters;
  while (!text.empty()) {
    utf8proc_int32_t letter = 0;
    const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                         static_cast<utf8proc_ssize_t>(text.size()), &letter);
    letters.push_back(length > 0 ? letter : 0xFFFD);
    text.remove_prefix(length > 0 ? length : 1);
  }
  return letters;
}

void appendLetter(std::string& text, utf8proc_int32_t letter) {
  utf8proc_uint8_t bytes[4];
  text.append(bytes, bytes + utf8proc_encode_char(letter, bytes));
}

template <utf8proc_int32_t (*Change)(utf8proc_int32_t)>
Value changeCase(const Call& call) {
  return mapText(call, [](const std::string& label) {
    std::string changed;
    for (const utf8proc_int32_t letter : lettersOf(label)) appendLetter(changed, Change(letter));
    return changed;
  });
}

const Value& fixed(const Value& value) {
  if (!value.constant) throw Fault{value.span, "This must be the same in every row."};
  return value;
}

Value substring(const Call& call) {
  const double start = NumberView(fixed(call[1]))[0];
  const double length = NumberView(fixed(call[2]))[0];
  return mapText(call, [&](const std::string& label) {
    const std::vector<utf8proc_int32_t> letters = lettersOf(label);
    const double first = start < 0 ? static_cast<double>(letters.size()) + start : start - 1;
    std::string part;
    for (std::size_t i = 0; i < letters.size(); ++i) {
      const double past = static_cast<double>(i) - first;
      if (past >= 0 && !(past >= length)) appendLetter(part, letters[i]);
    }
    return part;
  });
}

Value position(const Call& call) {
  textsOf(fixed(call[1]));
  const std::string_view part = call[1].textAt(0);
  return measureText(call, [&](std::string_view label) -> double {
    const std::size_t at = label.find(part);
    return at == std::string_view::npos ? 0 : characterCount(label.substr(0, at)) + 1;
  });
}

Value textLength(const Call& call) { return measureText(call, characterCount); }

Value real(const Call& call) {
  if (!call[0].isText()) return call.result(Column::numeric("", call[0].column.numbers()));
  return measureText(
      call, [](const std::string& label) { return parseNumber(label).value_or(kMissing); });
}

Value spelled(const Call& call) {
  return call.result(asTextColumn(call[0].column).withLabels({}).renamed(""));
}

Value valueLabel(const Call& call) {
  const Categories categories = categorize(call[0].column);
  return call.result(relabelled(Column::text("", categories),
                                {categories.labels.begin(), categories.labels.end()}));
}

constexpr Function kText[] = {
    {{"real", "real(text)", "The number that the text spells, or missing"}, 1, 1, real},
    {{"string", "string(x)", "A number or date as text"}, 1, 1, spelled},
    {{"label", "label(x)", "The value's label as text"}, 1, 1, valueLabel},
    {{"lower", "lower(text)", "In lower case"}, 1, 1, changeCase<utf8proc_tolower>},
    {{"upper", "upper(text)", "In upper case"}, 1, 1, changeCase<utf8proc_toupper>},
    {{"strlen", "strlen(text)", "The number of characters"}, 1, 1, textLength},
    {{"strpos", "strpos(text, part)", "Where part starts in the text, or 0"}, 2, 2, position},
    {{"substr", "substr(text, start, length)", "A part; a negative start counts from the end"},
     3,
     3,
     substring},
};

}  // namespace

std::span<const Function> textFunctions() { return kText; }

}  // namespace kinscope::formula
