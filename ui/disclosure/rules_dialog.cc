#include "ui/disclosure/rules_dialog.h"

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

std::optional<int> wholePercent(std::optional<double> share) {
  return share ? std::optional(qRound(100 * *share)) : std::nullopt;
}

}  // namespace

std::optional<int> RulesDialog::Choice::value() const {
  return applies->isChecked() ? std::optional(number->value()) : std::nullopt;
}

RulesDialog::Choice RulesDialog::addChoice(QFormLayout& form, const char* key, const QString& label,
                                           const QString& unit, Range range,
                                           std::optional<int> value) {
  const Choice choice{new QCheckBox(label), new QSpinBox};
  choice.applies->setObjectName(QString(key) + "_applies");
  choice.applies->setChecked(value.has_value());
  choice.applies->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Expanding);
  choice.number->setObjectName(key);
  choice.number->setAccessibleName(label);
  choice.number->setRange(range.least, range.most);
  choice.number->setValue(value.value_or(range.usual));
  choice.number->setSuffix(unit);
  choice.number->setEnabled(value.has_value());
  connect(choice.applies, &QCheckBox::toggled, choice.number, &QWidget::setEnabled);
  form.addRow(choice.applies, choice.number);
  return choice;
}

RulesDialog::RulesDialog(const std::optional<DisclosureRules>& rules, QWidget* parent)
    : QDialog(parent) {
  setWindowTitle("Disclosure control");
  setMinimumWidth(560);
  const DisclosureRules shown = rules.value_or(DisclosureRules());
  constexpr int kMost = DisclosureRules::kMostPeople;
  givenDominance_ = shown.dominance;
  on_->setObjectName("applyRules");
  on_->setChecked(rules.has_value());

  auto* fields = new QWidget;
  auto* form = new QFormLayout(fields);
  form->setContentsMargins(0, 0, 0, 0);
  minCount_->setObjectName("min_count");
  minCount_->setRange(1, kMost);
  minCount_->setValue(shown.minCount);
  minCount_->setSuffix(" people");
  form->addRow("Withhold what rests on &fewer than", minCount_);
  degrees_ = addChoice(*form, "min_df", "Withhold a model with fewer than", " degrees of freedom",
                       {1, 10, kMost}, shown.minDegrees);
  dominance_ = addChoice(*form, "dominance", "Withhold a mean if two values make up over",
                         "% of the total", {1, 90, 100}, wholePercent(shown.dominance));
  digits_ = addChoice(*form, "significant_digits", "Round numbers to", " significant digits",
                      {1, 4, DisclosureRules::kMostDigits}, shown.significantDigits);
  rounding_ = addChoice(*form, "round_counts", "Round counts to multiples of", "", {1, 5, kMost},
                        shown.roundCounts);
  personIds_->setObjectName("person");
  personIds_->setText(qs(join(shown.personIds, ", ")));
  personIds_->setPlaceholderText("Each row is one person");
  form->addRow("&Id columns that tell people apart", personIds_);
  form->addRow(
      makeLabel("Name them, with commas between, if a person can have several rows, as in a panel.",
                TextLook::Help));
  fields->setEnabled(rules.has_value());
  connect(on_, &QCheckBox::toggled, fields, &QWidget::setEnabled);

  auto* buttons = makeDialogButtons(*this, QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
  auto* column = makeColumn(this, 14, 18);
  column->setSizeConstraint(QLayout::SetMinimumSize);
  column->addWidget(on_);
  column->addWidget(fields);
  column->addWidget(makeLabel(
      "No minimum, maximum, id or single row leaves, and data cannot be exported or copied. Take "
      "the figures from your data’s owner: Kinscope claims compliance with no office, and cannot "
      "see what overlapping tables reveal together.",
      TextLook::Muted));
  column->addWidget(buttons);
}

std::optional<DisclosureRules> RulesDialog::rules() const {
  if (!on_->isChecked()) return std::nullopt;
  DisclosureRules rules{minCount_->value(), degrees_.value(), givenDominance_, digits_.value(),
                        rounding_.value()};
  if (const std::optional<int> percent = dominance_.value();
      percent != wholePercent(givenDominance_)) {
    rules.dominance = percent ? std::optional(*percent / 100.0) : std::nullopt;
  }
  for (const std::string& id : split(personIds_->text().toStdString(), ',')) {
    if (!trimmed(id).empty()) rules.personIds.emplace_back(trimmed(id));
  }
  return rules;
}

}  // namespace kinscope::ui
