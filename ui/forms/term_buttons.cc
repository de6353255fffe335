#include "ui/forms/term_buttons.h"

#include "core/base/text.h"
#include "core/formula/formula.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

using Spellings = std::vector<std::string>;

Spellings spelt(const std::vector<Column>& columns, const char* before, const char* after) {
  Spellings terms;
  for (const Column& column : columns) terms.push_back(before + formulaName(column.name()) + after);
  return terms;
}

Spellings withSquares(const std::vector<Column>& columns) {
  Spellings terms;
  for (const Column& column : columns) {
    terms.insert(terms.end(), {column.name(), formulaName(column.name()) + "^2"});
  }
  return terms;
}

}  // namespace

TermButtons::TermButtons() {
  makeRow(this, 0);
  interact_ =
      add("Interact", "Add the selected variables and their products",
          [](const auto& columns) { return Spellings{join(spelt(columns, "", ""), "##")}; });
  square_ = add("Square", "Add the selected variables and their squares", withSquares);
  log_ = add("Log", "Add the logarithms of the selected variables",
             [](const auto& columns) { return spelt(columns, "ln(", ")"); });
  dummies_ = add("Dummies", "Add the selected numbers as categories",
                 [](const auto& columns) { return spelt(columns, "i.", ""); });
}

QPushButton* TermButtons::add(const QString& text, const QString& help, Spell spell) {
  QPushButton* button = makeButton(text, ButtonLook::Quiet);
  button->setObjectName(text);
  button->setToolTip(help);
  button->setMinimumWidth(1);
  connect(button, &QPushButton::clicked, this, [this, spell] { emit made(spell(selected_)); });
  layout()->addWidget(button);
  return button;
}

void TermButtons::display(std::vector<Column> selected, Accepts accepts) {
  selected_ = std::move(selected);
  const bool terms = accepts == Accepts::Terms;
  const bool numbers = !selected_.empty() && std::ranges::none_of(selected_, &Column::isText);
  interact_->setEnabled(terms && selected_.size() > 1);
  square_->setEnabled(terms && numbers);
  log_->setEnabled(accepts != Accepts::Anything && numbers);
  dummies_->setEnabled(terms && numbers);
}

}  // namespace kinscope::ui
