#include "ui/forms/options_pane.h"

#include <QApplication>
#include <algorithm>

#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {

OptionsPane::OptionsPane() : QSplitter(Qt::Vertical), variables_(new VariableList) {
  setObjectName("options");
  setChildrenCollapsible(false);
  setMinimumWidth(270);
  variables_->layout()->setContentsMargins(12, 10, 12, 2);
  auto* content = new QWidget;
  content_ = makeColumn(content, 8, 12);
  addWidget(variables_);
  addWidget(makeScrollArea(content));
  setStretchFactor(1, 1);
  content->installEventFilter(this);

  connect(this, &QSplitter::splitterMoved, this, [this] { divided_ = true; });
  connect(variables_, &VariableList::chosen, this, &OptionsPane::assign);
  connect(qApp, &QApplication::focusChanged, this, [this](QWidget*, QWidget* focused) {
    for (RoleEditor* role : roles()) {
      if (role->isAncestorOf(focused)) setTarget(role);
    }
  });
}

// A child that is deleted with the focus would call back into what is left of this.
OptionsPane::~OptionsPane() { qApp->disconnect(this); }

void OptionsPane::setAnalysis(const Analysis* analysis) {
  form_ = nullptr;
  target_.clear();
  clearLayout(content_);
  if (analysis == nullptr) return;
  form_ = new OptionForm(analysis->options());
  connect(form_, &OptionForm::edited, this, &OptionsPane::edited);
  connect(form_, &OptionForm::settled, this, &OptionsPane::settled);
  bootstrap_ = new BootstrapForm;
  resamples_ = analysis->description().takes.resampling;
  auto* forms = makeColumn(nullptr, 4);
  forms->addWidget(form_);
  forms->addWidget(bootstrap_);
  content_->addLayout(forms);
  connect(bootstrap_, &BootstrapForm::edited, this, &OptionsPane::resampleEdited);
  for (const Preset& preset : analysis->presets()) {
    QPushButton* button = makeButton(buttonText(qs(preset.label)));
    connect(button, &QPushButton::clicked, this, [this, preset] { emit presetChosen(preset); });
    auto* column = makeColumn(nullptr, 2);
    column->addWidget(button);
    column->addWidget(makeLabel(qs(preset.help), TextLook::Help));
    content_->addLayout(column);
  }
  content_->addStretch();
  continueTabOrder(variables_->findChild<QListWidget*>(), *content_->parentWidget());
}

void OptionsPane::focusLackingRole() {
  if (target_ && target_->isLacking()) target_->setFocus();
}

void OptionsPane::display(const FormState& state, const std::optional<Bootstrap>& resample) {
  if (form_ != nullptr) {
    form_->display(state);
    bootstrap_->display(resample);
    bootstrap_->setVisible(resamples_ || resample);
  }
  const QList<RoleEditor*> all = roles();
  variables_->setVisible(!all.isEmpty());
  if (all.isEmpty()) return;
  if (!all.contains(target_)) {
    auto open = std::find_if(all.begin(), all.end(), std::mem_fn(&RoleEditor::isLacking));
    if (open == all.end()) {
      open = std::find_if(all.begin(), all.end(), [](const RoleEditor* role) {
        return role->option().role().accepts == Accepts::Terms;
      });
    }
    target_ = open != all.end() ? *open : all.front();
  }
  setTarget(target_);
  shareHeight();
}

// The list gets what the form leaves over, and a good third at least, but no more than it can fill.
void OptionsPane::shareHeight() {
  if (divided_ || !variables_->isVisible()) return;
  variables_->layout()->activate();
  const int spare = height() - handleWidth() - content_->totalHeightForWidth(width());
  const int list = std::min(variables_->wholeHeight(), std::max(spare, height() * 2 / 5));
  if (list != variables_->height()) setSizes({list, height() - handleWidth() - list});
}

bool OptionsPane::eventFilter(QObject*, QEvent* event) {
  if (event->type() == QEvent::LayoutRequest) shareHeight();
  return false;
}

void OptionsPane::resizeEvent(QResizeEvent* event) {
  QSplitter::resizeEvent(event);
  shareHeight();
}

QList<RoleEditor*> OptionsPane::roles() const {
  QList<RoleEditor*> found =
      form_ != nullptr ? form_->findChildren<RoleEditor*>() : QList<RoleEditor*>();
  found.removeIf([this](const RoleEditor* role) { return !role->isVisibleTo(form_); });
  return found;
}

void OptionsPane::setTarget(RoleEditor* role) {
  target_ = role;
  for (RoleEditor* other : form_->findChildren<RoleEditor*>()) other->setTarget(other == role);
  variables_->display(role->dataName(), role->table(), qs(role->option().about().label),
                      role->option().role().accepts);
}

void OptionsPane::assign(const std::vector<std::string>& names) {
  if (!target_) return;
  target_->field().add(names);
  const QList<RoleEditor*> all = roles();
  if (!all.contains(target_) || target_->isLacking()) return;
  // Move on to a role that is still needed, or, from a full one, to the next that has room.
  const auto next = all.begin() + all.indexOf(target_) + 1;
  auto open = std::find_if(next, all.end(), std::mem_fn(&RoleEditor::isLacking));
  if (open == all.end() && target_->field().isFull()) {
    open = std::find_if(next, all.end(), [](RoleEditor* role) { return !role->field().isFull(); });
  }
  if (open == all.end()) return;
  setTarget(*open);
  findChild<QScrollArea*>()->ensureWidgetVisible(*open);
}

}  // namespace kinscope::ui
