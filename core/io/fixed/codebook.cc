#include "core/io/fixed/codebook.h"

#include <utility>

#include "core/base/text.h"

namespace kinscope {

const Codebook::Variable* Codebook::find(std::string_view name) const {
  for (const Variable& variable : variables) {
    if (variable.field.name == name) return &variable;
  }
  const std::string lower = asciiLower(name);
  for (const Variable& variable : variables) {
    const std::string& own = variable.field.name;
    if (own.size() == lower.size() && asciiLower(own) == lower) return &variable;
  }
  return nullptr;
}

Codebook::Variable* Codebook::find(std::string_view name) {
  return const_cast<Variable*>(std::as_const(*this).find(name));
}

}  // namespace kinscope
