#pragma once

#include <QWidget>

#include "core/analyses/analysis.h"

namespace kinscope::ui {

// Lists the catalog by topic, narrowed by what the user types. Null if they cancel.
const Analysis* askForAnalysis(QWidget* parent);

}  // namespace kinscope::ui
