#include "ui/shell/changed_file_notice.h"

#include <QEvent>

namespace kinscope::ui {

ChangedFileNotice::ChangedFileNotice(Document& document, ProjectFiles& files, QWidget* window)
    : document_(document) {
  setObjectName("changedFile");
  QPushButton* reload = makeButton("Reload");
  QPushButton* copy = makeButton("Save a copy…");
  reload->setObjectName("reload");
  addButton(reload);
  addButton(copy);
  connect(reload, &QPushButton::clicked, this, [&files] { files.reload(); });
  connect(copy, &QPushButton::clicked, this, [&files] { files.saveCopy(); });
  connect(&document, &Document::replaced, this, &ChangedFileNotice::look);
  connect(&document, &Document::saved, this, &ChangedFileNotice::look);
  window->installEventFilter(this);
}

bool ChangedFileNotice::eventFilter(QObject*, QEvent* event) {
  if (event->type() == QEvent::WindowActivate) look();
  return false;
}

void ChangedFileNotice::look() {
  if (!document_.savedFile().hasChanged()) return clear();
  say(Kind::Warning, "“" + document_.displayName() +
                         "” has changed on disk, perhaps in another window. This window does not "
                         "show those changes.");
}

}  // namespace kinscope::ui
