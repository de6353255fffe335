#pragma once

#include <QWidget>

#include "ui/data/step_actions.h"

namespace kinscope::ui {

// What can be done to some columns of the selected data set.
void showColumnMenu(StepActions& actions, const std::vector<std::string>& columns, QWidget* parent,
                    const QPoint& globalPlace);

class DataGrid;
// Gives the grid's header and cells that menu. A double click on a header edits its column.
void offerColumnMenu(DataGrid& grid, StepActions& actions);

}  // namespace kinscope::ui
