#include "core/data/term.h"

namespace kinscope {

Term findTerm(const Table& table, std::string_view spelling) {
  const bool prefixed = spelling.starts_with("i.") && table.find(spelling) == nullptr;
  const Column& column = table.column(prefixed ? spelling.substr(2) : spelling);
  return {column, prefixed || column.isText()};
}

}  // namespace kinscope
