#pragma once

#include <string>

#include "core/data/column.h"

// A column that refers to the ids of another, as the fathers' ids do to the persons' own.
namespace kinscope {

// The references with codes such as -1 or -9 made missing. They are not codes if some id is
// negative, or if there are so many that they must stand for persons.
struct KnownReferences {
  Column column;
  std::size_t unknownRows = 0;
};
KnownReferences withoutNegativeCodes(const Column& references, const Column& ids);

// The references, where one that matches no id is respelled as the only id that differs from it by
// leading zeros alone.
struct RespelledReferences {
  Column column;
  std::string example;  // "“7” and “007”"; empty if none was respelled

  // Says that they were taken as the same.
  std::string warning(const Column& ids) const;
};
RespelledReferences paddedLike(const Column& references, const Column& ids);

// "7" for "007", and "0" for "000".
std::string_view withoutLeadingZeros(std::string_view id);

}  // namespace kinscope
