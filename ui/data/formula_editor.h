#pragma once

#include <QCompleter>
#include <QPlainTextEdit>
#include <QStandardItemModel>

#include "core/formula/formula.h"

namespace kinscope::ui {

// A formula, with its parts in colour. It completes the names of columns and functions as they are
// typed, or on Ctrl+Space, and underlines an error.
class FormulaEditor : public QPlainTextEdit {
  Q_OBJECT

 public:
  FormulaEditor(const Table& table, const std::string& formula);

  std::string formula() const { return toPlainText().toStdString(); }
  void insertNames(const std::vector<std::string>& names);
  void offerFunctions();
  void markError(std::optional<FormulaSpan> place);
  QCompleter& completer() { return completer_; }

 signals:
  void edited();
  // How to call the function that the cursor is in; empty outside any.
  void hinted(const QString& hint);

 protected:
  void keyPressEvent(QKeyEvent* event) override;
  bool canInsertFromMimeData(const QMimeData* source) const override;
  void insertFromMimeData(const QMimeData* source) override;

 private:
  QTextCursor nameAtCursor() const;
  // With the cursor between its parentheses, or around the selection.
  void insertCall(const QString& function);
  void offer(const QIcon& picture, const QString& text, const QString& spelling, bool function);
  void offerCompletions(bool asked);
  void showOffers(const QTextCursor& replaced);
  void complete(const QModelIndex& choice);
  void hintAtCall();

  std::vector<Column> columns_;
  QStandardItemModel offers_;
  QCompleter completer_{&offers_};
  QTextCursor replaced_;  // by the offer that is taken
  QString announced_;
};

}  // namespace kinscope::ui
