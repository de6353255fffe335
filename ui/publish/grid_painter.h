#pragma once

#include <QFont>
#include <QPainter>

#include "core/report/column_widths.h"

namespace kinscope::ui {

// Measures and draws a table's cells, for the window and the PDF alike.
class GridPainter {
 public:
  GridPainter() = default;
  // `gap` lies between the columns.
  GridPainter(TableGrid grid, const QFont& font, double gap);

  const TableGrid& grid() const { return grid_; }
  const std::vector<ColumnWidth>& columns() const { return columns_; }
  // Of the line's tallest text, wrapped.
  double heightOf(std::size_t line, const FittedColumns& fit) const;
  // In the painter's pen. `box` takes in the gap.
  void drawText(QPainter& painter, const GridLine& line, const GridCell& cell, std::size_t column,
                const QRectF& box) const;

 private:
  QFont fontOf(const GridLine& line) const;

  TableGrid grid_;
  QFont font_;
  double gap_ = 0;
  std::vector<ColumnWidth> columns_;
};

}  // namespace kinscope::ui
