#pragma once

#include <QString>
#include <string>
#include <vector>

namespace kinscope::ui {

// Missing codes as they are typed. Commas or semicolons part them, and so do spaces between
// numbers.
std::vector<std::string> codesIn(QString text, char decimalMark);

}  // namespace kinscope::ui
