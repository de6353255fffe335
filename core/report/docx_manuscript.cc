#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "core/io/zip_writer.h"
#include "core/report/column_widths.h"
#include "core/report/manuscript.h"
#include "core/report/markup_writers.h"

// The parts and elements are those of ECMA-376. Lengths are in twips, 1,440 to the inch.
namespace kinscope {
namespace {

constexpr double kTextTwips = 9638;  // A4 less two margins of 2 cm
constexpr double kDigitTwips = 102;  // in 9 pt Arial
constexpr double kTextWidthCm = 17;
constexpr double kTextHeightCm = 22;
constexpr std::string_view kSchemas = "http://schemas.openxmlformats.org";
constexpr std::string_view kXmlStart = R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)";

std::string wordText(std::string_view text, std::string_view properties = {}) {
  std::vector<std::string> lines;
  for (const std::string& line : split(text, '\n')) {
    lines.push_back("<w:t xml:space=\"preserve\">" + escapeHtml(line) + "</w:t>");
  }
  return fmt::format("<w:r><w:rPr>{}</w:rPr>{}</w:r>", properties, join(lines, "<w:br/>"));
}

std::string wordParagraph(std::string_view style, std::string_view runs,
                          std::string_view properties = {}) {
  return fmt::format(R"(<w:p><w:pPr><w:pStyle w:val="{}"/>{}</w:pPr>{}</w:p>)", style, properties,
                     runs);
}

std::string wordStyles() {
  constexpr std::string_view kArial = R"(<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>)";
  struct Style {
    const char *id, *name;
    int halfPoints, before, after;
    bool heading;
    const char* outline;
  };
  std::string xml =
      fmt::format(R"({}<w:styles xmlns:w="{}/wordprocessingml/2006/main">)", kXmlStart, kSchemas);
  for (const Style& style :
       {Style{"Normal", "Normal", 20, 0, 120, false, ""},
        Style{"Title", "Title", 40, 0, 200, true, ""},
        Style{"Heading1", "heading 1", 28, 480, 120, true, R"(<w:outlineLvl w:val="0"/>)"},
        Style{"Caption", "caption", 20, 280, 80, true, ""},
        Style{"Note", "Note", 16, 60, 80, false, ""},
        Style{"Cell", "Cell", 18, 25, 25, false, ""}}) {
    xml += fmt::format(
        R"(<w:style w:type="paragraph" w:styleId="{}"><w:name w:val="{}"/><w:pPr>{})"
        R"(<w:spacing w:before="{}" w:after="{}"/>{}</w:pPr><w:rPr>{}<w:sz w:val="{}"/></w:rPr>)"
        "</w:style>",
        style.id, style.name, style.heading ? "<w:keepNext/>" : "", style.before, style.after,
        style.outline, std::string(kArial) + (style.heading ? "<w:b/>" : ""), style.halfPoints);
  }
  return xml + "</w:styles>";
}

std::string wordTable(const ReportTable& table) {
  std::vector<DisplayColumn> columns = displayColumns(table);
  std::vector<WidthRange> ranges;
  for (DisplayColumn& column : columns) {
    column.cells = paddedCells(column);
    const WidthRange characters = widthInCharacters(column);
    ranges.push_back({kDigitTwips * characters.least, kDigitTwips * characters.most});
  }
  const FittedColumns fit = fitColumns(ranges, kTextTwips);
  const std::string size = fmt::format(R"(<w:sz w:val="{}"/>)", std::max(2, int(18 * fit.scale)));
  const auto rule = [](const char* side) {
    return fmt::format(R"(<w:{} w:val="single" w:sz="6" w:color="000000"/>)", side);
  };
  std::string xml = fmt::format(
      R"(<w:tbl><w:tblPr><w:tblBorders>{0}{1}</w:tblBorders><w:tblLayout w:type="fixed"/>)"
      R"(<w:tblCellMar><w:left w:w="{2}" w:type="dxa"/><w:right w:w="{2}" w:type="dxa"/>)"
      "</w:tblCellMar></w:tblPr><w:tblGrid>",
      rule("top"), rule("bottom"), std::lround(80 * fit.scale));
  for (const double width : fit.widths) xml += fmt::format(R"(<w:gridCol w:w="{:.0f}"/>)", width);
  xml += "</w:tblGrid>";
  for (std::size_t i = 0; i <= table.rows.size(); ++i) {
    xml += fmt::format("<w:tr><w:trPr><w:cantSplit/>{}</w:trPr>", i == 0 ? "<w:tblHeader/>" : "");
    for (std::size_t j = 0; j < columns.size(); ++j) {
      const DisplayColumn& column = columns[j];
      const std::string layout =
          fmt::format(R"({}<w:jc w:val="{}"/>)", i == 0 ? "<w:keepNext/>" : "",
                      column.numeric ? "right" : "left");
      xml += fmt::format(
          R"(<w:tc><w:tcPr><w:tcW w:w="{:.0f}" w:type="dxa"/>{}</w:tcPr>{}</w:tc>)", fit.widths[j],
          i == 0 ? "<w:tcBorders>" + rule("bottom") + R"(</w:tcBorders><w:vAlign w:val="bottom"/>)"
                 : "",
          wordParagraph("Cell", wordText(i == 0 ? column.title : column.cells[i - 1], size),
                        layout));
    }
    xml += "</w:tr>";
  }
  return wordParagraph("Caption", wordText(table.title)) + xml + "</w:tbl>" +
         wordParagraph("Note", wordText(join(table.notes, " ")));
}

std::string wordPicture(const Illustration& picture, std::size_t number) {
  constexpr double kEmuPerCm = 360000;
  const double width = picture.style.widthCm;
  const double height = picture.style.heightCmOf(picture.figure);
  const double scale = kEmuPerCm * std::min({1.0, kTextWidthCm / width, kTextHeightCm / height});
  const std::string drawing = fmt::format(
      R"(<w:r><w:drawing><wp:inline><wp:extent {0}/><wp:docPr id="{1}" name="Figure {1}" descr="{2}"/>)"
      R"(<a:graphic><a:graphicData uri="{3}/drawingml/2006/picture"><pic:pic><pic:nvPicPr>)"
      R"(<pic:cNvPr id="{1}" name="figure{1}.png"/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill>)"
      R"(<a:blip r:embed="figure{1}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr>)"
      R"(<a:xfrm><a:off x="0" y="0"/><a:ext {0}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>)"
      "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>",
      fmt::format(R"(cx="{:.0f}" cy="{:.0f}")", width * scale, height * scale), number,
      escapeHtml(picture.figure.title), kSchemas);
  return wordParagraph("Caption", wordText(picture.figure.title)) +
         wordParagraph("Normal", drawing, "<w:keepNext/>") +
         wordParagraph("Note", wordText(picture.figure.caption));
}

const char* wordStyleOf(Paragraph::Role role) {
  return role == Paragraph::Role::Title     ? "Title"
         : role == Paragraph::Role::Heading ? "Heading1"
         : role == Paragraph::Role::Note    ? "Note"
                                            : "Normal";
}

std::string relationship(std::string_view id, std::string_view type, std::string_view target) {
  return fmt::format(
      R"(<Relationship Id="{}" Type="{}/officeDocument/2006/relationships/{}" Target="{}"/>)", id,
      kSchemas, type, target);
}

std::string relationships(std::string_view items) {
  return fmt::format(R"({}<Relationships xmlns="{}/package/2006/relationships">{}</Relationships>)",
                     kXmlStart, kSchemas, items);
}

std::string wordContentTypes() {
  return fmt::format(
      R"({0}<Types xmlns="{1}/package/2006/content-types">)"
      R"(<Default Extension="rels" ContentType="{2}-package.relationships+xml"/>)"
      R"(<Default Extension="png" ContentType="image/png"/>)"
      R"(<Override PartName="/word/document.xml" ContentType="{2}{3}.document.main+xml"/>)"
      R"(<Override PartName="/word/styles.xml" ContentType="{2}{3}.styles+xml"/></Types>)",
      kXmlStart, kSchemas, "application/vnd.openxmlformats", "-officedocument.wordprocessingml");
}

std::string wordDocument(std::string_view body) {
  return fmt::format(
      R"({0}<w:document xmlns:w="{1}/wordprocessingml/2006/main")"
      R"( xmlns:r="{1}/officeDocument/2006/relationships" xmlns:a="{1}/drawingml/2006/main")"
      R"( xmlns:wp="{1}/drawingml/2006/wordprocessingDrawing" xmlns:pic="{1}/drawingml/2006/picture">)"
      R"(<w:body>{2}<w:sectPr><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1134" w:right="1134")"
      R"( w:bottom="1134" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/></w:sectPr>)"
      "</w:body></w:document>",
      kXmlStart, kSchemas, body);
}

}  // namespace

std::string docxManuscript(const Manuscript& manuscript, const FigureRenderer& png) {
  std::vector<ZipEntry> parts = {
      {"[Content_Types].xml", wordContentTypes()},
      {"_rels/.rels", relationships(relationship("main", "officeDocument", "word/document.xml"))},
      {"word/styles.xml", wordStyles()}};
  std::string links = relationship("styles", "styles", "styles.xml");
  std::string body;
  std::size_t pictures = 0;
  for (const auto& block : manuscript.blocks) {
    if (const auto* paragraph = std::get_if<Paragraph>(&block)) {
      body += wordParagraph(wordStyleOf(paragraph->role), wordText(paragraph->text));
    } else if (const auto* table = std::get_if<ReportTable>(&block)) {
      body += wordTable(*table);
    } else {
      const std::string id = fmt::format("figure{}", ++pictures);
      body += wordPicture(std::get<Illustration>(block), pictures);
      links += relationship(id, "image", "media/" + id + ".png");
      parts.push_back({"word/media/" + id + ".png", png(std::get<Illustration>(block))});
    }
  }
  parts.push_back({"word/document.xml", wordDocument(body)});
  parts.push_back({"word/_rels/document.xml.rels", relationships(links)});
  return zipBytes(parts);
}

}  // namespace kinscope
