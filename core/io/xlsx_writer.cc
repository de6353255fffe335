#include "core/io/xlsx_writer.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/io/encoding.h"
#include "core/io/sheets/workbook.h"
#include "core/io/zip_writer.h"

namespace kinscope {
namespace {

constexpr std::string_view kSchemas = "http://schemas.openxmlformats.org";

constexpr double kSerialOf1970 = 25'569;

// The positions in styles.xml.
enum CellStyle { kPlainStyle, kHeaderStyle, kDateStyle, kMomentStyle };

std::string xmlFile(std::string_view root, std::string_view schema, std::string_view body) {
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)"
                     "\n"
                     R"(<{0} xmlns="{1}/{2}">{3}</{0}>)",
                     root, kSchemas, schema, body);
}

std::string sheetFile(std::string_view root, std::string_view body) {
  return xmlFile(root, "spreadsheetml/2006/main", body);
}

std::string cellXmlText(std::string_view text) {
  std::string escaped;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    const std::string_view rest = text.substr(at);
    const bool control =
        static_cast<unsigned char>(letter) < 0x20 && letter != '\n' && letter != '\t';
    if (control || (rest.starts_with("_x") && rest.size() > 6 && rest[6] == '_')) {
      escaped += fmt::format("_x{:04X}_", static_cast<int>(letter));
    } else if (letter == '&' || letter == '<' || letter == '>' || letter == '"') {
      escaped += fmt::format("&#{};", static_cast<int>(letter));
    } else if (rest.starts_with("\xEF\xBF\xBE") || rest.starts_with("\xEF\xBF\xBF")) {
      at += 2;  // not characters, and not allowed in XML
    } else {
      escaped += letter;
    }
  }
  return escaped;
}

std::string textCell(const std::string& address, std::string_view text, CellStyle style) {
  if (characterCount(text) > 32'767) {
    throw Error("The text for cell {} is past Excel's limit of 32,767 characters. Export as CSV.",
                address);
  }
  return fmt::format(
      R"(<c r="{}" s="{}" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)", address,
      static_cast<int>(style), cellXmlText(text));
}

// Excel's calendar is sound from March 1900 on. A column with an earlier date is written as text.
Column withinExcelsCalendar(const Column& column) {
  const bool early = column.type() == ColumnType::Date &&
                     std::any_of(column.numbers().begin(), column.numbers().end(),
                                 [](double days) { return days + kSerialOf1970 < 61; });
  return early ? asTextColumn(column) : column;
}

std::string dataCell(const std::string& address, const Column& column, std::size_t row) {
  if (column.isText()) return textCell(address, column.textAt(row), kPlainStyle);
  const double value = column.numbers()[row];
  if (!std::isfinite(value)) return textCell(address, value > 0 ? "∞" : "−∞", kPlainStyle);
  if (column.type() == ColumnType::Numeric) {
    return fmt::format(R"(<c r="{}"><v>{}</v></c>)", address, exactText(value));
  }
  const double serial = value + kSerialOf1970;
  return fmt::format(R"(<c r="{}" s="{}"><v>{}</v></c>)", address,
                     static_cast<int>(value == std::floor(value) ? kDateStyle : kMomentStyle),
                     exactText(serial));
}

std::size_t widthOf(const Column& column) {
  std::size_t width = characterCount(column.name());
  for (std::size_t row = 0; row < std::min<std::size_t>(column.size(), 200); ++row) {
    const std::size_t length = characterCount(column.textAt(row));
    width = std::max(
        width, column.type() == ColumnType::Numeric ? std::min<std::size_t>(length, 12) : length);
  }
  return std::clamp<std::size_t>(width + 2, 9, 60);
}

std::string sheetXml(const Table& table, Progress& progress) {
  std::vector<Column> columns = table.columns();
  if (table.rows() >= 1'048'576 || columns.size() > 16'384) {
    throw Error(
        "The table is past Excel's limit of 1,048,575 rows and 16,384 columns. Export it as "
        "CSV or as a Stata file.");
  }
  std::vector<std::string> letters;
  std::string widths;
  std::string header;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    columns[j] = withinExcelsCalendar(columns[j]);
    letters.push_back(columnLetters(j));
    widths += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", j + 1,
                          widthOf(columns[j]));
    header += textCell(letters[j] + "1", columns[j].name(), kHeaderStyle);
  }
  std::string xml = fmt::format(
      R"(<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" )"
      R"(activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>{}<sheetData><row r="1">{}</row>)",
      widths.empty() ? "" : "<cols>" + widths + "</cols>", header);
  progress.begin("Writing", table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string number = std::to_string(row + 2);
    xml += fmt::format(R"(<row r="{}">)", number);
    for (std::size_t j = 0; j < columns.size(); ++j) {
      if (!columns[j].missingAt(row)) xml += dataCell(letters[j] + number, columns[j], row);
    }
    xml += "</row>";
    progress.advance();
  }
  return sheetFile("worksheet", xml += "</sheetData>");
}

std::string sheetName(std::string name, std::vector<std::string>& taken) {
  for (char& letter : name) {
    const bool banned = std::string_view("[]:*?/\\'").find(letter) != std::string_view::npos;
    if (banned || static_cast<unsigned char>(letter) < 0x20) letter = ' ';
  }
  name = trimmed(name).empty() ? "Sheet" : trimmed(name);
  for (int copy = 1;; ++copy) {
    const std::string suffix = copy == 1 ? "" : fmt::format(" {}", copy);
    std::string unique = std::string(firstCharacters(name, 31 - suffix.size())) + suffix;
    if (std::find(taken.begin(), taken.end(), asciiLower(unique)) != taken.end()) continue;
    taken.push_back(asciiLower(unique));
    return unique;
  }
}

std::string relationXml(std::string_view id, std::string_view type, std::string_view target) {
  return fmt::format(
      R"(<Relationship Id="{}" Type="{}/officeDocument/2006/relationships/{}" Target="{}"/>)", id,
      kSchemas, type, target);
}

std::string contentTypeXml(std::string_view part, std::string_view type) {
  return fmt::format(R"(<Override PartName="/xl/{}" ContentType="application/)"
                     R"(vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
                     part, type);
}

constexpr std::string_view kStyles =
    R"(<numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd"/>)"
    R"(<numFmt numFmtId="165" formatCode="yyyy\-mm\-dd\ hh:mm:ss"/></numFmts>)"
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
    R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
    R"(<fill><patternFill patternType="gray125"/></fill></fills>)"
    R"(<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>)"
    R"(<cellXfs count="4"><xf numFmtId="0"/><xf numFmtId="0" fontId="1" applyFont="1"/>)"
    R"(<xf numFmtId="164" applyNumberFormat="1"/><xf numFmtId="165" applyNumberFormat="1"/>)"
    R"(</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/>)"
    R"(</cellStyles>)";

}  // namespace

std::string xlsxBytes(const std::vector<Worksheet>& sheets, Progress& progress) {
  if (sheets.empty()) throw Error("There is no table to export.");
  std::vector<ZipEntry> entries(1);  // the content types come first
  std::string types =
      R"(<Default Extension="rels" )"
      R"(ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)" +
      contentTypeXml("workbook.xml", "sheet.main") + contentTypeXml("styles.xml", "styles");
  std::string relations = relationXml("styles", "styles", "styles.xml");
  std::string list;
  std::vector<std::string> names;
  for (std::size_t i = 1; i <= sheets.size(); ++i) {
    const std::string part = fmt::format("worksheets/sheet{}.xml", i);
    entries.push_back({"xl/" + part, sheetXml(sheets[i - 1].table, progress)});
    types += contentTypeXml(part, "worksheet");
    relations += relationXml(fmt::format("rId{}", i), "worksheet", part);
    list += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)",
                        cellXmlText(sheetName(sheets[i - 1].name, names)), i);
  }
  const auto relationsFile = [](std::string_view body) {
    return xmlFile("Relationships", "package/2006/relationships", body);
  };
  entries[0] = {"[Content_Types].xml", xmlFile("Types", "package/2006/content-types", types)};
  entries.push_back(
      {"_rels/.rels", relationsFile(relationXml("rId1", "officeDocument", "xl/workbook.xml"))});
  entries.push_back({"xl/_rels/workbook.xml.rels", relationsFile(relations)});
  entries.push_back({"xl/styles.xml", sheetFile("styleSheet", kStyles)});
  entries.push_back(
      {"xl/workbook.xml",
       sheetFile(
           "workbook",
           fmt::format(R"(<bookViews><workbookView/></bookViews>)"
                       R"(<sheets xmlns:r="{}/officeDocument/2006/relationships">{}</sheets>)",
                       kSchemas, list))});
  return zipBytes(entries);
}

}  // namespace kinscope
