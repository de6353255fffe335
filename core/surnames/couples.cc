#include "core/surnames/couples.h"

#include <algorithm>

#include "core/data/categories.h"

namespace kinscope::surnames {

using kinship::kEitherSex;
using kinship::kFemale;
using kinship::kMale;

Couples couplesByPartner(const Column& id, const Column& partner, std::span<const kinship::Sex> sex,
                         Progress& progress) {
  const std::size_t rows = id.size();
  std::vector<Person> named =
      std::move(pedigree::resolveIds(id, {&partner, 1}, progress).columns.front());
  Couples couples{.partner = std::vector<Person>(rows, kNobody)};
  const auto fits = [&](Row row) {
    return named[row] < rows && sex[row] != kEitherSex && sex[named[row]] == opposite(sex[row]);
  };
  std::vector<std::uint32_t> claims(rows);
  for (Row row = 0; row < rows; ++row) {
    const bool mutual = named[row] < rows && named[row] != row && named[named[row]] == row;
    if (!mutual && pedigree::isZeroId(partner, row)) named[row] = kNobody;
    if (fits(row)) ++claims[named[row]];
  }
  for (Row row = 0; row < rows; ++row) {
    const Person other = named[row];
    if (other == kNobody) continue;
    if (fits(row) && (named[other] == row ||
                      (named[other] == kNobody && claims[other] == 1 && claims[row] == 0))) {
      couples.partner[row] = other;
      couples.partner[other] = row;
    } else {
      couples.unclear.push_back(row);
    }
  }
  return couples;
}

Couples couplesByHousehold(const Column& household, std::span<const kinship::Sex> sex,
                           std::span<const double> birthYear, double bornBefore) {
  Couples couples{.partner = std::vector<Person>(household.size(), kNobody)};
  const GroupedRows households(groupsOf(household));
  kinship::BySex<std::vector<Row>> elders;
  for (std::size_t i = 0; i < households.count(); ++i) {
    for (std::vector<Row>& rows : elders) rows.clear();
    for (const Row row : households[i]) {
      if (birthYear[row] < bornBefore && sex[row] != kEitherSex) elders[sex[row]].push_back(row);
    }
    if (elders[kMale].size() == 1 && elders[kFemale].size() == 1) {
      couples.partner[elders[kMale].front()] = elders[kFemale].front();
      couples.partner[elders[kFemale].front()] = elders[kMale].front();
    } else if (!elders[kMale].empty() && !elders[kFemale].empty()) {
      for (const std::vector<Row>& rows : elders) {
        couples.unclear.insert(couples.unclear.end(), rows.begin(), rows.end());
      }
    }
  }
  std::sort(couples.unclear.begin(), couples.unclear.end());
  return couples;
}

}  // namespace kinscope::surnames
