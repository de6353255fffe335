#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace kinscope {

// What the cells of delimited text say about its decimal mark. Cells are weighed column by column,
// so that neither a remark, nor a list of ticked answers, nor one slip decides for the whole file.
class DecimalEvidence {
 public:
  struct Verdict {
    char mark = '.';
    bool settled = false;     // more rows could add only stray cells
    std::string doubtful;     // a cell that may well be another number, such as 1,234
    bool mayBeLists = false;  // the commas, that is
  };

  DecimalEvidence() = default;
  explicit DecimalEvidence(std::size_t columns) : columns_(columns) {}

  void add(std::size_t column, std::string_view cell);
  void add(const DecimalEvidence& more);
  Verdict weigh(char separator, const std::vector<std::string>& names) const;

 private:
  struct ForMark {
    std::size_t firm = 0;    // numbers with this mark only, such as 0.435
    std::size_t either = 0;  // numbers in which it may also part thousands, such as 1.234
    std::string example;     // of those

    void add(const ForMark& more);
  };
  struct Tally {
    std::size_t words = 0;
    std::size_t numbers = 0;
    ForMark point, comma;
    std::size_t lists = 0;      // of the firm commas, those that may list two answers, such as 2,3
    std::size_t grouped = 0;    // and those with points as well, such as 1.234,5
    std::size_t longLists = 0;  // words such as 1,2,4
  };

  std::vector<Tally> columns_;
};

}  // namespace kinscope
