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
};

// In the order of Step's alternatives.
inline constexpr std::array<StepWords, std::variant_size_v<Step>> kWordsForSteps{{
    {"Compute", "&Compute a column", "Ctrl+G", "A new column from a formula."},
    {"Filter", "&Filter the rows", "Ctrl+L", "Later steps and all analyses see only these rows."},
    {"Merge", "&Merge with another data set", "", "Adds its columns, matched on a key."},
    {"Append", "&Append another data set", "", "Adds its rows below these."},
    {"Look up", "Look up &relatives", "",
     "Follows an id to another row of this data set. Do it before any filter drops the relatives."},
}};

inline const StepWords& wordsFor(const Step& step) { return kWordsForSteps[step.index()]; }

}  // namespace kinscope::ui
