#pragma once

#include <string>
#include <string_view>

#include "core/report/report_table.h"

// Tables for documents. Every title, cell and note is escaped, so the user's text stays text.
namespace kinscope {

// A booktabs float, or past a page a longtable, with plain cells. Where flush right would not
// align the decimal points, the column is one of dcolumn.
std::string latexTable(const ReportTable& table);
// A fragment with its styles inline, so that it survives pasting into Word.
std::string htmlTable(const ReportTable& table);
// A page that loads nothing from elsewhere. `body` is HTML.
std::string htmlPage(std::string_view title, std::string_view body);
std::string markdownTable(const ReportTable& table);
// For the clipboard: full precision, and no text that a spreadsheet would take for a formula.
std::string tabSeparatedTable(const ReportTable& table);

std::string escapeLatex(std::string_view text);
// Without what XML does not allow: control characters, U+FFFE, U+FFFF and bytes that are not UTF-8.
std::string xmlCharacters(std::string_view text);
// For XML too.
std::string escapeHtml(std::string_view text);
std::string escapeMarkdown(std::string_view text);

}  // namespace kinscope
