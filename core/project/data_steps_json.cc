#include "core/project/data_steps_json.h"

#include "core/base/overloaded.h"
#include "core/project/record_reader.h"

namespace kinscope {
namespace {

// Each in the order of its type's alternatives.
const std::vector<std::string> kStepWords = {"compute", "filter", "merge", "append", "look-up"};
const std::vector<std::string> kMatchWords = {"many-to-one", "one-to-one"};
const std::vector<std::string> kKeepWords = {"own", "matched", "both"};
const std::vector<std::string> kTakeWords = {"relative", "first-sibling", "sibling-mean"};

ComputedColumn computedIn(RecordReader& record) {
  return {record.requiredText("name"), record.text("formula"), record.text("label")};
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
  return LookUpOptions{record.text("id"),
                       record.text("relative"),
                       record.texts("columns"),
                       record.text("prefix"),
                       static_cast<LookUpOptions::Take>(record.choice("take", kTakeWords)),
                       record.texts("parents"),
                       record.text("among")};
}

Fields writeMerge(const MergeOptions& merge) {
  return {{"data", merge.otherName},
          {"keys", TreeValue::listOf(merge.keys)},
          {"other_keys", unlessEmpty(TreeValue::listOf(merge.otherKeys))},
          {"match", kMatchWords[static_cast<std::size_t>(merge.match)]},
          {"keep", kKeepWords[static_cast<std::size_t>(merge.keep)]},
          {"columns", unlessEmpty(TreeValue::listOf(merge.columns))}};
}

Fields writeLookUp(const LookUpOptions& lookUp) {
  return {{"id", lookUp.id},
          {"relative", lookUp.relative},
          {"columns", TreeValue::listOf(lookUp.columns)},
          {"prefix", lookUp.prefix},
          {"take", kTakeWords[static_cast<std::size_t>(lookUp.take)]},
          {"parents", unlessEmpty(TreeValue::listOf(lookUp.parents))},
          {"among", unlessEmpty(lookUp.among)}};
}

}  // namespace

Step readStep(const TreeValue& json, const std::string& place) {
  RecordReader record(json, place);
  Step step = stepIn(record);
  record.finish();
  return step;
}

Fields writeStep(const Step& step) {
  const Fields details = std::visit(
      Overloaded{
          [](const ComputedColumn& column) { return writeComputedColumn(column); },
          [](const RowFilter& filter) {
            return Fields{{"formula", filter.formula}};
          },
          [](const MergeOptions& merge) { return writeMerge(merge); },
          [](const AppendOptions& append) {
            return Fields{{"data", append.otherName}, {"marker", unlessEmpty(append.marker)}};
          },
          [](const LookUpOptions& lookUp) { return writeLookUp(lookUp); }},
      step);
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
