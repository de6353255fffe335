#pragma once

#include <QMenu>

#include "ui/document/document.h"
#include "ui/document/worker.h"
#include "ui/shell/item_list.h"

namespace kinscope::ui {

// The project's data sets and analyses. One that is broken is marked, with the reason.
class Navigator : public QFrame {
  Q_OBJECT

 public:
  // `itemMenu` acts on the selected item.
  Navigator(Document& document, const Worker& worker, QMenu* addDataMenu, QAction* addAnalysis,
            QMenu* itemMenu);

 private:
  struct Entry {
    Selection selection;
    QString title, subtitle;
    bool heading = false;
    bool broken = false;
    bool operator==(const Entry&) const = default;
  };

  std::vector<Entry> entries() const;
  void refresh();

  Document& document_;
  const Worker& worker_;
  ItemList* list_;
  std::vector<Entry> shown_;
};

}  // namespace kinscope::ui
