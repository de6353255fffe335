#pragma once

#include "core/report/report.h"
#include "ui/common/flow_layout.h"
#include "ui/common/widgets.h"
#include "ui/figures/figure_view.h"
#include "ui/results/built_table_view.h"
#include "ui/results/table_view.h"

// The blocks of the results area. Each is reused from one run to the next, so that a drag keeps the
// scroll position, the zoom and the folds.
namespace kinscope::ui {

class FigureCard : public QWidget {
  Q_OBJECT

 public:
  FigureCard();
  void display(const Figure& figure, const FigureStyle& style);
  FigureView& view() const { return *view_; }

 signals:
  void exportRequested();
  // With the place on the screen for a menu.
  void sheetRequested(const QPoint& place);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void fit();

  QLabel* title_;
  FigureView* view_;
  QLabel* caption_;
  QPushButton* toSheet_ = makeButton("Add to a sheet", ButtonLook::Quiet, "plus");
};

class TableCard : public QWidget {
  Q_OBJECT

 public:
  explicit TableCard(bool folded);
  // `picked` is the value of the table's pick option.
  void display(const ReportTable& table, const std::string& picked);

 signals:
  void rowPicked(const std::string& option, const std::string& key);
  void edited(const std::string& what, const Fields& options);
  void copyRequested();
  void exportRequested();

 private:
  void fill();
  void showBuilt();

  ReportTable table_;
  std::string picked_;
  TableView* view_;
  QLabel* notes_;
  QPushButton* more_;                // opens the rows past ReportTable::openRows
  BuiltTableView* built_ = nullptr;  // made when a table first has a layout
  Fold* fold_;
};

// The report's titled values, large, side by side.
class ValueStrip : public QWidget {
 public:
  ValueStrip();
  void display(const std::vector<Value>& values);

 private:
  FlowLayout* flow_;
  std::vector<std::pair<QLabel*, QLabel*>> items_;
};

}  // namespace kinscope::ui
