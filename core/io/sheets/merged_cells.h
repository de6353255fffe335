#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/io/remarks.h"

namespace kinscope {

// The merged ranges of a sheet. The file holds the value of each in its first cell only.
class MergedCells {
 public:
  // Takes a range such as "A2:A4".
  void add(std::string_view range);
  // The same by rows and columns, counted from 1.
  void add(std::size_t top, std::size_t left, std::size_t bottom, std::size_t right);

  // The sheet, as lines of tab-separated cells, with each value repeated down its range.
  std::string filledDown(std::string sheet, std::size_t packedSize) const;
  // On the ranges among the rows of data, which are counted from 1.
  void remark(std::size_t firstRow, std::size_t lastRow, Remarks& remarks) const;

 private:
  struct Range {
    std::string name;
    std::size_t top, left, bottom, right;
  };

  std::vector<Range> ranges_;
};

}  // namespace kinscope
