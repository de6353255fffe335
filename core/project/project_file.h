#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/project/folders.h"
#include "core/project/project.h"

// The .kinscope file; docs/project-file.md describes it.
namespace kinscope {

inline constexpr int kProjectFormat = 1;

// Throws an Error if the file's structure is wrong or its format is newer. An unknown kind, option
// or column is not: it fails only the analysis that has it, and is saved again as it was.
Project parseProject(std::string_view text, const Folders& folders);
std::string projectText(const Project& project, const Folders& folders);

Project loadProject(const std::filesystem::path& file, const std::filesystem::path& resources = {});
// Atomically.
void saveProject(const Project& project, const std::filesystem::path& file,
                 const std::filesystem::path& resources = {});

}  // namespace kinscope
