#pragma once

namespace kinscope::ui {

// Gives the QApplication Kinscope's names, theme and habits. Call it once, before any window.
void prepareApplication();

}  // namespace kinscope::ui
