#pragma once

#include <filesystem>
#include <system_error>

namespace kinscope {

// Gives an open file the group, access list and permissions of `model`, and where the system
// allows, its owner and other attributes. Fails rather than let in someone whom `model` keeps out.
// Not on Windows.
std::error_code copyAccess(const std::filesystem::path& model, int descriptor);

}  // namespace kinscope
