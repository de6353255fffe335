#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "core/data/table.h"
#include "core/io/read_options.h"

namespace kinscope {

// Another plausible way to read a file, which the import preview offers at one click.
struct OtherReading {
  std::string label;  // "Use the decimal comma"
  std::function<void(ReadOptions&)> choose;

  template <typename Field, typename Value>
  static OtherReading setting(std::string label, Field ReadOptions::*field, Value value) {
    return {std::move(label), [=](ReadOptions& options) { options.*field = value; }};
  }
  static OtherReading withDecimalMark(char mark);
  static OtherReading withType(const std::string& column, ColumnType type);
};

// For each warning that concerns only some columns, their names.
using WarnedColumns = std::map<std::string, std::set<std::string>>;

// What a reader skipped or guessed. A guess that could change rows or numbers is a warning.
struct Remarks {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  std::vector<OtherReading> others;
  WarnedColumns columns;

  void doubt(std::string warning, OtherReading other);
  void add(const Remarks& more);
  // Puts these remarks before those that the table has.
  void prependTo(Table& table) const;
};

// The other readings of the file that a table came from.
std::vector<OtherReading> otherReadingsOf(const Table& table);
WarnedColumns columnsOfWarnings(const Table& table);

}  // namespace kinscope
