#include "core/project/data_steps_json.h"

#include "core/base/text.h"
#include "core/project/data_import_json.h"
#include "core/project/record_reader.h"

namespace kinscope {
namespace {

// Each in the order of its type's alternatives.
const std::vector<std::string> kStepWords = {"compute", "filter",   "merge", "append",
                                             "look-up", "collapse", "long",  "wide",
                                             "recode",  "sort",     "drop",  "edit"};
const std::vector<std::string> kUnlistedWords = {"missing", "keep"};
const std::vector<std::string> kMatchWords = {"many-to-one", "one-to-one"};
const std::vector<std::string> kKeepWords = {"own", "matched", "both"};
const std::vector<std::string> kTakeWords = {"relative", "first-sibling", "sibling-mean"};

ComputedColumn computedIn(RecordReader& record) {
  return {record.requiredText("name"), record.text("formula"), record.text("label")};
}

CollapseOptions collapseIn(RecordReader& record) {
  CollapseOptions collapse{record.texts("by")};
  for (const TreeValue& column : record.list("columns")) {
    collapse.columns.push_back(readComputedColumn(column, "a column of " + record.place()));
  }
  return collapse;
}

ColumnEdit editIn(RecordReader& record) {
  ColumnEdit edit{record.requiredText("column"), record.text("name"), record.optionalText("label")};
  for (const TreeValue& code : record.list("missing_codes")) {
    if (code.number() == nullptr && code.text() == nullptr) {
      record.reject("missing_codes", "a list of numbers or texts");
    }
    edit.missingCodes.push_back(code.text() != nullptr ? *code.text() : exactText(*code.number()));
  }
  edit.type = record.optionalChoice<ColumnType>("type", kColumnTypeWords);
  const Fields labels = record.fields("value_labels");
  if (!record.has("value_labels")) return edit;
  std::map<double, std::string>& values = edit.valueLabels.emplace();
  for (const Fields::Entry& entry : labels.entries()) {
    const std::optional<double> number = parseNumber(entry.name);
    if (!number || entry.value.text() == nullptr)
      record.reject("value_labels", R"(like {"1": "male"})");
    values[*number] = *entry.value.text();
  }
  return edit;
}

Step stepIn(RecordReader& record) {
  record.requiredText("step");
  const std::string& kind = kStepWords[record.choice("step", kStepWords)];
  if (kind == "compute") return computedIn(record);
  if (kind == "filter") return RowFilter{record.text("formula")};
  if (kind == "append") return AppendOptions{record.requiredText("data"), record.text("marker")};
  if (kind == "merge") {
    return MergeOptions{record.requiredText("data"),
                        record.texts("keys"),
                        record.texts("other_keys"),
                        static_cast<MergeOptions::Match>(record.choice("match", kMatchWords)),
                        static_cast<MergeOptions::Keep>(record.choice("keep", kKeepWords)),
                        record.texts("columns")};
  }
  if (kind == "collapse") return collapseIn(record);
  if (kind == "long")
    return LongOptions{record.texts("id"), record.texts("stubs"), record.text("index")};
  if (kind == "wide")
    return WideOptions{record.texts("id"), record.text("index"), record.texts("columns")};
  if (kind == "recode") {
    return RecodeOptions{
        record.text("column"),
        record.requiredText("data"),
        record.text("from"),
        record.text("to"),
        record.text("name"),
        static_cast<RecodeOptions::Unlisted>(record.choice("unlisted", kUnlistedWords))};
  }
  if (kind == "sort") return SortOptions{record.texts("by"), record.flag("descending")};
  if (kind == "drop") return DropOptions{record.texts("columns")};
  if (kind == "edit") return editIn(record);
  return LookUpOptions{record.text("id"),
                       record.text("relative"),
                       record.texts("columns"),
                       record.text("prefix"),
                       static_cast<LookUpOptions::Take>(record.choice("take", kTakeWords)),
                       record.texts("parents"),
                       record.text("among")};
}

Fields stepKeys(const ComputedColumn& column) { return writeComputedColumn(column); }

Fields stepKeys(const RowFilter& filter) { return {{"formula", filter.formula}}; }

Fields stepKeys(const AppendOptions& append) {
  return {{"data", append.otherName}, {"marker", unlessEmpty(append.marker)}};
}

Fields stepKeys(const MergeOptions& merge) {
  return {{"data", merge.otherName},
          {"keys", TreeValue::listOf(merge.keys)},
          {"other_keys", unlessEmpty(TreeValue::listOf(merge.otherKeys))},
          {"match", wordFor(merge.match, kMatchWords)},
          {"keep", wordFor(merge.keep, kKeepWords)},
          {"columns", unlessEmpty(TreeValue::listOf(merge.columns))}};
}

Fields stepKeys(const LookUpOptions& lookUp) {
  return {{"id", lookUp.id},
          {"relative", lookUp.relative},
          {"columns", TreeValue::listOf(lookUp.columns)},
          {"prefix", lookUp.prefix},
          {"take", wordFor(lookUp.take, kTakeWords)},
          {"parents", unlessEmpty(TreeValue::listOf(lookUp.parents))},
          {"among", unlessEmpty(lookUp.among)}};
}

Fields stepKeys(const CollapseOptions& collapse) {
  TreeValue::List columns;
  for (const ComputedColumn& column : collapse.columns) columns.emplace_back(stepKeys(column));
  return {{"by", TreeValue::listOf(collapse.by)}, {"columns", columns}};
}

Fields stepKeys(const LongOptions& longer) {
  return {{"id", TreeValue::listOf(longer.id)},
          {"stubs", TreeValue::listOf(longer.stubs)},
          {"index", longer.index}};
}

Fields stepKeys(const WideOptions& wider) {
  return {{"id", TreeValue::listOf(wider.id)},
          {"index", wider.index},
          {"columns", TreeValue::listOf(wider.columns)}};
}

Fields stepKeys(const RecodeOptions& recode) {
  return {{"column", recode.column},
          {"data", recode.otherName},
          {"from", recode.from},
          {"to", recode.to},
          {"name", unlessEmpty(recode.name)},
          {"unlisted", wordFor(recode.unlisted, kUnlistedWords)}};
}

Fields stepKeys(const SortOptions& sort) {
  return {{"by", TreeValue::listOf(sort.by)}, {"descending", sort.descending ? true : TreeValue()}};
}

Fields stepKeys(const DropOptions& drop) { return {{"columns", TreeValue::listOf(drop.columns)}}; }

Fields stepKeys(const ColumnEdit& edit) {
  Fields json{{"column", edit.column}, {"name", unlessEmpty(edit.name)}};
  if (edit.label) json.set("label", *edit.label);
  json.set("missing_codes", unlessEmpty(TreeValue::listOf(edit.missingCodes)));
  if (edit.type) json.set("type", wordFor(*edit.type, kColumnTypeWords));
  if (!edit.valueLabels) return json;
  Fields labels;
  for (const auto& [value, label] : *edit.valueLabels) labels.set(exactText(value), label);
  json.set("value_labels", labels);
  return json;
}

}  // namespace

Step readStep(const TreeValue& json, const std::string& place) {
  RecordReader record(json, place);
  Step step = stepIn(record);
  record.finish();
  return step;
}

Fields writeStep(const Step& step) {
  const Fields details = std::visit([](const auto& one) { return stepKeys(one); }, step);
  Fields json{{"step", kStepWords[step.index()]}};
  for (const Fields::Entry& entry : details.entries()) json.set(entry.name, entry.value);
  return json;
}

ComputedColumn readComputedColumn(const TreeValue& json, const std::string& place) {
  RecordReader record(json, place);
  ComputedColumn column = computedIn(record);
  record.finish();
  return column;
}

Fields writeComputedColumn(const ComputedColumn& column) {
  return {{"name", column.name}, {"formula", column.formula}, {"label", unlessEmpty(column.label)}};
}

}  // namespace kinscope
