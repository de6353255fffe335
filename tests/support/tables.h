#pragma once

#include <string>
#include <string_view>

#include "core/io/read_table.h"

namespace kinscope::testing {

// The table in a file with these contents.
Table tableIn(std::string_view bytes, const ReadOptions& options = {});

// The table after a click on the other reading whose label starts so. Throws if there is none.
Table tableOtherwise(std::string_view bytes, std::string_view label);

// The contents of a .gz file that holds `text`.
std::string gzipped(std::string_view text);

// A column's cells in one line: 1.5 . 'text' 2001-12-31, with . for a missing value.
std::string cellsOf(const Column& column);

// "age: 30 41 | name: 'Ana' ."
std::string cellsOf(const Table& table);

// The notes, or the warnings, as one text.
std::string notesOf(const Table& table);
std::string warningsOf(const Table& table);

}  // namespace kinscope::testing

#define CHECK_CELLS(tableOrColumn, expected)                                    \
  QCOMPARE(QString::fromStdString(::kinscope::testing::cellsOf(tableOrColumn)), \
           QString::fromStdString(expected))
