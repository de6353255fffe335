#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "core/data/table.h"

// Ordinary analyses of well-behaved data, on which every_analysis_test.cc tries the shared layer.
// Each kind that reads rows needs at least one. A file of this folder lists those of its area.
namespace kinscope::testing {

struct Specimen {
  std::string kind;
  std::string options;  // JSON
  // Of a few hundred independent rows or more. The test adds columns whose names start with "t_".
  std::function<std::map<std::string, Table>()> data;
  // Rows outside a subgroup still link its relatives, so splitting is not filtering.
  bool linksRows = false;
  // Tables that count a file's rows, and so may differ from those of the repeated rows.
  std::vector<std::string> tablesOfRows;
  // A numeric column of groups that are drawn whole, if rows are not. The first is 0.
  std::string groups;
};

using SpecimenList = std::vector<Specimen> (*)();
bool registerSpecimens(SpecimenList list);
std::vector<Specimen> allSpecimens();

}  // namespace kinscope::testing

#define KINSCOPE_SPECIMENS(list) \
  const bool list##Registered = ::kinscope::testing::registerSpecimens(list);
