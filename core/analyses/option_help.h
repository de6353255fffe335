#pragma once

#include "core/options/option.h"
#include "core/report/report_table.h"

namespace kinscope {

// One row per option (name, label, takes, default, help), with a record's as "traits.father".
ReportTable optionsTable(const OptionSet& options);

}  // namespace kinscope
