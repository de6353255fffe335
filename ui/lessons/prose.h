#pragma once

#include <QString>
#include <filesystem>
#include <string>

namespace kinscope::ui {

// A lesson's Markdown as a label's rich text, which loads nothing: its images are inside it. They
// come only from within `folder`, the project's, and a note stands for any other.
QString proseHtml(const std::string& markdown, const std::filesystem::path& folder);

}  // namespace kinscope::ui
