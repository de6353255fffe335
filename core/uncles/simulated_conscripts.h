#pragma once

#include <cstdint>

#include "core/base/progress.h"
#include "core/data/table.h"

namespace kinscope {

// A register of draft tests, with the gaps that real ones have. Each of ten abilities passes from
// both parents to their sons as in FamiliesModel, and is measured with a reliability of its own.
// Abler men are likelier to have a record, some families have no uncle, a sample of boys was also
// tested at 13, and a few sons are adopted and inherit nothing.
struct ConscriptsModel {
  std::size_t families = 10000;
  double fatherEffect = 0.32;
  double motherEffect = 0.36;
  std::uint64_t seed = 1;
};

enum class ConscriptsTable {
  Sons,      // a row per son, with the two overall abilities and his relatives' backgrounds
  Measures,  // a row per ability of each own son who was tested, as were his father and uncle
  Siblings,  // a row per parent who was tested at 13, with a brother's draft test
};

// The three tables of one seed are of the same families.
Table simulateConscripts(const ConscriptsModel& model, ConscriptsTable table, Progress& progress);

}  // namespace kinscope
