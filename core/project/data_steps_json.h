#pragma once

#include <string>

#include "core/base/tree_value.h"
#include "core/prepare/step.h"

// A preparation step as the project file holds it. `place` is as for a RecordReader.
namespace kinscope {

Step readStep(const TreeValue& json, const std::string& place);
Fields writeStep(const Step& step);

ComputedColumn readComputedColumn(const TreeValue& json, const std::string& place);
Fields writeComputedColumn(const ComputedColumn& column);

}  // namespace kinscope
