#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/kinship/equations.h"
#include "core/kinship/pool.h"

// What any of the models predicts.
namespace kinscope::kinship {

// Whether the model predicts that kinship. The male line reads an open sex as male.
bool covers(Model model, const Path& path);
bool covers(Model model, const Pool& pool);
// Throws an Error that says which model to use instead.
void requireCovered(Model model, const Path& path);

// Throws an Error if the model does not cover a path.
PathEngine engineFor(Model model, const std::vector<Path>& paths);

// With the steps of those links.
Implications implicationsOf(const Coefficients& coefficients, std::span<const Link> links = {});

// Throws an Error if a path needs a parameter that the calibration lacks.
std::vector<double> predict(const Calibration& calibration, const std::vector<Path>& paths);
std::vector<double> predictPooled(const Calibration& calibration, const std::vector<Pool>& pools);

// A man's correlation with his father, his father's father, and so on.
std::vector<double> ancestorCorrelations(const Calibration& calibration, std::size_t generations);

// A clause that names the parameters at fault, or nothing if such a population can exist.
std::optional<std::string> whyInfeasible(const Calibration& calibration);

// The constraints that hold with nothing to spare, each once.
std::vector<Constraint> bindingConstraints(const Calibration& calibration);

}  // namespace kinscope::kinship
