#pragma once

#include <QDialog>
#include <QTextBrowser>

#include "ui/shell/item_list.h"

namespace kinscope::ui {

// The manual in docs/, offline. An analysis's page ends with its options, from their declaration.
class HelpWindow : public QDialog {
 public:
  explicit HelpWindow(QWidget* parent);

  // `page` is a path within docs/, such as "lessons.md".
  void showPage(const QString& page);
  static QString pageOf(const std::string& kind);

 protected:
  void changeEvent(QEvent* event) override;

 private:
  void listPages();
  void load(const QString& page);
  void follow(const QUrl& link);

  ItemList* contents_ = new ItemList;
  QTextBrowser* text_ = new QTextBrowser;
  QString page_;
};

}  // namespace kinscope::ui
