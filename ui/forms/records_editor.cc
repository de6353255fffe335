#include "ui/forms/records_editor.h"

#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {

RecordsEditor::RecordsEditor(const RecordsOptionBase& option)
    : option_(option), cards_(makeColumn(nullptr, 6)) {
  QPushButton* add = makeButton("Add " + qs(option.spec().noun), ButtonLook::Quiet, "plus");
  add->setObjectName("add");
  connect(add, &QPushButton::clicked, this, [this] {
    TreeValue::List records = records_;
    records.emplace_back(Fields());
    announce(records);
  });
  auto* column = makeColumn(this, 4);
  column->addLayout(cards_);
  column->addWidget(add, 0, Qt::AlignLeft);
}

void RecordsEditor::display(const FormState& state) {
  records_ = state.inputs.given(option_).items();
  if (records_.size() < option_.spec().fewest) records_.resize(option_.spec().fewest, Fields());
  if (forms_.size() != records_.size()) {
    clearLayout(cards_);
    forms_.clear();
    while (forms_.size() < records_.size()) addCard();
    restoreTabOrder(*this);
  }
  for (std::size_t i = 0; i < forms_.size(); ++i) {
    const Inputs record(option_.fields(), fieldsIn(records_[i]), state.inputs);
    forms_[i]->display(
        {record, state.dataSets, state.report, state.analyses, state.pickEstimate, state.names});
  }
}

void RecordsEditor::addCard() {
  const std::size_t index = forms_.size();
  QString title = qs(option_.spec().noun) + " " + QString::number(index + 1);
  QToolButton* remove = makeIconButton("close", "Remove " + title);
  title[0] = title[0].toUpper();
  auto* heading = makeRow(nullptr, 0);
  heading->addWidget(makeLabel(title, TextLook::Section), 1);
  heading->addWidget(remove);
  OptionForm* form = forms_.emplace_back(new OptionForm(option_.fields()));
  auto* card = new QFrame;
  card->setProperty("look", "card");
  auto* column = makeColumn(card, 2, 8);
  column->addLayout(heading);
  column->addWidget(form);
  cards_->addWidget(card);

  connect(remove, &QToolButton::clicked, this, [=, this] {
    TreeValue::List records = records_;
    records.erase(records.begin() + static_cast<std::ptrdiff_t>(index));
    announce(records);
  });
  connect(form, &OptionForm::edited, this,
          [=, this](const Option& field, const TreeValue& value, bool dragging) {
            TreeValue::List records = records_;
            Fields fields = fieldsIn(records[index]);
            fields.set(field.name(), value);
            records[index] = fields;
            announce(records, dragging);
          });
  connect(form, &OptionForm::settled, this, &OptionEditor::settled);
}

void RecordsEditor::announce(const TreeValue::List& records, bool dragging) {
  emit edited(records.empty() ? TreeValue() : records, dragging);
}

}  // namespace kinscope::ui
