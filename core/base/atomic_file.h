#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace kinscope {

// Writes beside `file`, flushes to the disk and renames, so that a crash or a full disk leaves
// either the old file or the new one. Only its writer can read it until it is whole. It then gets
// the old file's group, permissions and access list. Follows a symbolic link.
// Throws an Error that names the file and the cause.
void writeAtomically(const std::filesystem::path& file, std::string_view bytes);

// Paths to and from UTF-8, whatever the platform's own encoding.
std::string pathText(const std::filesystem::path& path);
std::filesystem::path pathFromText(std::string_view text);

}  // namespace kinscope
