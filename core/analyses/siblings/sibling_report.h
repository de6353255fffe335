#pragma once

#include "core/report/report.h"
#include "core/siblings/sibling_correlation.h"

namespace kinscope::siblings {

Report reportOf(const Problem& problem, const Result& result);

}  // namespace kinscope::siblings
