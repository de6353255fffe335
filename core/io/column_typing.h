#pragma once

#include <optional>

#include "core/io/remarks.h"

namespace kinscope {

struct TypingOptions {
  std::optional<ColumnType> type;  // detected if empty
  char decimalMark = '.';
  std::optional<DateOrder> dateOrder;
  std::optional<bool> noneIsZero;
};

// The column as numbers, dates or text. Text becomes numbers or dates if all its cells are, apart
// from missing words and a few strays: up to 2%, or a single one. Strays become missing, with a
// warning that cites their rows. Ids that a number would alter stay text.
Column typedColumn(const Column& column, const TypingOptions& options, Remarks& remarks);

// The column with its text normalised, so that values which look the same are the same.
Column tidiedText(const Column& column);

}  // namespace kinscope
