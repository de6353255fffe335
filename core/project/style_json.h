#pragma once

#include "core/base/tree_value.h"
#include "core/report/figure_style.h"

// A figure's style as the project file holds it: only what differs from the default.
namespace kinscope {

FigureStyle readFigureStyle(const TreeValue& json, const std::string& place);
Fields writeFigureStyle(const FigureStyle& style);

}  // namespace kinscope
