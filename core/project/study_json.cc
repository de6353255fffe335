#include "core/project/study_json.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

Variation readVariation(const TreeValue& json, const std::string& place) {
  RecordReader record(json, "“vary” of " + place);
  if (record.has("option") == record.has("parameter")) {
    throw Error("In {}, one of “option” and “parameter” is needed.", record.place());
  }
  Variation vary{.of = record.has("option") ? Variation::Of::Option : Variation::Of::Parameter};
  vary.name = record.requiredText(vary.of == Variation::Of::Option ? "option" : "parameter");
  vary.values = record.list("values");
  record.finish();
  return vary;
}

Bootstrap readBootstrap(const TreeValue& json, const std::string& place) {
  RecordReader record(json, "“resample” of " + place);
  Bootstrap bootstrap;
  bootstrap.draws =
      static_cast<int>(record.wholeNumber("draws", Bootstrap::kFewestDraws, Bootstrap::kMostDraws)
                           .value_or(bootstrap.draws));
  bootstrap.seed = static_cast<std::uint64_t>(
      record.wholeNumber("seed", 0, Bootstrap::kLargestSeed).value_or(1));
  record.finish();
  return bootstrap;
}

}  // namespace

Study readStudy(RecordReader& analysis) {
  Study study{.where = analysis.text("where")};
  for (const TreeValue& name : analysis.value("split").items()) {
    if (name.text() == nullptr) analysis.reject("split", "a list of columns");
    study.split.push_back(*name.text());
  }
  if (const TreeValue& vary = analysis.value("vary"); !vary.isNull()) {
    study.vary = readVariation(vary, analysis.place());
  }
  if (const TreeValue& resample = analysis.value("resample"); !resample.isNull()) {
    study.resample = readBootstrap(resample, analysis.place());
  }
  return study;
}

void writeStudy(const Study& study, Fields& analysis) {
  analysis.set("where", unlessEmpty(study.where));
  analysis.set("split", unlessEmpty(TreeValue::listOf(study.split)));
  if (study.vary) {
    const char* key = study.vary->of == Variation::Of::Option ? "option" : "parameter";
    analysis.set("vary", Fields{{key, study.vary->name}, {"values", study.vary->values}});
  }
  if (study.resample) {
    analysis.set("resample", Fields{{"draws", study.resample->draws},
                                    {"seed", static_cast<double>(study.resample->seed)}});
  }
}

SurveyDesign readDesign(RecordReader& dataSet) {
  const TreeValue& json = dataSet.value("design");
  if (json.isNull()) return {};
  RecordReader record(json, "the design of " + dataSet.place());
  SurveyDesign design{record.text("weights"), record.flag("frequency"), record.text("strata"),
                      record.text("clusters")};
  if (const TreeValue& given = record.value("replicates"); !given.isNull()) {
    RecordReader replicates(given, "the replicates of " + dataSet.place());
    const std::optional<double> scale = replicates.number("scale");
    if (!scale) throw Error("In {}, “scale” is needed.", replicates.place());
    design.replicates = {replicates.text("prefix"), *scale};
    replicates.finish();
  }
  record.finish();
  return design;
}

FormulaParameters readParameters(RecordReader& dataSet) {
  FormulaParameters parameters;
  const Fields given = dataSet.fields("parameters");
  for (const auto& [name, value] : given.entries()) {
    if (value.number() == nullptr) dataSet.reject("parameters", "names with a number each");
    parameters[name] = *value.number();
  }
  return parameters;
}

TreeValue writeDesign(const SurveyDesign& design) {
  Fields json{{"weights", unlessEmpty(design.weights)},
              {"frequency", design.frequency ? TreeValue(true) : TreeValue()},
              {"strata", unlessEmpty(design.strata)},
              {"clusters", unlessEmpty(design.clusters)}};
  if (design.replicates) {
    json.set("replicates",
             Fields{{"prefix", design.replicates->prefix}, {"scale", design.replicates->scale}});
  }
  return unlessEmpty(json);
}

TreeValue writeParameters(const FormulaParameters& parameters) {
  Fields json;
  for (const auto& [name, value] : parameters) json.set(name, value);
  return unlessEmpty(json);
}

}  // namespace kinscope
