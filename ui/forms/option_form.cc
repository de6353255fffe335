#include "ui/forms/option_form.h"

#include <map>

#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

void collectFocusable(const QLayout& layout, QList<QWidget*>& found) {
  for (int i = 0; i < layout.count(); ++i) {
    QWidget* widget = layout.itemAt(i)->widget();
    const QLayout* inner = widget != nullptr ? widget->layout() : layout.itemAt(i)->layout();
    if (widget != nullptr && (widget->focusPolicy() & Qt::TabFocus) != 0) found.append(widget);
    if (inner != nullptr) collectFocusable(*inner, found);
  }
}

}  // namespace

OptionForm::OptionForm(const OptionSet& options) {
  auto* essentials = makeColumn(nullptr, 9);
  auto* column = makeColumn(this, 4);
  column->addLayout(essentials);
  std::map<std::string, std::pair<Fold*, QLayout*>> sections{{"", {nullptr, essentials}}};
  for (const Option* option : options.all()) {
    auto& [fold, layout] = sections[option->about().section];
    if (layout == nullptr) {
      auto* content = new QWidget;
      layout = makeColumn(content, 9);
      layout->setContentsMargins(0, 0, 0, 8);
      fold = new Fold(qs(option->about().section), content, false);
      column->addWidget(fold);
    }
    layout->addWidget(makeField(*option, fold));
  }
  restoreTabOrder(*this);
}

QWidget* OptionForm::makeField(const Option& option, QWidget* fold) {
  auto* row = new QWidget;
  OptionEditor* editor = makeEditor(option);
  QLabel* help = makeLabel(qs(option.about().help), TextLook::Help);
  auto* column = makeColumn(row, 2);
  if (!editor->hasOwnLabel())
    column->addWidget(makeLabel(qs(option.about().label), TextLook::Strong));
  // The explanation of a tall editor would be out of sight beneath it.
  const bool tall = editor->focusProxy() == nullptr;
  column->addWidget(tall ? help : static_cast<QWidget*>(editor));
  column->addWidget(tall ? editor : static_cast<QWidget*>(help));
  connect(editor, &OptionEditor::edited, this,
          [this, &option](const TreeValue& value, bool dragging) {
            emit edited(option, value, dragging);
          });
  connect(editor, &OptionEditor::settled, this, &OptionForm::settled);
  fields_.push_back({&option, editor, row, fold});
  return row;
}

void OptionForm::display(const FormState& state) {
  std::map<QWidget*, bool> foldsInUse;
  for (const Field& field : fields_) {
    const bool applies = field.option->applies(state.inputs);
    if (applies) field.editor->display(state);
    field.row->setVisible(applies);
    if (field.fold != nullptr) foldsInUse[field.fold] |= applies;
  }
  for (const auto& [fold, used] : foldsInUse) fold->setVisible(used);
}

void restoreTabOrder(QWidget& inside) {
  const QWidget* form = &inside;
  for (const QWidget* outer = &inside; outer != nullptr; outer = outer->parentWidget()) {
    if (qobject_cast<const OptionForm*>(outer) != nullptr) form = outer;
  }
  continueTabOrder(nullptr, *form);
}

void continueTabOrder(QWidget* first, const QWidget& then) {
  QList<QWidget*> order;
  if (first != nullptr) order.append(first);
  collectFocusable(*then.layout(), order);
  for (qsizetype i = 1; i < order.size(); ++i) QWidget::setTabOrder(order[i - 1], order[i]);
}

}  // namespace kinscope::ui
