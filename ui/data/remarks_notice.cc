#include "ui/data/remarks_notice.h"

#include <QDialog>

#include "ui/common/qt_text.h"

namespace kinscope::ui {

RemarksNotice::RemarksNotice() {
  addButton(more_);
  more_->hide();
  connect(more_, &QPushButton::clicked, this, &RemarksNotice::showAll);
}

void RemarksNotice::list(Kind kind, const std::vector<std::string>& remarks) {
  constexpr qsizetype kMostCharacters = 420;
  constexpr qsizetype kMostShown = 3;
  remarks_ = qsList(remarks);
  remarks_.removeAll({});
  qsizetype shown = std::min(remarks_.size(), kMostShown);
  const auto text = [&] { return remarks_.first(shown).join('\n'); };
  while (shown > 1 && text().size() > kMostCharacters) --shown;
  more_->setText(QString("%1 more…").arg(remarks_.size() - shown));
  more_->setVisible(shown < remarks_.size());
  say(kind, text());
}

void RemarksNotice::showAll() {
  QDialog dialog(this);
  dialog.setWindowTitle("Remarks on the data");
  dialog.resize(640, 440);
  auto* content = new QWidget;
  auto* remarks = makeColumn(content, 10);
  for (const QString& remark : remarks_) remarks->addWidget(selectable(makeLabel(remark)));
  remarks->addStretch();
  auto* buttons = makeDialogButtons(dialog, QDialogButtonBox::Close);
  QScrollArea* area = makeScrollArea(content);
  area->setFocusPolicy(Qt::StrongFocus);
  auto* column = makeColumn(&dialog, 8, 16);
  column->addWidget(area, 1);
  column->addWidget(buttons);
  dialog.exec();
}

}  // namespace kinscope::ui
