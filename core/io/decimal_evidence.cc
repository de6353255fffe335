#include "core/io/decimal_evidence.h"

#include <algorithm>

#include "core/base/text.h"
#include "core/io/name_hints.h"
#include "core/io/number_text.h"

namespace kinscope {
namespace {

// One kind of cell must be this many times as common as another to overrule it.
constexpr std::size_t kOverruling = 10;

// Two different answers, in order unless each is one digit.
bool mayListAnswers(std::string_view cell) {
  const std::size_t comma = cell.find(',');
  if (comma == std::string_view::npos) return false;
  const std::string_view first = cell.substr(0, comma), second = cell.substr(comma + 1);
  const auto isAnswer = [](std::string_view part) {
    return !part.empty() && part.size() <= 2 && part[0] >= '1' && part[0] <= '9';
  };
  if (!isAnswer(first) || !isAnswer(second) || first == second) return false;
  return cell.size() == 3 || std::pair(first.size(), first) < std::pair(second.size(), second);
}

}  // namespace

void DecimalEvidence::ForMark::add(const ForMark& more) {
  firm += more.firm;
  either += more.either;
  if (example.empty()) example = more.example;
}

void DecimalEvidence::add(std::size_t column, std::string_view cell) {
  if (column >= columns_.size() || cell.empty()) return;
  Tally& tally = columns_[column];
  const bool hasPoint = cell.find('.') != std::string_view::npos;
  if (!hasPoint && cell.find(',') == std::string_view::npos) {
    if (isDigit(cell.back()) && (isDigit(cell[0]) || cell[0] == '-')) {
      ++tally.numbers;
    } else {
      tally.words += !isMissingWord(cell);
    }
    return;
  }
  cell = trimmed(cell);
  const bool withPoint = readNumber(cell, '.').has_value();
  const bool withComma = readNumber(cell, ',').has_value();
  tally.numbers += withPoint || withComma;
  if (withPoint && withComma) {
    ForMark& side = hasPoint ? tally.point : tally.comma;
    if (side.either++ == 0) side.example = cell;
  } else if (withPoint) {
    ++tally.point.firm;
  } else if (withComma) {
    ++tally.comma.firm;
    tally.grouped += hasPoint && cell.find(',') != std::string_view::npos;
    tally.lists += mayListAnswers(cell);
  } else {
    tally.words += !isMissingWord(cell);
    tally.longLists +=
        cell.size() > 4 && cell.find_first_not_of("0123456789,") == std::string_view::npos;
  }
}

void DecimalEvidence::add(const DecimalEvidence& more) {
  columns_.resize(std::max(columns_.size(), more.columns_.size()));
  for (std::size_t j = 0; j < more.columns_.size(); ++j) {
    Tally& tally = columns_[j];
    const Tally& other = more.columns_[j];
    tally.words += other.words;
    tally.numbers += other.numbers;
    tally.point.add(other.point);
    tally.comma.add(other.comma);
    tally.lists += other.lists;
    tally.grouped += other.grouped;
    tally.longLists += other.longLists;
  }
}

DecimalEvidence::Verdict DecimalEvidence::weigh(char separator,
                                                const std::vector<std::string>& names) const {
  // Firm cells are summed. Of the others, the column with the most stands for all.
  Tally all;
  std::size_t pointsInIds = 0, commasAmongWords = 0;
  const auto takeLargest = [](ForMark& total, const ForMark& side) {
    if (side.either > total.either) total = {total.firm, side.either, side.example};
  };
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Tally& tally = columns_[j];
    if (tally.longLists > 0 && tally.lists == tally.comma.firm && tally.lists > 0) continue;
    if (tally.words > tally.numbers) {
      commasAmongWords += tally.comma.firm - tally.lists;
      continue;
    }
    (isNamedLikeId(names[j]) ? pointsInIds : all.point.firm) += tally.point.firm;
    (tally.lists == tally.comma.firm ? all.lists : all.comma.firm) += tally.comma.firm;
    all.grouped += tally.grouped;
    takeLargest(all.point, tally.point);
    takeLargest(all.comma, tally.comma);
  }
  const ForMark &point = all.point, &comma = all.comma;
  const std::size_t points = point.firm + point.either;

  bool useComma = false;
  if (separator == ',') {
    useComma = comma.firm > (all.grouped > 0 ? point.firm : kOverruling * points);
  } else if (comma.firm > point.firm) {
    useComma = all.grouped > 0 || kOverruling * comma.firm >= point.either;
  } else {
    useComma = comma.either + all.lists > kOverruling * point.firm + point.either &&
               (point.either == 0 || comma.either > 0);
    useComma = useComma || (points + pointsInIds == 0 && commasAmongWords > 0);
  }

  const ForMark &chosen = useComma ? comma : point, &other = useComma ? point : comma;
  const std::size_t firm = chosen.firm;
  const bool bySeparator = separator == ',' && !useComma;
  Verdict verdict{.mark = useComma ? ',' : '.'};
  if (other.either > 0) {
    const bool thin = firm < std::min<std::size_t>(3, other.either) ||
                      (!bySeparator && kOverruling * firm < other.either) ||
                      (separator == ',' && useComma && all.grouped == 0);
    if (thin && !(bySeparator && firm > 0)) verdict.doubtful = other.example;
  } else if (firm == 0 && !bySeparator && !(useComma && all.lists > 0)) {
    verdict.doubtful = chosen.example;
  }
  verdict.mayBeLists = useComma && firm == 0 && all.lists >= 5 && separator != ';';
  verdict.settled = verdict.doubtful.empty() && firm >= (bySeparator ? 1 : 20);
  return verdict;
}

}  // namespace kinscope
