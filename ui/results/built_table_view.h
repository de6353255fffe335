#pragma once

#include <QLineEdit>
#include <QScrollBar>
#include <QWidget>
#include <optional>

#include "ui/publish/grid_painter.h"

namespace kinscope::ui {

// A table with a layout, as it will be printed. Its labels and headings are changed where they
// stand: by a double click or F2, and from a menu.
class BuiltTableView : public QWidget {
  Q_OBJECT

 public:
  BuiltTableView();

  void display(const ReportTable& table);
  // Where the first cell with that text is; empty if there is none.
  QRect placeOf(const QString& text) const;

 signals:
  // All of the analysis's options, as they are to be.
  void edited(const std::string& what, const Fields& options);
  void copyRequested();

 protected:
  bool event(QEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void contextMenuEvent(QContextMenuEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  struct Placed {
    const GridLine* line;
    const GridCell* cell;
    std::size_t column;
    QRectF box;
  };

  void arrange();
  // A position in `placed_`, of a cell that has actions.
  std::optional<std::size_t> editableAt(QPoint point) const;
  void moveCurrent(int key);
  void perform(const TableAction& action);
  void finishTyping(bool keep);

  TableGrid grid_;
  GridPainter cells_;  // in smaller type if the table is wide
  std::vector<Placed> placed_;
  std::vector<QRectF> rules_, lightRules_;
  std::optional<std::size_t> current_, hovered_;
  QScrollBar* scroll_;
  QLineEdit* field_;
  std::optional<TableAction> typing_;
};

}  // namespace kinscope::ui
