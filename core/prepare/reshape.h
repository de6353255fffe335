#pragma once

#include <string>
#include <vector>

#include "core/data/table.h"

// Between a row for each person (wide) and a row for each person and year (long). The last note of
// each result is its report.
namespace kinscope {

struct LongOptions {
  std::vector<std::string> id;
  std::vector<std::string> stubs;  // inc takes inc1985, inc1986, ...
  std::string index;               // the new column that holds 1985, 1986, ...

  bool operator==(const LongOptions&) const = default;
};

struct WideOptions {
  std::vector<std::string> id;
  std::string index;
  std::vector<std::string> columns;  // b3 gives b3_1, b3_2, ...

  bool operator==(const WideOptions&) const = default;
};

// Each row becomes one for each value of the index, and the other columns repeat. Throws an Error
// that cites two rows if an id is repeated.
Table longTable(const Table& table, const LongOptions& options);

// A row for each id, in order of first appearance. Other columns stay if they are constant within
// every id. Throws an Error that cites two rows if an id and index are repeated.
Table wideTable(const Table& table, const WideOptions& options);

struct StubColumn {
  std::string name;
  std::string suffix;  // without an _ or a . before it
};

// For each stub, those of `names` that it takes. Where some end in numbers it takes only those, so
// inc leaves income alone. A name goes to the longest stub that would take it.
std::vector<std::vector<StubColumn>> stubColumns(const std::vector<std::string>& names,
                                                 const LongOptions& options);

// The starts that two or more names share before a number, with the most shared first.
std::vector<std::string> numberedStubs(const std::vector<std::string>& names);

}  // namespace kinscope
