#pragma once

#include <filesystem>

// The files that come with the program, in ../share/kinscope beside it.
namespace kinscope::ui {

std::filesystem::path resourceFolder();
std::filesystem::path manualFolder();

}  // namespace kinscope::ui
