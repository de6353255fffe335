#include "ui/data/step_list.h"

#include <QKeyEvent>
#include <QMenu>
#include <QRegularExpression>

#include "ui/common/flow_layout.h"
#include "ui/common/qt_text.h"
#include "ui/data/step_words.h"
#include "ui/forms/option_form.h"

namespace kinscope::ui {

namespace {

QPushButton* makeMenuButton(QMenu* menu) {
  QPushButton* button = makeButton(menu->title(), ButtonLook::Normal, "chevron-down");
  button->setObjectName(menu->title());
  QObject::connect(button, &QPushButton::clicked, menu,
                   [=] { menu->popup(button->mapToGlobal(QPoint(0, button->height()))); });
  return button;
}

}  // namespace

class StepList::Card : public QFrame {
 public:
  Card(StepList& list, std::size_t position) : list_(list), position_(position) {
    setObjectName(QString("step%1").arg(position + 1));
    setFocusPolicy(Qt::StrongFocus);
    report_->setObjectName("report");
    auto* bar = makeRow(nullptr, 0);
    bar->addWidget(kind_, 1);
    const auto addTool = [&](const QString& picture, const QString& name, auto act) {
      QToolButton* tool = makeIconButton(picture, name);
      tool->setObjectName(picture);
      tool->setIconSize({14, 14});
      tool->setFocusPolicy(Qt::NoFocus);
      connect(tool, &QToolButton::clicked, this, act);
      bar->addWidget(tool);
      return tool;
    };
    up_ = addTool("chevron-up", "Move up (Ctrl+↑)", [this] { list_.move(position_, -1); });
    down_ = addTool("chevron-down", "Move down (Ctrl+↓)", [this] { list_.move(position_, 1); });
    addTool("edit", "Edit (Enter)", [this] { list_.actions_.edit(position_); });
    addTool("close", "Remove (Delete)", [this] { list_.actions_.remove(position_); });
    auto* column = makeColumn(this, 1);
    column->setContentsMargins(10, 3, 4, 7);
    column->addLayout(bar);
    for (QLabel* label : {title_, report_}) {
      label->setMinimumWidth(1);  // one long name must not widen the card
      column->addWidget(label);
    }
  }

  void display(const Step& step, const QString& report, bool failed) {
    kind_->setText(QString("%1  ·  %2").arg(position_ + 1).arg(wordsFor(step).verb));
    // A label wraps only between words, so a very long name gets places to break.
    static const QRegularExpression longRun(R"((\S{32}))");
    title_->setText(qs(stepTitle(step)).left(300).replace(longRun, "\\1\u200B"));
    report_->setText(report);
    up_->setVisible(position_ > 0);
    down_->setVisible(position_ + 1 < list_.cards_.size());
    setLook(this, failed ? "failedStep" : "step");
    setAccessibleName(title_->text());
    setAccessibleDescription(report);
  }

 protected:
  void mouseDoubleClickEvent(QMouseEvent*) override { list_.actions_.edit(position_); }

  void keyPressEvent(QKeyEvent* event) override {
    const int key = event->key();
    if (key == Qt::Key_Return || key == Qt::Key_Enter) return list_.actions_.edit(position_);
    if (key == Qt::Key_Delete) return list_.actions_.remove(position_);
    if (key != Qt::Key_Up && key != Qt::Key_Down) return event->ignore();
    const int by = key == Qt::Key_Up ? -1 : 1;
    if (event->modifiers().testFlag(Qt::ControlModifier)) return list_.move(position_, by);
    list_.focusCard(position_ + by);
  }

 private:
  StepList& list_;
  std::size_t position_;
  QLabel* kind_ = makeLabel({}, TextLook::Section);
  QLabel* title_ = makeLabel({});
  QLabel* report_ = makeLabel({}, TextLook::Help);
  QToolButton *up_, *down_;
};

StepList::StepList(StepActions& actions) : actions_(actions) {
  auto* buttons = new QWidget;
  auto* flow = new FlowLayout(buttons, 6, 6);
  QMenu* menu = nullptr;
  for (QAction* action : actions.adders()) {
    if (const QString group = action->data().toString(); !group.isEmpty()) {
      if (menu == nullptr || menu->title() != group) {
        menu = new QMenu(group, this);
        menu->setToolTipsVisible(true);
        flow->addWidget(makeMenuButton(menu));
      }
      menu->addAction(action);
      continue;
    }
    QPushButton* button = makeButton(action->iconText(), ButtonLook::Normal, "plus");
    button->setObjectName(action->iconText());
    button->setToolTip(
        (action->text().remove('&') + "  " + action->shortcut().toString()).trimmed());
    connect(button, &QPushButton::clicked, action, &QAction::trigger);
    flow->addWidget(button);
  }
  auto* column = makeColumn(this, 6);
  column->addWidget(makeLabel("Steps", TextLook::Heading));
  column->addWidget(intro_);
  column->addLayout(cardColumn_);
  column->addWidget(buttons);
}

void StepList::display(const std::vector<Step>& steps, const Preparation* preparation) {
  const bool recounted = steps.size() != cards_.size();
  while (cards_.size() > steps.size()) {
    Card* last = cards_.back();
    cards_.pop_back();
    if (last->hasFocus()) focusCard(cards_.size() - 1);
    cardColumn_->removeWidget(last);
    last->setObjectName({});
    last->hide();
    last->deleteLater();
  }
  while (cards_.size() < steps.size()) {
    cards_.push_back(new Card(*this, cards_.size()));
    cardColumn_->addWidget(cards_.back());
  }
  if (recounted) restoreTabOrder(*parentWidget());
  intro_->setVisible(steps.empty());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (preparation == nullptr) {
      cards_[i]->display(steps[i], "…", false);
    } else if (i + 1 < preparation->stages.size()) {
      cards_[i]->display(steps[i], qs(preparation->stages[i + 1].report), false);
    } else {
      const bool failed = i + 1 == preparation->stages.size() && !preparation->problem.empty();
      cards_[i]->display(steps[i], failed ? qs(preparation->problem) : "Not run.", failed);
    }
  }
}

void StepList::focusCard(std::size_t position) {
  if (position < cards_.size()) cards_[position]->setFocus(Qt::TabFocusReason);
}

void StepList::move(std::size_t position, int by) {
  const std::size_t target = position + by;
  if (target >= cards_.size()) return;
  actions_.swap(std::min(position, target));
  focusCard(target);
}

}  // namespace kinscope::ui
