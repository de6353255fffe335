#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/pedigree/sexes.h"

// Who was born together with whom, and who was adopted.
namespace kinscope::pedigree {

enum class Zygosity : std::uint8_t { NoTwin, Identical, Fraternal, Unknown };

// By person, or empty if no twins are recorded. Those of one birth have the same parents.
struct Births {
  std::vector<Person> first;       // of that birth: the person, if born alone
  std::vector<Zygosity> zygosity;  // NoTwin unless the birth has exactly two people

  Person firstOf(Person person) const { return first.empty() ? person : first[person]; }
  Zygosity zygosityOf(Person person) const {
    return first.empty() ? Zygosity::NoTwin : zygosity[person];
  }
  // Adds people who were born alone, up to that number.
  void extendTo(std::size_t people);
};

struct TwinColumns {
  Column pair;
  std::optional<Column> zygosity;
  std::string identical, fraternal;  // values of `zygosity` besides the usual words, with commas
};

// What was amiss with the twins of a file, by row.
struct TwinFlaws {
  std::vector<Row> crowded;        // over two share an id: no twins, nor plain siblings
  std::vector<Row> otherParents;   // not taken as twins
  std::vector<Row> twoSexes;       // recorded as identical: taken as fraternal
  std::vector<Row> unknownCode;    // taken as an empty cell
  std::vector<Row> twoZygosities;  // taken as unknown
  std::vector<Row> withoutPair;    // they have a zygosity, but are not taken as twins
};

// The pairs of twins in a file.
struct TwinTally {
  std::size_t identical = 0, fraternalOfOneSex = 0, twoSexes = 0, unknown = 0;
  std::size_t alone = 0;  // people whose twin has no row

  enum class Basis { KnownPairs, Weinberg, Nothing };
  struct Share {
    double value;
    Basis basis;
  };
  // Of the pairs of unknown zygosity, those that are identical: as many as among the known pairs of
  // one sex, if both kinds occur. Else by Weinberg's rule, that fraternal pairs are as often of one
  // sex as of two, if there are any of two. Else a half.
  Share identicalAmongUnknown() const;
};

struct TwinReading {
  Births births;
  TwinTally tally;
  TwinFlaws flaws;
};

// `parents` and `sexes` are by person, the rows first. A twin whose parent is unknown gets that of
// the other twin. Throws an Error if no value of the zygosity can be read.
TwinReading readTwins(const TwinColumns& columns, std::span<const Sex> sexes,
                      BySex<std::vector<Person>>& parents);

// By row; an empty cell is false. Throws an Error with the rows that hold neither true nor false.
std::vector<bool> readAdopted(const Column& column);

}  // namespace kinscope::pedigree
