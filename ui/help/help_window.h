#pragma once

#include <QDialog>
#include <QLineEdit>
#include <QTextBrowser>
#include <optional>

#include "ui/help/manual.h"
#include "ui/shell/item_list.h"

namespace kinscope::ui {

// The manual, offline, beside its contents or what a search has found.
class HelpWindow : public QDialog {
 public:
  explicit HelpWindow(QWidget* parent);

  // `place` is a page, with the anchor of a heading if wanted: "studies.md#terms".
  void showPage(const QString& place);
  void startSearch();

 protected:
  void changeEvent(QEvent* event) override;

 private:
  void list();
  void markCurrentPage();
  void load(const QString& place);
  void markWords(const QTextBlock& section);
  void follow(const QUrl& link);

  ItemList* contents_ = new ItemList;
  QLineEdit* query_ = contents_->makeSearchField("Search the manual");
  QTextBrowser* text_ = new QTextBrowser;
  std::optional<ManualSearch> search_;
  QString place_;
};

}  // namespace kinscope::ui
