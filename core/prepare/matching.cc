#include "core/prepare/matching.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/joint_groups.h"
#include "core/prepare/append.h"

namespace kinscope {
namespace {

// The first row of each group among `codes`.
std::vector<Row> firstRows(std::span<const Code> codes, std::size_t groups,
                           std::optional<RepeatedKey>& repeat) {
  std::vector<Row> rows(groups, Column::kNoRow);
  for (Row row = 0; row < codes.size(); ++row) {
    if (codes[row] == kMissingCode) continue;
    Row& first = rows[codes[row]];
    if (first == Column::kNoRow) first = row;
    if (first != row && !repeat) repeat = {first, row};
  }
  return rows;
}

}  // namespace

std::vector<Column> columnsNamed(const Table& table, const std::vector<std::string>& names) {
  std::vector<Column> columns;
  columns.reserve(names.size());
  for (const std::string& name : names) columns.push_back(table.column(name));
  return columns;
}

std::vector<Column> columnsIn(const Table& other, const std::string& otherName,
                              const std::vector<std::string>& names) {
  try {
    return columnsNamed(other, names);
  } catch (const Error& error) {
    throw Error("In {}: {}", inQuotes(otherName), error.what());
  }
}

Groups groupsOfRows(std::span<const Column> keys, std::size_t rows) {
  return keys.empty() ? Groups{std::vector<Code>(rows, 0), 1} : jointGroups(keys);
}

std::string leftOutText(std::size_t rows, std::span<const Column> keys) {
  if (rows == 0) return {};
  std::vector<std::string> names;
  for (const Column& key : keys) names.push_back(key.name());
  return fmt::format(" Left out {} with no {}.", counted(rows, "row"), listed(names, "or"));
}

std::optional<RepeatedKey> firstRepeat(std::span<const Column> keys) {
  const Groups groups = jointGroups(keys);
  std::optional<RepeatedKey> repeat;
  if (groups.count < groups.codes.size()) firstRows(groups.codes, groups.count, repeat);
  return repeat;
}

std::string RepeatedKey::describe(std::span<const Column> keys) const {
  std::vector<std::string> values;
  for (const Column& key : keys) values.push_back(key.name() + " = " + key.textAt(first));
  return fmt::format("rows {} and {} both have {}", withCommas(first + 1), withCommas(second + 1),
                     listed(values));
}

Matching matchRows(std::span<const Column> leftKeys, std::span<const Column> rightKeys) {
  std::vector<Column> keys;
  for (std::size_t j = 0; j < leftKeys.size(); ++j)
    keys.push_back(stacked(leftKeys[j], rightKeys[j]));
  const Groups groups = jointGroups(keys);
  const std::span<const Code> codes = groups.codes;
  const std::span<const Code> left = codes.first(leftKeys.front().size());

  Matching matching;
  firstRows(left, groups.count, matching.leftRepeat);
  const std::vector<Row> right =
      firstRows(codes.subspan(left.size()), groups.count, matching.rightRepeat);
  matching.partners.reserve(left.size());
  for (const Code code : left) {
    matching.partners.push_back(code == kMissingCode ? Column::kNoRow : right[code]);
    matching.missingKeys += code == kMissingCode;
  }
  return matching;
}

}  // namespace kinscope
