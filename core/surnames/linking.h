#pragma once

#include <vector>

#include "core/base/progress.h"
#include "core/surnames/couples.h"
#include "core/surnames/spelling.h"

// Parents and siblings from two surnames, where a child takes the first surname of its father and
// then that of its mother (Collado and Ortuño-Ortín 2016, section 3.1).
namespace kinscope::surnames {

struct Census {
  Column firstSurname, secondSurname;
  std::vector<kinship::Sex> sex;
  Numbers birthYear;
  std::vector<Person> partner;
};

struct LinkOptions {
  // The younger generation. Those born before it are the older.
  double bornFrom = 1956, bornTo = 1976;
  double leastAgeGap = 16;
  Ignore ignore = Ignore::Accents;
};

enum class Match : std::uint8_t {
  Found,           // one older couple has the child's surnames, and both are old enough
  SeveralCouples,  // have them
  NoCouple,
  TooYoung,  // the one couple that has them
  NoSurname,
  Older,    // not of the younger generation
  Outside,  // of neither
};

struct Links {
  std::vector<Match> match;                    // by row
  kinship::BySex<std::vector<Person>> parent;  // by row, where one is found
  // Two people of the older generation who alone share both surnames, and are not a couple.
  std::vector<std::array<Row, 2>> olderSiblings;
  std::size_t olderCouples = 0;
};

Links linkCensus(const Census& census, const LinkOptions& options, Progress& progress);

// Puts those of the younger generation who are not among the ascending `rows` outside it, unlinked.
void restrictYounger(Links& links, std::span<const Row> rows);

// How the links compare with known parents. A link is checked where those are known.
struct LinkAccuracy {
  struct Tally {
    std::size_t checked = 0, wrong = 0;
    double errorRate() const {
      return checked == 0 ? kMissing : static_cast<double>(wrong) / static_cast<double>(checked);
    }
  };
  Tally parents, olderSiblings;
  // Of the younger generation, those whose true parents are a couple in the census.
  std::size_t findable = 0;
};

// The true parents of each row are numbered as by resolveIds().
LinkAccuracy accuracyOf(const Links& links, const Census& census,
                        const kinship::BySex<std::vector<Person>>& trueParent);

}  // namespace kinscope::surnames
