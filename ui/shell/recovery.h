#pragma once

#include <QWidget>

#include "ui/document/autosave.h"

namespace kinscope::ui {

// Asks about each piece of work that a dead instance left, until one is recovered. True if one was.
bool offerRecovery(Autosave& autosave, QWidget* window);

}  // namespace kinscope::ui
