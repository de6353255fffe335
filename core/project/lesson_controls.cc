#include "core/project/lesson_controls.h"

#include <algorithm>
#include <cmath>

#include "core/analyses/catalog.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/project/parameters.h"
#include "core/project/references.h"

namespace kinscope {
namespace {

// The options of one simulated data set or analysis.
struct Settings {
  const OptionSet* declared;
  Fields* values;
};

std::vector<Settings> settingsOf(Project& project, const LessonSlider& slider) {
  std::vector<Settings> all;
  for (const std::string& name : slider.data) {
    DataSet* data = project.findData(name);
    auto* source = data != nullptr ? std::get_if<SimulationSource>(&data->source) : nullptr;
    if (source == nullptr) {
      throw Error("A slider moves {}, which is not a simulated data set.", inQuotes(name));
    }
    all.push_back({&catalog().simulator(source->kind).options(), &source->options});
  }
  for (const std::string& id : slider.analyses) {
    AnalysisEntry* entry = project.findAnalysis(id);
    if (entry == nullptr) throw Error("A slider moves {}, which is not an analysis.", inQuotes(id));
    all.push_back({&catalog().analysis(entry->kind).options(), &entry->options});
  }
  return all;
}

// What the option's declaration alone says.
StepControl declaredControl(const LessonSlider& slider, const OptionSet& options) {
  const Option* option = options.find(slider.option);
  const auto* number = dynamic_cast<const NumberOptionBase*>(option);
  const auto* named = dynamic_cast<const NamedNumbersOption*>(option);
  if (slider.entry.empty() ? number == nullptr : named == nullptr) {
    throw Error("A slider moves {}, which is not an option that takes {}.", inQuotes(slider.option),
                slider.entry.empty() ? "a number" : "named numbers");
  }
  const NumberRange range = number != nullptr ? number->range() : NumberRange();
  return {slider,
          {slider.option, slider.entry, number != nullptr ? option->about().label : slider.entry,
           range.fallback.value_or(kMissing), range.min, range.max},
          number != nullptr && number->isWhole()};
}

// It takes whole numbers if its value and its ends are whole.
StepControl parameterControl(const Project& project, const LessonSlider& slider) {
  const std::string& name = slider.parameter;
  const auto data = std::ranges::find_if(
      project.data, [&](const DataSet& one) { return one.parameters.contains(name); });
  if (data == project.data.end()) {
    throw Error("A slider moves {}, which is not a parameter of any data set.", inQuotes(name));
  }
  if (!slider.min || !slider.max) {
    throw Error("The slider of {} needs a “min” and a “max”.", inQuotes(name));
  }
  const Slider setting{name,
                       "",
                       slider.label.empty() ? name : slider.label,
                       data->parameters.at(name),
                       *slider.min,
                       *slider.max,
                       slider.logarithmic};
  const auto isWhole = [](double value) { return value == std::floor(value); };
  return {slider, setting,
          setting.max - setting.min > 2 && isWhole(setting.value) && isWhole(setting.min) &&
              isWhole(setting.max)};
}

StepControl resolveControl(Project& project, const LessonSlider& slider, const Report& report) {
  if (!slider.parameter.empty()) return parameterControl(project, slider);
  const Settings settings = settingsOf(project, slider).front();
  StepControl control = declaredControl(slider, *settings.declared);
  Slider& setting = control.setting;
  for (const Slider& own : report.sliders) {
    if (slider.data.empty() && own.option == slider.option && own.entry == slider.entry)
      setting = own;
  }
  const TreeValue& given = (*settings.values)[slider.option];
  const TreeValue& typed = given.fields() != nullptr ? (*given.fields())[slider.entry] : given;
  if (typed.number() != nullptr) setting.value = *typed.number();
  if (!slider.label.empty()) setting.label = slider.label;
  if (slider.min) setting.logarithmic = slider.logarithmic;
  setting.min = slider.min.value_or(setting.min);
  setting.max = slider.max.value_or(setting.max);
  if (!std::isfinite(setting.max - setting.min)) {
    throw Error("The slider of {} needs a “min” and a “max”.", inQuotes(slider.option));
  }
  return control;
}

void advanceSeed(const OptionSet& declared, Fields& values) {
  // Far enough that no data set takes over the seed of its neighbour.
  constexpr double kStride = 1000;
  const auto* seed = dynamic_cast<const SeedOption*>(declared.find("seed"));
  if (seed == nullptr) return;
  const double* given = values["seed"].number();
  const double now = given != nullptr ? *given : seed->range().fallback.value_or(1);
  values.set("seed", now + kStride <= seed->range().max ? now + kStride : 1);
}

}  // namespace

std::vector<StepControl> stepControls(const Project& project, const LessonStep& step,
                                      const Report& report) {
  std::vector<LessonSlider> own;
  own.reserve(report.sliders.size());
  for (const Slider& slider : report.sliders) own.push_back({slider.option, slider.entry});
  Project copy = project;
  std::vector<StepControl> controls;
  for (LessonSlider slider : step.sliders.value_or(own)) {
    if (slider.data.empty() && slider.analyses.empty()) slider.analyses = {step.analysis};
    controls.push_back(resolveControl(copy, slider, report));
  }
  return controls;
}

void moveControl(Project& project, const StepControl& control, double value) {
  const LessonSlider& slider = control.target;
  if (!slider.parameter.empty()) return setParameter(project, slider.parameter, value);
  for (const Settings& settings : settingsOf(project, slider)) {
    const Fields* given = (*settings.values)[slider.option].fields();
    Fields entries = given != nullptr ? *given : Fields();
    entries.set(slider.entry, value);
    settings.values->set(slider.option, slider.entry.empty() ? TreeValue(value) : entries);
  }
}

bool canDrawNewSample(const Project& project, const std::string& id) {
  const std::set<ProjectItem> needed = prerequisitesOf(project, ProjectItem::analysis(id));
  if (needed.empty()) {
    const AnalysisEntry* entry = project.findAnalysis(id);
    const Analysis* analysis = entry != nullptr ? catalog().findAnalysis(entry->kind) : nullptr;
    return analysis != nullptr && analysis->options().find("seed") != nullptr &&
           analysis->options().find("data") == nullptr;
  }
  return std::any_of(project.data.begin(), project.data.end(), [&](const DataSet& data) {
    return std::holds_alternative<SimulationSource>(data.source) &&
           needed.contains(ProjectItem::data(data.name));
  });
}

void drawNewSample(Project& project) {
  for (DataSet& data : project.data) {
    auto* source = std::get_if<SimulationSource>(&data.source);
    if (const Simulator* simulator = source ? catalog().findSimulator(source->kind) : nullptr) {
      advanceSeed(simulator->options(), source->options);
    }
  }
  for (AnalysisEntry& entry : project.analyses) {
    const Analysis* analysis = catalog().findAnalysis(entry.kind);
    if (analysis != nullptr && canDrawNewSample(project, entry.id)) {
      advanceSeed(analysis->options(), entry.options);
    }
  }
}

}  // namespace kinscope
