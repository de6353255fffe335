#include "ui/variables/column_menu.h"

#include <QHeaderView>
#include <QMenu>
#include <set>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/data/data_grid.h"

namespace kinscope::ui {

void showColumnMenu(StepActions& actions, const std::vector<std::string>& columns, QWidget* parent,
                    const QPoint& globalPlace) {
  auto* menu = new QMenu(parent);
  menu->setObjectName("columnMenu");
  const auto add = [&](const QString& text, auto act) {
    QObject::connect(menu->addAction(text), &QAction::triggered, &actions, act,
                     Qt::QueuedConnection);
  };
  const std::string& name = columns.front();
  if (columns.size() == 1) {
    for (const auto& [text, field] : {std::pair("&Rename…", "name"),
                                      {"&Label…", "label"},
                                      {"&Value labels…", "valueLabels"},
                                      {"&Missing codes…", "missingCodes"},
                                      {"&Type…", "type"}}) {
      add(text, [&actions, name, field = field] { actions.editColumn(name, field); });
    }
    add("Re&code from a table…", [&actions, name] { actions.add(RecodeOptions{name}); });
    menu->addSeparator();
  }
  add("Sort &ascending", [&actions, columns] { actions.sort({columns}); });
  add("Sort d&escending", [&actions, columns] { actions.sort({columns, true}); });
  menu->addSeparator();
  add(columns.size() == 1 ? "&Drop" : "&Drop " + qs(counted(columns.size(), "column")),
      [&actions, columns] { actions.drop(columns); });
  QObject::connect(menu, &QMenu::aboutToHide, menu, &QObject::deleteLater);
  menu->popup(globalPlace);
}

void offerColumnMenu(DataGrid& grid, StepActions& actions) {
  QHeaderView* header = grid.horizontalHeader();
  const auto nameAt = [&grid](int column) {
    return grid.cells().table()->columns()[column].name();
  };
  const auto show = [&, nameAt](int column, const QPoint& globalPlace) {
    if (column < 0) return;
    std::set<int> selected;
    for (const QItemSelectionRange& range : grid.selectionModel()->selection()) {
      if (range.height() < grid.cells().rowCount()) continue;
      for (int j = range.left(); j <= range.right(); ++j) selected.insert(j);
    }
    if (!selected.contains(column)) selected = {column};
    std::vector<std::string> names;
    names.reserve(selected.size());
    for (const int j : selected) names.push_back(nameAt(j));
    showColumnMenu(actions, names, &grid, globalPlace);
  };
  header->setContextMenuPolicy(Qt::CustomContextMenu);
  grid.setContextMenuPolicy(Qt::CustomContextMenu);
  QObject::connect(header, &QWidget::customContextMenuRequested, &grid, [=](const QPoint& place) {
    show(header->logicalIndexAt(place), header->viewport()->mapToGlobal(place));
  });
  // A click has made its cell the current one, and the menu key means the current one too.
  QObject::connect(&grid, &QWidget::customContextMenuRequested, &grid,
                   [&grid, show](const QPoint& place) {
                     show(grid.currentIndex().column(), grid.viewport()->mapToGlobal(place));
                   });
  QObject::connect(
      header, &QHeaderView::sectionDoubleClicked, &grid,
      [&actions, nameAt](int column) {
        if (column >= 0) actions.editColumn(nameAt(column));
      },
      Qt::QueuedConnection);
}

}  // namespace kinscope::ui
