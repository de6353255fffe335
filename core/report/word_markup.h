#pragma once

#include <string>
#include <string_view>

#include "core/report/report_table.h"

// Pieces of a Word document, by ECMA-376. Lengths are in twips, 1,440 to the inch.
namespace kinscope {

inline constexpr int kTextTwips = 9638;  // A4 less two margins of 2 cm

// A run. `properties` are XML, as are the `runs` of a paragraph.
std::string wordText(std::string_view text, std::string_view properties = {});
std::string wordParagraph(std::string_view style, std::string_view runs,
                          std::string_view properties = {});
// With its caption and notes. Numbers stand at decimal tabs, so they stay aligned when edited.
std::string wordTable(const ReportTable& table);

}  // namespace kinscope
