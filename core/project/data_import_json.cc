#include "core/project/data_import_json.h"

#include "core/base/text.h"
#include "core/io/limits.h"
#include "core/project/record_reader.h"

namespace kinscope {
namespace {

// Each in the order of its enumeration.
const std::vector<std::string> kDateOrderWords = {"day-first", "month-first"};
const std::vector<std::string> kQuoteWords = {"doubled", "backslash", "loose"};
// The words for false and true.
const std::vector<std::string> kShortRowWords = {"refuse", "pad"};
const std::vector<std::string> kUnnamedWords = {"last", "first"};
const std::vector<std::string> kNoneWords = {"missing", "zero"};

template <typename Choice>
void writeChoice(Fields& json, const std::string& key, const std::vector<std::string>& words,
                 const std::optional<Choice>& choice) {
  if (choice) json.set(key, wordFor(*choice, words));
}

std::optional<std::size_t> countIn(RecordReader& record, const std::string& key) {
  const std::optional<double> count = record.wholeNumber(key, 0, kMostRows);
  if (!count) return std::nullopt;
  return static_cast<std::size_t>(*count);
}

std::optional<char> letterIn(RecordReader& record, const std::string& key,
                             std::string_view allowed) {
  const std::optional<std::string> text = record.optionalText(key);
  if (!text) return std::nullopt;
  if (text->size() != 1 || allowed.find(text->front()) == std::string_view::npos) {
    record.reject(key, "one of the characters " + inQuotes(trimmed(allowed)));
  }
  return text->front();
}

MissingCodes readMissingCodes(const TreeValue& json, const std::string& place) {
  RecordReader record(json, "the missing codes of " + place);
  MissingCodes rule;
  for (const TreeValue& code : record.value("codes").items()) {
    if (code.text() == nullptr && code.number() == nullptr)
      record.reject("codes", "numbers or texts");
    rule.codes.push_back(code.text() != nullptr ? *code.text() : exactText(*code.number()));
  }
  rule.columns = record.texts("columns");
  record.finish();
  return rule;
}

FixedField readFixedField(const TreeValue& json, const std::string& place) {
  RecordReader record(json, "the layout of " + place);
  FixedField field{record.requiredText("name"), countIn(record, "start").value_or(0),
                   countIn(record, "end").value_or(0), countIn(record, "decimals").value_or(0)};
  if (field.start == 0) record.reject("start", "a position, counted from 1");
  if (field.end < field.start) record.reject("end", "a position that is not before the start");
  record.finish();
  return field;
}

Fields writeFixedField(const FixedField& field) {
  Fields json{{"name", field.name},
              {"start", static_cast<double>(field.start)},
              {"end", static_cast<double>(field.end)}};
  if (field.decimals > 0) json.set("decimals", static_cast<double>(field.decimals));
  return json;
}

}  // namespace

ReadOptions readImportOptions(const TreeValue& json, const std::string& place) {
  RecordReader record(json, "the import options of " + place);
  ReadOptions options;
  options.separator = letterIn(record, "separator", kSeparators);
  options.decimalMark = letterIn(record, "decimal_mark", ".,");
  options.encoding = record.text("encoding");
  options.headerRow = countIn(record, "header_row");
  options.dataRow = countIn(record, "data_row");
  options.footerRows = countIn(record, "footer_rows");
  options.dateOrder = record.optionalChoice<DateOrder>("date_order", kDateOrderWords);
  options.quoting = record.optionalChoice<Quoting>("quotes", kQuoteWords);
  options.padShortRows = record.optionalChoice<bool>("short_rows", kShortRowWords);
  options.rowNames = record.optionalChoice<bool>("unnamed_column", kUnnamedWords);
  options.noneIsZero = record.optionalChoice<bool>("none", kNoneWords);
  options.sheet = record.text("sheet");
  const Fields types = record.fields("types");
  RecordReader typeRecord(types, "the types of " + place);
  for (const Fields::Entry& entry : types.entries()) {
    options.types[entry.name] =
        static_cast<ColumnType>(typeRecord.choice(entry.name, kColumnTypeWords));
  }
  for (const TreeValue& rule : record.list("missing_codes")) {
    options.missingCodes.push_back(readMissingCodes(rule, place));
  }
  options.columns = record.texts("columns");
  options.member = record.text("member");
  for (const TreeValue& field : record.list("layout")) {
    options.layout.push_back(readFixedField(field, place));
  }
  options.layoutFile = record.text("layout_file");
  options.recordType = record.text("record_type");
  record.finish();
  return options;
}

Fields writeImportOptions(const ReadOptions& options) {
  Fields json;
  if (options.separator) json.set("separator", std::string(1, *options.separator));
  if (options.decimalMark) json.set("decimal_mark", std::string(1, *options.decimalMark));
  json.set("encoding", unlessEmpty(options.encoding));
  if (options.headerRow) json.set("header_row", static_cast<double>(*options.headerRow));
  if (options.dataRow) json.set("data_row", static_cast<double>(*options.dataRow));
  if (options.footerRows) json.set("footer_rows", static_cast<double>(*options.footerRows));
  writeChoice(json, "date_order", kDateOrderWords, options.dateOrder);
  writeChoice(json, "quotes", kQuoteWords, options.quoting);
  writeChoice(json, "short_rows", kShortRowWords, options.padShortRows);
  writeChoice(json, "unnamed_column", kUnnamedWords, options.rowNames);
  writeChoice(json, "none", kNoneWords, options.noneIsZero);
  json.set("sheet", unlessEmpty(options.sheet));
  Fields types;
  for (const auto& [name, type] : options.types) types.set(name, wordFor(type, kColumnTypeWords));
  json.set("types", unlessEmpty(types));
  TreeValue::List rules;
  for (const MissingCodes& rule : options.missingCodes) {
    rules.emplace_back(Fields{{"codes", TreeValue::listOf(rule.codes)},
                              {"columns", unlessEmpty(TreeValue::listOf(rule.columns))}});
  }
  json.set("missing_codes", unlessEmpty(rules));
  json.set("columns", unlessEmpty(TreeValue::listOf(options.columns)));
  json.set("member", unlessEmpty(options.member));
  TreeValue::List layout;
  for (const FixedField& field : options.layout) layout.emplace_back(writeFixedField(field));
  json.set("layout", unlessEmpty(layout));
  json.set("layout_file", unlessEmpty(options.layoutFile));
  json.set("record_type", unlessEmpty(options.recordType));
  return json;
}

}  // namespace kinscope
