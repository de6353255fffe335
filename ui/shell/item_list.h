#pragma once

#include <QLineEdit>
#include <QListWidget>

namespace kinscope::ui {

// A list whose items have a wrapping title and a quieter line beneath it.
class ItemList : public QListWidget {
 public:
  ItemList();

  QListWidgetItem* addEntry(const QString& title, const QString& subtitle, const QVariant& key);
  // It cannot be chosen.
  QListWidgetItem* addHeading(const QString& title);
  // A field from which the arrows move through this list.
  QLineEdit* makeSearchField(const QString& prompt);

  static void setSubtitle(QListWidgetItem& item, const QString& subtitle);
  // Its subtitle says why.
  static void markBroken(QListWidgetItem& item);
  static bool isBroken(const QListWidgetItem& item);
  static QVariant keyOf(const QListWidgetItem* item);
};

}  // namespace kinscope::ui
