#include "ui/data/preview_dialog.h"

#include <QShortcut>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/forms/option_form.h"

namespace kinscope::ui {

PreviewDialog::PreviewDialog(Previewer& previewer, const QString& title, const QString& verb,
                             QWidget* parent)
    : QDialog(parent), previewer_(previewer), accept_(makeButton(verb)) {
  setWindowTitle(title);
  resize(std::clamp(parent->width() - 160, 800, 1400), std::clamp(parent->height() - 80, 520, 860));
  accept_->setObjectName("accept");
  notice_->setObjectName("verdict");
  pause_.setSingleShot(true);
  connect(&pause_, &QTimer::timeout, this, &PreviewDialog::preview);
  connect(&poll_, &QTimer::timeout, this, &PreviewDialog::showProgress);
  connect(&previewer, &Previewer::failed, this, [this](const QString& problem) {
    notice_->list(Notice::Kind::Error, {problem.toStdString()});
    conclude(false);
  });
  // Some fields keep Enter for themselves.
  connect(new QShortcut(QKeySequence("Ctrl+Return"), this), &QShortcut::activated, this,
          &PreviewDialog::accept);
}

PreviewDialog::~PreviewDialog() { previewer_.cancel(); }

void PreviewDialog::setContents(QWidget* form, int formWidth, QWidget* view) {
  QScrollArea* panel = makeScrollArea(form);
  panel->setProperty("look", "panel");
  panel->setFixedWidth(formWidth);
  auto* buttons = makeDialogButtons(*this, QDialogButtonBox::NoButton);
  buttons->addButton(accept_, QDialogButtonBox::AcceptRole);
  buttons->addButton(cancel_, QDialogButtonBox::RejectRole);
  auto* footer = makeRow(nullptr, 12);
  footer->addWidget(summary_, 1);
  footer->addWidget(activity_);
  footer->addWidget(buttons);

  auto* page = new QFrame;
  page->setProperty("look", "page");
  auto* column = makeColumn(page, 10, 14);
  column->addWidget(notice_);
  column->addWidget(view, 1);
  column->addLayout(footer);
  auto* row = makeRow(this, 0);
  row->addWidget(panel);
  row->addWidget(page, 1);
  accept_->setDefault(true);
  restoreTabOrder(*form);
}

void PreviewDialog::schedule() {
  previewer_.cancel();
  // Nobody is typing yet when the dialog opens.
  pause_.start(isVisible() ? 200 : 0);
  poll_.start(400);
  pending_ = true;
  acceptWhenReady_ = false;
  accept_->setEnabled(true);
}

void PreviewDialog::conclude(bool acceptable) {
  pending_ = false;
  poll_.stop();
  activity_->clear();
  accept_->setEnabled(acceptable);
  if (std::exchange(acceptWhenReady_, false)) accept();
}

void PreviewDialog::accept() {
  if (!pending_) {
    if (accept_->isEnabled()) QDialog::accept();
    return;
  }
  acceptWhenReady_ = true;
  if (pause_.isActive()) pause_.start(0);
}

void PreviewDialog::done(int result) {
  pause_.stop();
  previewer_.cancel();
  QDialog::done(result);
}

void PreviewDialog::showProgress() {
  const Progress::State state = previewer_.progress();
  activity_->setText(qs(state.task.empty() ? "Working" : state.task) + "…" +
                     (state.fraction > 0 ? QString(" %1%").arg(qRound(100 * state.fraction)) : ""));
  notice_->list(Notice::Kind::Prompt, {"Trying these settings on all the rows…"});
  poll_.start(100);
}

QString sizeText(const Table& table) {
  return qs(counted(table.rows(), "row") + ", " + counted(table.columns().size(), "column"));
}

}  // namespace kinscope::ui
