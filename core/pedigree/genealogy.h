#pragma once

#include <optional>
#include <vector>

#include "core/base/progress.h"
#include "core/pedigree/births.h"

namespace kinscope::pedigree {

// Who descends from whom, and who is married to whom. Nobody is their own ancestor, every father is
// male and every mother female.
struct Genealogy {
  std::vector<Sex> sex;
  BySex<std::vector<Person>> parent;         // the father and the mother of each person, or kNobody
  std::vector<BySex<Person>> couples;        // besides those who share a child; repeats do no harm
  BySex<bool> recordsParent = {true, true};  // siblings need share only those who are recorded
  Births births;
  // By person, or empty if nobody is. The parents of an adoptee are the adoptive ones.
  std::vector<bool> adopted;

  std::size_t size() const { return sex.size(); }
};

struct GenealogyColumns {
  std::optional<Column> id;  // needed if any column refers to it
  BySex<std::optional<Column>> parent;
  Column sex;
  std::optional<Column> spouse;
  BySex<std::string> sexValues;  // empty to work them out
  std::optional<TwinColumns> twins;
  std::optional<Column> adopted;
};

// What was amiss in a file, by row, and how it was dealt with.
struct Flaws {
  std::vector<Row> withoutId;         // they can be children, but not parents
  std::vector<Row> unknownSex;        // they fit only the steps that name no sex
  std::vector<Row> sexFromChildren;   // it was unknown, but they are a father or a mother
  std::vector<Row> parentWithoutRow;  // that parent still links relatives
  // That parent is taken as unknown: one of the wrong sex, or an id that has no row and stands for
  // both fathers and mothers, as a code such as 999 does.
  BySex<std::vector<Row>> wrongSexParent;
  std::vector<Row> codeAsParent;
  std::vector<Row> ignoredSpouse;  // one with no row, or not of the opposite sex
  // 0 is an unknown parent, unless a row has that id and 0 is not given for both parents.
  bool zeroIsPerson = false;
  std::size_t negativeIds = 0;       // of relatives, such as -1: taken as unknown
  std::vector<std::string> padding;  // warnings on ids that differ only by leading zeros
  TwinFlaws twins;
};

struct GenealogyReading {
  Genealogy genealogy;  // the rows, and then the parents who have none
  std::array<std::vector<std::string>, 3> sexValues;
  Flaws flaws;
  TwinTally twins;
};

// Throws an Error that names the rows if an id is repeated or someone is their own ancestor.
GenealogyReading readGenealogy(const GenealogyColumns& columns, Progress& progress);

}  // namespace kinscope::pedigree
