#pragma once

#include <string>

#include "core/disclosure/judge.h"
#include "core/disclosure/vocabulary.h"

namespace kinscope {

inline constexpr const char* kBlank = "[…]";

// Makes a note, warning or error fit to leave. No message has to mark anything, since whatever
// could come from a row is blanked unless it is known to be harmless:
//
// - A quote stays if it is in the vocabulary. A rare label goes, even without quotes.
// - A count of people, known by its noun, is rounded, or becomes "<10". If one is withheld, or a
//   part falls few short of its whole, the others of its sentence go too, but for the first of "753
//   of 800 rows".
// - Any other number stays if it is a percentage, a setting or a released number, counts things
//   that are not people, or is part of a phrase in the vocabulary.
class ProseScreen {
 public:
  // `people` are those of the report, of whom a percentage could be a few.
  ProseScreen(const DisclosureRules& rules, const Vocabulary& vocabulary, const Judge& judge,
              double people = kInfinity)
      : rules_(&rules), vocabulary_(&vocabulary), judge_(&judge), people_(people) {}

  std::string screened(const std::string& text, Finding& finding) const;

 private:
  class Reading;

  const DisclosureRules* rules_;
  const Vocabulary* vocabulary_;
  const Judge* judge_;
  double people_;
};

// With the numbers that have decimals cut to the significant digits.
std::string withRoundedNumbers(const std::string& text, const DisclosureRules& rules);

}  // namespace kinscope
