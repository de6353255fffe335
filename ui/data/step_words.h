#pragma once

#include <array>

#include "core/prepare/step.h"

namespace kinscope::ui {

// What the window calls a kind of step.
struct StepWords {
  const char* verb;
  const char* menuItem;
  const char* shortcut;
  const char* help;
  const char* group = "";  // the button whose menu has it; empty if it has its own
};

// In the order of Step's alternatives.
inline constexpr std::array<StepWords, std::variant_size_v<Step>> kWordsForSteps{{
    {"Compute", "&Compute a column", "Ctrl+G", "A new column from a formula."},
    {"Filter", "&Filter the rows", "Ctrl+L", "Later steps and all analyses see only these rows."},
    {"Merge", "&Merge with another data set", "", "Adds its columns, matched on a key."},
    {"Append", "&Append another data set", "", "Adds its rows below these."},
    {"Look up", "Look up &relatives", "",
     "Follows an id to another row of this data set. Do it before any filter drops the relatives."},
    {"Collapse", "Collapse to &groups", "",
     "One row for each group, with its means, counts and the like.", "Reshape"},
    {"Long", "Reshape to lo&ng", "",
     "Columns such as inc1985 and inc1986 become a row for each year.", "Reshape"},
    {"Wide", "Reshape to &wide", "", "A person's rows become one, with a column for each year.",
     "Reshape"},
    {"Recode", "Recode from a ta&ble", "",
     "Replaces codes, such as occupations, by those that another data set lists.", "More"},
    {"Sort", "Sort t&he rows", "", "Ties keep their order, and missing values come last.", "More"},
    {"Drop", "&Drop columns", "", "Later steps and all analyses do without them.", "More"},
    {"Variable", "Edit a variable", "", "Later steps and all analyses follow, also to a new name."},
}};

inline const StepWords& wordsFor(const Step& step) { return kWordsForSteps[step.index()]; }

}  // namespace kinscope::ui
