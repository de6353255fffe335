#pragma once

#include <QString>
#include <QWidget>
#include <functional>

#include "core/base/progress.h"

namespace kinscope::ui {

// Runs `work` on another thread and waits for it, with the window alive. If it takes a while, a
// dialog shows its progress and can cancel it. Rethrows what `work` throws, Cancelled included.
void runModally(QWidget* parent, const QString& title, const std::function<void(Progress&)>& work);

}  // namespace kinscope::ui
