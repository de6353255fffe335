#include "core/pedigree/person_columns.h"

#include <algorithm>

namespace kinscope::pedigree {

Column idColumn(std::string name, std::span<const Person> people) {
  std::vector<double> ids(people.size());
  std::transform(people.begin(), people.end(), ids.begin(),
                 [](Person person) { return person == kNobody ? kMissing : person + 1.0; });
  return Column::numeric(std::move(name), std::move(ids));
}

Column sexColumn(std::string name, std::span<const Sex> sexes) {
  std::vector<Code> codes(sexes.begin(), sexes.end());
  std::replace(codes.begin(), codes.end(), Code{kEitherSex}, kMissingCode);
  return Column::text(std::move(name),
                      Categories{std::move(codes), std::vector<std::string>{"M", "F"}});
}

}  // namespace kinscope::pedigree
