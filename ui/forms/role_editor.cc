#include "ui/forms/role_editor.h"

#include <QStyle>

#include "core/base/error.h"
#include "core/formula/terms.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {

RoleEditor::RoleEditor(const VariablesOption& option)
    : option_(option), field_(new ChipField(option.role().most)) {
  makeRow(this, 0)->addWidget(field_);
  setFocusProxy(field_);
  field_->extendMenu = [this](QMenu& menu, std::size_t index) { addDummyAction(menu, index); };
  field_->isWrong = [this](const std::string& name) {
    return table_ && !namesColumnsOf(*table_, name);
  };
  connect(field_, &ChipField::changed, this, [this](const std::vector<std::string>& names) {
    emit edited(names.empty()      ? TreeValue()
                : option_.isList() ? TreeValue::listOf(names)
                                   : TreeValue(names.front()));
  });
}

void RoleEditor::display(const FormState& state) {
  dataName_.clear();
  table_.reset();
  std::vector<Keyword> choices;
  try {
    dataName_ = option_.data().dataName(state.inputs);
    table_ = state.inputs.dataSet(dataName_);
    choices = plainKeywords(table_->names());
  } catch (const Error&) {
    choices.clear();  // no data yet; the results area says why
  }
  needed_ = option_.isNeeded(state.inputs);
  field_->setPrompt(needed_ ? "Drop or type a variable" : "Optional");
  field_->display(state.inputs.given(option_), std::move(choices));
}

bool RoleEditor::isLacking() const {
  return needed_ && field_->names().size() < std::max<std::size_t>(option_.role().fewest, 1);
}

void RoleEditor::setTarget(bool target) {
  if (field_->property("target").toBool() == target) return;
  field_->setProperty("target", target);
  style()->unpolish(field_);
  style()->polish(field_);
  field_->update();
}

void RoleEditor::addDummyAction(QMenu& menu, std::size_t index) {
  if (option_.role().accepts != Accepts::Terms || !table_) return;
  const std::string name = field_->names()[index];
  const Column* column = table_->find(name);
  const bool prefixed = column == nullptr && name.starts_with("i.");
  if (column == nullptr && (!prefixed || termOperands(name).size() > 1)) return;
  QAction* action = menu.addAction("Treat as categories", this, [=, this] {
    field_->replace(index, prefixed ? name.substr(2) : "i." + name);
  });
  const bool text = column != nullptr && column->isText();
  action->setCheckable(true);
  action->setChecked(prefixed || text);
  action->setEnabled(!text);
}

}  // namespace kinscope::ui
