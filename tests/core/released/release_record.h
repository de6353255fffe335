#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "core/base/tree_value.h"

// What a release promises, in the form in which tests/released keeps it.
namespace kinscope::testing {

// The project files of a frozen release, as "examples/uncles.kinscope".
std::vector<std::string> frozenProjects(const std::filesystem::path& release);

// For each kind of analysis and simulator, each option's default and the words that it takes.
Fields optionsOnOffer();
// For each analysis of the project, its values, its tables by column, and its figures' names.
// Numbers have eight digits.
Fields resultsOfProject(const std::filesystem::path& file);

// One entry for each promise in such a record. A cell is "ID KIND/TABLE/ROW/COLUMN", where a row is
// named by its first cell if that is text, with "#2" after a name that has come before.
std::map<std::string, TreeValue> promisedOptions(const Fields& options);
std::map<std::string, TreeValue> promisedResults(const Fields& results);

}  // namespace kinscope::testing
