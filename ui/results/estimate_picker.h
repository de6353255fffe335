#pragma once

#include <QWidget>
#include <optional>

#include "ui/document/worker.h"

namespace kinscope::ui {

// Asks for an estimate of any analysis but `own`, and gives it as a formula spells it. An analysis
// runs when it is first chosen.
std::optional<std::string> askForEstimate(QWidget* parent, const Project& project, Worker& worker,
                                          const std::string& own);

}  // namespace kinscope::ui
