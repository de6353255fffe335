#pragma once

#include <QWidget>
#include <optional>

#include "ui/document/worker.h"

namespace kinscope::ui {

// Asks for an estimate of one of the `offered` analyses, and gives it as a formula spells it for
// people. An analysis runs when it is first chosen.
std::optional<std::string> askForEstimate(QWidget* parent, const Project& project, Worker& worker,
                                          const std::vector<Keyword>& offered);

}  // namespace kinscope::ui
