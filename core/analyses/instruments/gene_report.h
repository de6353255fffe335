#pragma once

#include "core/report/report.h"
#include "core/uncles/gene_simulation.h"

namespace kinscope {

// A column of the table, with the repetitions in which the trait varied.
struct GeneCase {
  GeneAction dominance, epistasis;
  std::vector<UncleSlopes> repetitions;
};

Cell actionCell(GeneAction action);

// The simulated columns beside the published ones.
Report geneReport(const std::vector<GeneCase>& cases, const GeneSimulation& simulation);

}  // namespace kinscope
