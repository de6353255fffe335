#pragma once

#include <vector>

#include "core/disclosure/gate.h"
#include "core/study/runs.h"

namespace kinscope {

// The runs as they may leave, so that whatever is made of them may too. A group of too few people
// is gone, label and all. Since the groups add up to a known number of rows, others then keep their
// estimates but not their counts. `groups` has each run's rows.
Runs censoredRuns(const Runs& runs, const std::vector<const Subgroup*>& groups, const Gate& gate,
                  Review& review);

// Says in the report of censored runs whether any group is gone.
void noteCensoredRuns(Report& report, const Review& review, const DisclosureRules& rules);

}  // namespace kinscope
