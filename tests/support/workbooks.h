#pragma once

#include <string>

#include "core/io/zip_writer.h"

namespace kinscope::testing {

// The XML inside the root elements of a workbook with one sheet.
struct WorkbookParts {
  std::string rows;
  std::string sharedStrings;
  std::string styles;
  std::string settings;
  std::string belowRows;
};

inline std::string workbookOf(const WorkbookParts& parts) {
  const auto relation = [](const std::string& type, const std::string& target) {
    return "<Relationship Id='" + type + "' Type='r/" + type + "' Target='" + target + "'/>";
  };
  return zipBytes({{"_rels/.rels", "<r>" + relation("officeDocument", "xl/book.xml") + "</r>"},
                   {"xl/_rels/book.xml.rels", "<r>" + relation("worksheet", "/xl/sheet.xml") +
                                                  relation("sharedStrings", "../xl/./strings.xml") +
                                                  relation("styles", "styles.xml") + "</r>"},
                   {"xl/book.xml", "<workbook>" + parts.settings +
                                       "<sheet name='A' r:id='worksheet'/></workbook>"},
                   {"xl/sheet.xml", "<x:worksheet><sheetData>" + parts.rows + "</sheetData>" +
                                        parts.belowRows + "</x:worksheet>"},
                   {"xl/strings.xml", "<sst>" + parts.sharedStrings + "</sst>"},
                   {"xl/styles.xml", "<styleSheet>" + parts.styles + "</styleSheet>"}});
}

}  // namespace kinscope::testing
