#pragma once

#include <QTableWidget>

#include "ui/common/widgets.h"
#include "ui/document/document.h"
#include "ui/document/worker.h"

namespace kinscope::ui {

// The cells of a table that the project keeps, to type or paste into. Where a column holds
// kinships, it completes their names and shows how each is read.
class TypedEditor : public QWidget {
  Q_OBJECT

 public:
  TypedEditor(Document& document, Worker& worker);

  // Shows the selected data set's cells, or hides if it is not typed.
  void refresh();

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  const TypedSource* source() const;
  // One step of undo, or else a message.
  void edit(const QString& description, const std::function<void(TypedSource&)>& change);
  void showCell(int row, int column, const QString& text);
  void showReading(int row, int column, const std::string& kinship);

  void paste();
  void copy();
  void clearCells();
  void insertRow();
  void removeRows();
  void renameColumn();
  void removeColumn();

  Document& document_;
  Worker& worker_;
  QTableWidget* cells_;
  Notice* notice_ = new Notice;
  std::string shownName_;
};

// Adds an empty table of kinship correlations, and selects it.
void addTypedMoments(Document& document);

}  // namespace kinscope::ui
