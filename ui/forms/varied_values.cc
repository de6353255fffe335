#include "ui/forms/varied_values.h"

#include <QRegularExpression>
#include <cmath>

#include "core/base/error.h"
#include "core/formula/terms.h"
#include "core/options/data_options.h"
#include "core/study/study.h"
#include "ui/common/number_slider.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {
namespace {

template <typename Kind>
const Kind* as(const Option* option) {
  return dynamic_cast<const Kind*>(option);
}

TreeValue::List rangeIn(const QString& text) {
  static const QRegularExpression range(R"(^(\S+) to (\S+)(?: by (\S+))?$)");
  const QRegularExpressionMatch match = range.match(text.simplified());
  const double from = typedNumber(match.captured(1)).value_or(kMissing);
  const double to = typedNumber(match.captured(2)).value_or(kMissing);
  const double step = match.hasCaptured(3) ? typedNumber(match.captured(3)).value_or(kMissing) : 1;
  const double steps = std::floor((to - from) / step + 1e-9);
  TreeValue::List values;
  for (int i = 0; steps < Study::kMostRuns && i <= steps; ++i) {
    const double value = std::abs(from + i * step) < 1e-9 * std::abs(step) ? 0 : from + i * step;
    values.emplace_back(QString::number(value, 'g', 12).toDouble());
  }
  return values;
}

TreeValue::List numbersIn(const QString& text) {
  static const QRegularExpression gaps(R"(,?\s+|;)");
  TreeValue::List values = rangeIn(text);
  if (!values.empty()) return values;
  for (const QString& word : text.split(gaps, Qt::SkipEmptyParts)) {
    const std::optional<double> number = typedNumber(word);
    if (!number) return {text.toStdString()};
    values.emplace_back(*number);
  }
  return values;
}

}  // namespace

bool canRepeatOver(const Option& option) {
  return as<VariablesOption>(&option) || as<NumberOptionBase>(&option) || as<DataOption>(&option) ||
         as<ChoiceOptionBase>(&option) || as<FlagOption>(&option);
}

TreeValue::List startingValues(const Option& option, const Inputs& inputs) {
  if (as<FlagOption>(&option) != nullptr) return {true, false};
  if (const auto* choice = as<ChoiceOptionBase>(&option)) {
    return TreeValue::listOf(keywordNames(choice->keywords())).items();
  }
  const TreeValue present = inputs.has(option) ? inputs.given(option) : option.fallback();
  return present.isNull() ? TreeValue::List() : TreeValue::List{present};
}

std::vector<Keyword> valueChoices(const Option& option, const FormState& state) {
  if (const auto* choice = as<ChoiceOptionBase>(&option)) return choice->keywords();
  if (const auto* number = as<NumberOptionBase>(&option)) return number->keywords();
  std::vector<std::string> names;
  if (as<FlagOption>(&option) != nullptr) names = {variantLabel(true), variantLabel(false)};
  if (as<DataOption>(&option) != nullptr) names = state.dataSets;
  try {
    if (const auto* role = as<VariablesOption>(&option)) {
      names = state.inputs[role->data()].names();
      if (role->role().fewest == 0) names.push_back(variantLabel({}));
    }
  } catch (const Error&) {
    return {};  // no data yet
  }
  return plainKeywords(names);
}

QString valuesHint(const Option* option) {
  if (option == nullptr || as<NumberOptionBase>(option) != nullptr) {
    return "Type numbers, such as 1 2 5, or 25 to 55 by 5";
  }
  const auto* role = as<VariablesOption>(option);
  return role != nullptr && role->isList() ? "Type one list at a time, such as age, i.region"
                                           : "Choose the values";
}

TreeValue::List valuesIn(const std::string& text, const Option* option) {
  if (option == nullptr || as<NumberOptionBase>(option) != nullptr) return numbersIn(qs(text));
  if (as<FlagOption>(option) != nullptr) {
    for (const bool flag : {true, false}) {
      if (text == variantLabel(flag)) return {flag};
    }
  }
  const auto* role = as<VariablesOption>(option);
  if (role != nullptr && text == variantLabel({})) return {TreeValue(TreeValue::List())};
  if (role != nullptr && role->isList()) return {TreeValue::listOf(splitTerms(text))};
  return {text};
}

}  // namespace kinscope::ui
