#pragma once

#include <optional>
#include <string_view>

#include "core/io/csv_shape.h"
#include "core/io/remarks.h"

namespace kinscope {

struct CsvFooter {
  std::size_t begin = 0;  // the end of the text if there is none
  std::size_t lines = 0;  // that are not empty
};

// The lines below the table: as many as were chosen, or else the comments and notes on sources.
CsvFooter findFooter(std::string_view text, const CsvSample& sample,
                     std::optional<std::size_t> chosenLines, Remarks& remarks);

}  // namespace kinscope
