#include "core/surnames/linking.h"

#include <algorithm>
#include <cmath>

#include "core/prepare/append.h"

namespace kinscope::surnames {
namespace {

using kinship::kFemale;
using kinship::kMale;

// Rows by a pair of surnames.
class SurnameIndex {
 public:
  struct Entry {
    std::pair<Code, Code> surnames;
    Row row = 0;
  };

  explicit SurnameIndex(std::vector<Entry> entries) : entries_(std::move(entries)) {
    std::erase_if(entries_, [](const Entry& entry) {
      return entry.surnames.first == kMissingCode || entry.surnames.second == kMissingCode;
    });
    std::sort(entries_.begin(), entries_.end(), before);
  }

  std::span<const Entry> operator[](std::pair<Code, Code> surnames) const {
    const auto found = std::equal_range(entries_.begin(), entries_.end(), Entry{surnames}, before);
    return {found.first, found.second};
  }

 private:
  static bool before(const Entry& a, const Entry& b) { return a.surnames < b.surnames; }
  std::vector<Entry> entries_;
};

Match matchAmong(std::span<const SurnameIndex::Entry> husbands, Row child, const Census& census,
                 double leastAgeGap) {
  if (husbands.size() != 1) return husbands.empty() ? Match::NoCouple : Match::SeveralCouples;
  const Row husband = husbands.front().row;
  const double youngest =
      std::max(census.birthYear[husband], census.birthYear[census.partner[husband]]);
  return census.birthYear[child] - youngest >= leastAgeGap ? Match::Found : Match::TooYoung;
}

}  // namespace

Links linkCensus(const Census& census, const LinkOptions& options, Progress& progress) {
  const std::size_t rows = census.sex.size();
  progress.begin("Linking surnames", rows);
  // Stacked, so that a surname has one code in both columns.
  const Column both = stacked(comparableSurnames(census.firstSurname, options.ignore),
                              comparableSurnames(census.secondSurname, options.ignore));
  const SharedArray<Code>& codes = both.texts().codes;
  const auto surnamesOf = [&](Row row) { return std::pair(codes[row], codes[rows + row]); };
  const auto isOlder = [&](Person row) {
    return row != kNobody && census.birthYear[row] < options.bornFrom;
  };

  std::vector<SurnameIndex::Entry> elders, husbands;
  for (Row row = 0; row < rows; ++row) {
    if (!isOlder(row)) continue;
    elders.push_back({surnamesOf(row), row});
    if (census.sex[row] == kMale && isOlder(census.partner[row])) {
      husbands.push_back({{codes[row], codes[census.partner[row]]}, row});
    }
  }
  Links links{.match = std::vector(rows, Match::Outside),
              .parent = {std::vector(rows, kNobody), std::vector(rows, kNobody)},
              .olderCouples = husbands.size()};
  const SurnameIndex couples(std::move(husbands)), namesakes(std::move(elders));

  for (Row row = 0; row < rows; ++row) {
    progress.advance();
    Match& match = links.match[row];
    if (isOlder(row)) {
      match = Match::Older;
      const auto same = namesakes[surnamesOf(row)];
      if (same.size() != 2) continue;
      const Row other = same[0].row == row ? same[1].row : same[0].row;
      if (row < other && census.partner[row] != other) links.olderSiblings.push_back({row, other});
    } else if (std::floor(census.birthYear[row]) <= options.bornTo) {
      const auto found = couples[surnamesOf(row)];
      const bool named = codes[row] != kMissingCode && codes[rows + row] != kMissingCode;
      match = named ? matchAmong(found, row, census, options.leastAgeGap) : Match::NoSurname;
      if (match != Match::Found) continue;
      links.parent[kMale][row] = found.front().row;
      links.parent[kFemale][row] = census.partner[found.front().row];
    }
  }
  return links;
}

void restrictYounger(Links& links, std::span<const Row> rows) {
  for (Row row = 0; row < links.match.size(); ++row) {
    if (links.match[row] == Match::Older || std::binary_search(rows.begin(), rows.end(), row))
      continue;
    links.match[row] = Match::Outside;
    for (std::vector<Person>& parents : links.parent) parents[row] = pedigree::kNobody;
  }
}

LinkAccuracy accuracyOf(const Links& links, const Census& census,
                        const kinship::BySex<std::vector<Person>>& trueParent) {
  const auto truthOf = [&](Row row) {
    return std::pair(trueParent[kMale][row], trueParent[kFemale][row]);
  };
  const auto known = [&](Row row) {
    return trueParent[kMale][row] != kNobody && trueParent[kFemale][row] != kNobody;
  };
  LinkAccuracy accuracy;
  for (Row row = 0; row < links.match.size(); ++row) {
    if (links.match[row] >= Match::Older || !known(row)) continue;
    const Person father = trueParent[kMale][row];
    accuracy.findable +=
        father < census.partner.size() && census.partner[father] == trueParent[kFemale][row];
    if (links.match[row] != Match::Found) continue;
    ++accuracy.parents.checked;
    accuracy.parents.wrong +=
        truthOf(row) != std::pair(links.parent[kMale][row], links.parent[kFemale][row]);
  }
  for (const std::array<Row, 2>& pair : links.olderSiblings) {
    if (!known(pair[0]) || !known(pair[1])) continue;
    ++accuracy.olderSiblings.checked;
    accuracy.olderSiblings.wrong += truthOf(pair[0]) != truthOf(pair[1]);
  }
  return accuracy;
}

}  // namespace kinscope::surnames
