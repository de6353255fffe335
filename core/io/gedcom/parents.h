#pragma once

#include "core/io/gedcom/records.h"

namespace kinscope::gedcom {

struct Couple {
  std::string_view father, mother;

  bool known() const { return !father.empty() || !mother.empty(); }
};

struct Parents {
  Couple birth;
  Couple adoptive;  // empty if only a birth parent's partner adopted the person
  bool adopted = false;

  const Couple& rearing() const { return adoptive.known() ? adoptive : birth; }
};

// For each person. Throws an Error if two records have the same id.
std::vector<Parents> parentsOf(const Records& records, Remarks& remarks);

}  // namespace kinscope::gedcom
