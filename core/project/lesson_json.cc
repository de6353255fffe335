#include "core/project/lesson_json.h"

#include "core/base/text.h"
#include "core/project/record_reader.h"

namespace kinscope {
namespace {

// JSON has no long strings, so prose may be a list of paragraphs.
std::string readProse(RecordReader& record, const std::string& key) {
  return join(record.texts(key), "\n\n");
}

TreeValue writeProse(const std::string& prose) {
  TreeValue::List paragraphs;
  std::size_t start = 0;
  for (std::size_t end = 0; (end = prose.find("\n\n", start)) != prose.npos; start = end + 2) {
    paragraphs.emplace_back(prose.substr(start, end - start));
  }
  if (paragraphs.empty()) return unlessEmpty(prose);
  paragraphs.emplace_back(prose.substr(start));
  return paragraphs;
}

LessonSlider readLessonSlider(const TreeValue& json, const std::string& place) {
  RecordReader record(json, place);
  LessonSlider slider{.option = record.has("parameter") ? "" : record.requiredText("option"),
                      .entry = record.text("entry"),
                      .data = record.texts("data"),
                      .analyses = record.texts("analyses"),
                      .label = record.text("label"),
                      .min = record.number("min"),
                      .max = record.number("max"),
                      .logarithmic = record.flag("logarithmic"),
                      .parameter = record.text("parameter")};
  if (slider.min && slider.max && *slider.min >= *slider.max) record.reject("max", "above “min”");
  if (slider.logarithmic && slider.min.value_or(0) <= 0) {
    record.reject("min", "above 0 on a logarithmic slider");
  }
  record.finish();
  return slider;
}

Fields writeLessonSlider(const LessonSlider& slider) {
  return {{"option", unlessEmpty(slider.option)},
          {"parameter", unlessEmpty(slider.parameter)},
          {"entry", unlessEmpty(slider.entry)},
          {"data", unlessEmpty(TreeValue::listOf(slider.data))},
          {"analyses", unlessEmpty(TreeValue::listOf(slider.analyses))},
          {"label", unlessEmpty(slider.label)},
          {"min", slider.min ? *slider.min : TreeValue()},
          {"max", slider.max ? *slider.max : TreeValue()},
          {"logarithmic", slider.logarithmic ? true : TreeValue()}};
}

}  // namespace

LessonStep readLessonStep(const TreeValue& json, const std::string& place) {
  RecordReader record(json, place);
  LessonStep step{.title = record.text("title"),
                  .text = readProse(record, "text"),
                  .question = readProse(record, "question"),
                  .answer = readProse(record, "answer"),
                  .analysis = record.requiredText("analysis"),
                  .figure = record.text("figure")};
  if (std::vector<std::string> values = record.texts("values"); record.has("values")) {
    step.values = std::move(values);
  }
  if (record.has("sliders")) step.sliders.emplace();
  for (const TreeValue& item : record.list("sliders")) {
    step.sliders->push_back(readLessonSlider(item, "a slider of " + place));
  }
  record.finish();
  return step;
}

Fields writeLessonStep(const LessonStep& step) {
  Fields json{{"title", unlessEmpty(step.title)},
              {"text", writeProse(step.text)},
              {"question", writeProse(step.question)},
              {"answer", writeProse(step.answer)},
              {"analysis", step.analysis},
              {"figure", unlessEmpty(step.figure)}};
  if (step.values) json.set("values", TreeValue::listOf(*step.values));
  if (step.sliders) {
    TreeValue::List sliders;
    for (const LessonSlider& slider : *step.sliders)
      sliders.emplace_back(writeLessonSlider(slider));
    json.set("sliders", std::move(sliders));
  }
  return json;
}

}  // namespace kinscope
