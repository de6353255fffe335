#include "core/prepare/merge.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/id_references.h"
#include "core/prepare/append.h"
#include "core/prepare/matching.h"

namespace kinscope {
namespace {

// The rows of the two tables that make each row of the result.
struct RowPairs {
  std::vector<Row> own;
  std::vector<Row> other;
  std::size_t matched = 0;
  std::size_t unusedOthers = 0;
};

RowPairs pairRows(const Matching& matching, std::size_t otherRows, MergeOptions::Keep keep) {
  RowPairs pairs;
  std::vector<bool> used(otherRows);
  for (Row row = 0; row < matching.partners.size(); ++row) {
    const Row partner = matching.partners[row];
    if (partner != Column::kNoRow) {
      ++pairs.matched;
      used[partner] = true;
    } else if (keep == MergeOptions::Keep::Matched) {
      continue;
    }
    pairs.own.push_back(row);
    pairs.other.push_back(partner);
  }
  for (Row row = 0; row < otherRows; ++row) {
    pairs.unusedOthers += !used[row];
    if (used[row] || keep != MergeOptions::Keep::Both) continue;
    pairs.own.push_back(Column::kNoRow);
    pairs.other.push_back(row);
  }
  return pairs;
}

std::string matchReport(const Matching& matching, const RowPairs& pairs,
                        const MergeOptions& options) {
  const std::size_t rows = matching.partners.size();
  std::string report = fmt::format("Merged with {}: {} of {} matched", inQuotes(options.otherName),
                                   withCommas(pairs.matched), counted(rows, "row"));
  if (pairs.matched < rows) {
    report += fmt::format("; {} did not", withCommas(rows - pairs.matched));
    if (matching.missingKeys > 0)
      report += fmt::format(" ({} with no key)", withCommas(matching.missingKeys));
    report += options.keep == MergeOptions::Keep::Matched ? ", dropped" : ", kept";
  }
  if (pairs.unusedOthers > 0) {
    report += fmt::format("; {} only there, {}", counted(pairs.unusedOthers, "row is", "rows are"),
                          options.keep == MergeOptions::Keep::Both ? "added" : "left out");
  }
  return report + ".";
}

void warnOfKeySpellings(const Column& key, const Column& otherKey, const std::string& otherName,
                        std::vector<std::string>& warnings) {
  if (key.type() != otherKey.type()) {
    warnings.push_back(fmt::format(
        "The key {} has another type in {}, so the two were compared as text: 7 does not match "
        "007. If leading zeros do not matter, give them one type in the import options.",
        inQuotes(key.name()), otherName));
  } else if (const std::string example = paddedLike(key, otherKey).example; !example.empty()) {
    warnings.push_back(fmt::format(
        "Keys that differ only by leading zeros, such as {} in {}, do not match. If they should, "
        "read {} as numbers in both data sets.",
        example, otherName, inQuotes(key.name())));
  }
}

}  // namespace

Table mergeTables(const Table& table, const Table& other, const MergeOptions& options) {
  if (options.keys.empty())
    throw Incomplete("Choose the key: the column that both data sets share.");
  const std::string otherName = inQuotes(options.otherName);
  const std::vector<Column> keys = columnsNamed(table, options.keys);
  const std::vector<Column> otherKeys = columnsIn(
      other, options.otherName, options.otherKeys.empty() ? options.keys : options.otherKeys);
  if (keys.size() != otherKeys.size()) {
    throw Error("The key has {} here and {} in {}. Choose as many in both.",
                counted(keys.size(), "column"), otherKeys.size(), otherName);
  }
  const Matching matching = matchRows(keys, otherKeys);
  if (matching.rightRepeat) {
    throw Error(
        "The key is not unique in {}: {}. Add a column to the key, or filter that data set.",
        otherName, matching.rightRepeat->describe(otherKeys));
  }
  if (matching.leftRepeat && options.match == MergeOptions::Match::OneToOne) {
    throw Error("The key is not unique here: {}. Add a column to the key, or match many to one.",
                matching.leftRepeat->describe(keys));
  }

  const RowPairs pairs = pairRows(matching, other.rows(), options.keep);
  const bool sameRows = pairs.own.size() == table.rows() &&
                        (options.keep != MergeOptions::Keep::Both || pairs.unusedOthers == 0);
  Table result = sameRows ? table : table.select(pairs.own);
  result.simulated = table.simulated || other.simulated;
  for (std::size_t j = 0; j < keys.size(); ++j) {
    if (options.keep == MergeOptions::Keep::Both) {
      const std::vector<Row> added(pairs.other.begin() + table.rows(), pairs.other.end());
      result.set(stacked(keys[j], otherKeys[j].select(added)));
    }
    if (pairs.matched + matching.missingKeys == table.rows()) continue;
    warnOfKeySpellings(keys[j], otherKeys[j], otherName, result.warnings);
  }
  std::vector<std::string> renamed;
  for (const Column& column : options.columns.empty()
                                  ? other.columns()
                                  : columnsIn(other, options.otherName, options.columns)) {
    const auto isThis = [&](const Column& key) { return key.name() == column.name(); };
    if (std::any_of(otherKeys.begin(), otherKeys.end(), isThis)) continue;
    std::string name = column.name();
    if (result.find(name) != nullptr) {
      name = unusedName(fmt::format("{}_{}", name, options.otherName), result.names());
      renamed.push_back(inQuotes(name));
    }
    result.set(column.select(pairs.other).renamed(name));
  }
  if (pairs.matched == 0) {
    result.warnings.push_back(fmt::format("No row has a match in {}. Check the key.", otherName));
  }
  result.notes.push_back(matchReport(matching, pairs, options));
  if (!renamed.empty())
    result.notes.back() += fmt::format(" Names that were taken became {}.", listed(renamed));
  return result;
}

}  // namespace kinscope
