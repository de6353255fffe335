#pragma once

#include <string>

#include "core/data/column.h"

namespace kinscope::surnames {

// Which differences between two spellings of a surname play no part. Each rule includes the one
// before it. All ignore whether an accent is stored with its letter or after it.
enum class Ignore {
  Case,         // letter case, and spaces at either end
  Punctuation,  // also spaces, hyphens, apostrophes and full stops anywhere
  Accents,      // also accents; but ñ is a letter of its own
  Tilde,        // and ñ is n
};

// The form in which surnames are compared. Empty if nothing is left.
std::string comparableSurname(const std::string& surname, Ignore ignore);

// A text column of those forms. Numbers, such as pseudonymous codes, are taken as they are written.
Column comparableSurnames(const Column& surnames, Ignore ignore);

}  // namespace kinscope::surnames
