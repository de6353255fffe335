#pragma once

#include <string_view>
#include <vector>

#include "core/base/progress.h"
#include "core/io/remarks.h"

// The people and families of a GEDCOM file, as its lines state them. Ids are without their @ signs.
namespace kinscope::gedcom {

// How a child belongs to a parent. Other is a step, foster or merely supposed parent.
enum class Tie { Birth, Adoption, Other };

// A child's place in a family, which either record may state.
struct Link {
  std::string_view child, family;
  Tie father = Tie::Birth, mother = Tie::Birth;
};

struct Person {
  std::string_view id, sex, name, givenName, surname, title, occupation, birthPlace;
  std::string_view birth, baptism, death, burial;  // dates
  bool adopted = false;
};

struct Family {
  std::string_view id, husband, wife;
};

struct Records {
  std::vector<Person> people;
  std::vector<Family> families;
  std::vector<Link> links;
};

// The text must outlive the records. Of several names, births or occupations, the first counts.
Records parseRecords(std::string_view text, Remarks& remarks, Progress& progress);

}  // namespace kinscope::gedcom
