#include "ui/shell/analysis_picker.h"

#include <QDialog>
#include <algorithm>

#include "core/analyses/catalog.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"
#include "ui/shell/item_list.h"

namespace kinscope::ui {
namespace {

void listAnalyses(ItemList& list, const QString& query) {
  list.clear();
  std::optional<Topic> topic;
  for (const auto& analysis : catalog().analyses) {
    const Analysis::Description& about = analysis->description();
    const QString words = qs(about.question + " " + about.method + " " + about.kind);
    const auto found = [&](const QString& word) {
      return words.contains(word, Qt::CaseInsensitive);
    };
    if (!std::ranges::all_of(query.split(' '), found)) continue;
    if (std::exchange(topic, about.topic) != about.topic)
      list.addHeading(qs(topicTitle(about.topic)));
    list.addEntry(qs(about.question), qs(about.method), qs(about.kind));
  }
  if (!topic) list.addHeading("Nothing found");
  list.setCurrentRow(1);
}

}  // namespace

const Analysis* askForAnalysis(QWidget* parent) {
  QDialog dialog(parent);
  dialog.setObjectName("analysisPicker");
  dialog.setWindowTitle("New analysis");
  dialog.resize(520, std::min(parent->height() - 60, 820));
  auto* list = new ItemList;
  list->setAccessibleName("Analyses");
  QLineEdit* query = list->makeSearchField("Find a question or a method");
  auto* buttons = makeDialogButtons(dialog, QDialogButtonBox::Cancel);
  QPushButton* add = buttons->addButton("Add", QDialogButtonBox::AcceptRole);
  add->setDefault(true);
  auto* column = makeColumn(&dialog, 8, 14);
  column->addWidget(makeLabel("What do you want to know?", TextLook::Title));
  column->addWidget(query);
  column->addWidget(list, 1);
  column->addWidget(buttons);
  listAnalyses(*list, {});
  query->setFocus();
  QObject::connect(query, &QLineEdit::textChanged, &dialog, [=](const QString& text) {
    listAnalyses(*list, text);
    add->setEnabled(list->currentItem() != nullptr);
  });
  QObject::connect(list, &QListWidget::itemDoubleClicked, &dialog, &QDialog::accept);
  if (dialog.exec() != QDialog::Accepted) return nullptr;
  return catalog().findAnalysis(ItemList::keyOf(list->currentItem()).toString().toStdString());
}

}  // namespace kinscope::ui
