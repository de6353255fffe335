#pragma once

#include <QTableWidget>
#include <string>
#include <vector>

#include "core/io/read_options.h"

namespace kinscope::ui {

// Lays out a fixed-width file: its first lines under a ruler, where a click starts or ends a
// column, and beside them the same columns as a table of names and positions.
class LayoutRuler : public QWidget {
  Q_OBJECT

 public:
  // Edits `fields`, which must outlive it. It leaves at least one.
  explicit LayoutRuler(std::vector<FixedField>& fields);

  // Hides itself if there are no fields.
  void display(const std::vector<std::string>& lines);

 signals:
  void edited();

 private:
  class Canvas;

  void showFields();
  void toggleBreak(std::size_t after);
  void takeCell(int row, int column, const QString& text);

  std::vector<FixedField>& fields_;
  Canvas* canvas_;
  QTableWidget* table_ = new QTableWidget(0, 4);
};

}  // namespace kinscope::ui
