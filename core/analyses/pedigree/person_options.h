#pragma once

#include <optional>

#include "core/kinship/parameters.h"
#include "core/options/data_options.h"
#include "core/options/scalar_options.h"
#include "core/pedigree/sexes.h"

// What the analyses of files with one row per person have in common.
namespace kinscope::pedigree {

// A column of any type, with its likely names.
Role labelRole(std::vector<std::string> guesses, Condition needed = {});
Role sexRole();
Role birthYearRole(Condition needed = {});
Role outcomeRole();

// "male" and "female": the values of the sex column, where they cannot be worked out.
class SexValueOptions {
 public:
  explicit SexValueOptions(OptionSet& owner);
  BySex<std::string> read(const Inputs& inputs) const { return {inputs[male], inputs[female]}; }

  TextOption male, female;
};

// "In “sex”, “M” is read as male and “F” as female."
std::string sexCodingNote(const Column& sex, const std::array<std::vector<std::string>, 3>& values);

// Throws an Error if a window of birth years ends before it starts.
void requireYearsInOrder(double from, double to);

// The model that `outcome` follows, if it is that of a simulated population.
std::optional<kinship::Calibration> trueModelOf(const Table& table, const Column& outcome);

}  // namespace kinscope::pedigree
