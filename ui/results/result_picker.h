#pragma once

#include <QWidget>
#include <optional>

#include "ui/document/worker.h"

// Each asks for a result of one of the `offered` analyses, which runs when it is first chosen.
namespace kinscope::ui {

// As a formula spells it for people.
std::optional<std::string> askForEstimate(QWidget* parent, const Project& project, Worker& worker,
                                          const std::vector<Keyword>& offered);
// As a record of a FiguresOption.
std::optional<TreeValue> askForFigure(QWidget* parent, const Project& project, Worker& worker,
                                      const std::vector<Keyword>& offered);

}  // namespace kinscope::ui
