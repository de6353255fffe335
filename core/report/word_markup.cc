#include "core/report/word_markup.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/text.h"
#include "core/report/column_widths.h"
#include "core/report/markup_writers.h"

namespace kinscope {
namespace {

constexpr double kEmTwips = 184;  // in 9 pt, with a little to spare
constexpr double kGapTwips = 200;
constexpr std::size_t kLinesKeptTogether = 45;

std::string wordRule(const char* side, int eighths) {
  return fmt::format(R"(<w:{} w:val="single" w:sz="{}" w:color="000000"/>)", side, eighths);
}

class WordGrid {
 public:
  explicit WordGrid(const ReportTable& table)
      : grid_(tableGrid(table)),
        columns_(measureColumns(
            grid_, [](std::string_view text) { return kEmTwips * widthInEms(text); }, kGapTwips)),
        fit_(fitColumns(columns_, kTextTwips)) {}

  std::string xml() const {
    std::string xml = fmt::format(
        R"(<w:tbl><w:tblPr><w:tblW w:w="{:.0f}" w:type="dxa"/><w:tblBorders>{}{}</w:tblBorders>)"
        R"(<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left w:w="0" w:type="dxa"/>)"
        R"(<w:right w:w="0" w:type="dxa"/></w:tblCellMar></w:tblPr><w:tblGrid>)",
        fit_.widthOf(0, grid_.columns()), wordRule("top", 8), wordRule("bottom", 8));
    for (const double width : fit_.widths)
      xml += fmt::format(R"(<w:gridCol w:w="{:.0f}"/>)", width);
    xml += "</w:tblGrid>";
    for (std::size_t i = 0; i < grid_.lines.size(); ++i) {
      xml += fmt::format("<w:tr><w:trPr><w:cantSplit/>{}</w:trPr>",
                         i < grid_.headLines ? "<w:tblHeader/>" : "");
      forEachCell(grid_.lines[i], [&](const GridCell& cell, std::size_t j) {
        xml += "<w:tc>" + properties(i, cell, j) + paragraph(i, cell, j) + "</w:tc>";
      });
      xml += "</w:tr>";
    }
    return xml + "</w:tbl>";
  }

 private:
  std::string properties(std::size_t i, const GridCell& cell, std::size_t j) const {
    const GridLine& line = grid_.lines[i];
    std::string rules;
    if (line.above == GridLine::Rule::Full) rules = wordRule("top", 4);
    if (line.above == GridLine::Rule::OverNumbers && j > 0) rules = wordRule("top", 2);
    if (i + 1 == grid_.headLines) rules += wordRule("bottom", 4);
    const char* merge = j > 0                  ? ""
                        : line.continues       ? "<w:vMerge/>"
                        : grid_.isContinued(i) ? R"(<w:vMerge w:val="restart"/>)"
                                               : "";
    return fmt::format(
        R"(<w:tcPr><w:tcW w:w="{:.0f}" w:type="dxa"/>{}{}{}{}</w:tcPr>)",
        fit_.widthOf(j, cell.span),
        cell.span > 1 ? fmt::format(R"(<w:gridSpan w:val="{}"/>)", cell.span) : "", merge,
        rules.empty() ? "" : "<w:tcBorders>" + rules + "</w:tcBorders>",
        line.kind == GridLine::Kind::Headings ? R"(<w:vAlign w:val="bottom"/>)" : "");
  }

  std::string paragraph(std::size_t i, const GridCell& cell, std::size_t j) const {
    const GridLine& line = grid_.lines[i];
    const bool kept = grid_.lines.size() <= kLinesKeptTogether || grid_.keepsWithNext(i);
    std::string layout = kept ? "<w:keepNext/>" : "";
    if (cell.underlined) layout += "<w:pBdr>" + wordRule("bottom", 4) + "</w:pBdr>";
    const bool tabbed = cell.align == GridCell::Align::Point && !cell.text.empty();
    if (tabbed) {  // within a cell, a decimal tab takes effect with no tab character
      const double point =
          columns_[j].pointIn(fit_.widths[j] / fit_.scale, kGapTwips, grid_.centered);
      layout += fmt::format(R"(<w:tabs><w:tab w:val="decimal" w:pos="{:.0f}"/></w:tabs>)",
                            point * fit_.scale);
    }
    if (line.continues) layout += R"(<w:spacing w:before="0"/>)";
    if (line.kind == GridLine::Kind::Panel) layout += R"(<w:spacing w:before="80"/>)";
    if (!tabbed) {
      layout += fmt::format(R"(<w:ind w:left="{0:.0f}" w:right="{0:.0f}"/><w:jc w:val="{1}"/>)",
                            0.4 * kGapTwips * fit_.scale,
                            cell.align == GridCell::Align::Left     ? "left"
                            : cell.align == GridCell::Align::Center ? "center"
                                                                    : "right");
    }
    std::string font = line.kind == GridLine::Kind::Section ? "<w:b/>"
                       : line.kind == GridLine::Kind::Panel ? "<w:i/>"
                                                            : "";
    if (fit_.scale < 1) {
      font += fmt::format(R"(<w:sz w:val="{}"/>)", std::max(2, static_cast<int>(18 * fit_.scale)));
    }
    return wordParagraph("Cell", wordText(cell.text, font), layout);
  }

  TableGrid grid_;
  std::vector<ColumnWidth> columns_;
  FittedColumns fit_;
};

}  // namespace

std::string wordText(std::string_view text, std::string_view properties) {
  std::vector<std::string> lines;
  for (const std::string& line : split(text, '\n')) {
    lines.push_back("<w:t xml:space=\"preserve\">" + escapeHtml(line) + "</w:t>");
  }
  return fmt::format("<w:r><w:rPr>{}</w:rPr>{}</w:r>", properties, join(lines, "<w:br/>"));
}

std::string wordParagraph(std::string_view style, std::string_view runs,
                          std::string_view properties) {
  return fmt::format(R"(<w:p><w:pPr><w:pStyle w:val="{}"/>{}</w:pPr>{}</w:p>)", style, properties,
                     runs);
}

std::string wordTable(const ReportTable& table) {
  return wordParagraph("Caption", wordText(table.title)) + WordGrid(table).xml() +
         wordParagraph("Note", wordText(join(table.notes, " ")));
}

}  // namespace kinscope
