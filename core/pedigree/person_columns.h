#pragma once

#include <span>
#include <string>

#include "core/pedigree/sexes.h"

// People and their sexes as the columns of a table.
namespace kinscope::pedigree {

// Ids count from 1, and kNobody is missing.
Column idColumn(std::string name, std::span<const Person> people);
// M, F or missing.
Column sexColumn(std::string name, std::span<const Sex> sexes);

}  // namespace kinscope::pedigree
