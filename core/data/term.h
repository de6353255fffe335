#pragma once

#include <string_view>

#include "core/data/table.h"

namespace kinscope {

// A column in the role of a regressor or instrument: one number, or a set of dummies.
struct Term {
  Column column;
  bool categorical = false;
};

// Text is categorical, and so is a numeric column written as "i.name".
Term findTerm(const Table& table, std::string_view spelling);

}  // namespace kinscope
