#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "core/project/project_results.h"

// All that the core can write of a project's results, to be searched for what must not leave.
namespace kinscope::testing {

// By a name for each. An archive stands as the files in it.
std::map<std::string, std::string> everyOutput(const ProjectResults& results);

// "NAME has SECRET" for the first of them that is found; empty if none is.
std::string firstLeak(const std::map<std::string, std::string>& outputs,
                      const std::vector<std::string>& secrets);

// The few lowest and highest values of each column whose values have many digits.
std::set<double> extremesOf(const Table& table, std::size_t few);
// Names the first value, cell, coefficient, mark or axis end that is one of them.
std::string firstExtreme(const Report& report, const std::set<double>& extremes);

// Names the first output that was withheld for want of a declaration.
std::string firstUndeclared(const Review& review);

}  // namespace kinscope::testing
