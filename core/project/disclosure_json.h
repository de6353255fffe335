#pragma once

#include <optional>

#include "core/base/tree_value.h"
#include "core/disclosure/rules.h"

// The key "disclosure" of a project file. Null stands for no rules.
namespace kinscope {

std::optional<DisclosureRules> readDisclosure(const TreeValue& json);
TreeValue writeDisclosure(const std::optional<DisclosureRules>& rules);

}  // namespace kinscope
