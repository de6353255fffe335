#pragma once

#include "core/base/tree_value.h"
#include "core/project/lesson.h"

// A lesson's step as the project file holds it.
namespace kinscope {

LessonStep readLessonStep(const TreeValue& json, const std::string& place);
Fields writeLessonStep(const LessonStep& step);

}  // namespace kinscope
