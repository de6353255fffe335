#include "core/study/subgroups.h"

#include <algorithm>
#include <map>

#include "core/base/text.h"
#include "core/data/categories.h"
#include "core/data/joint_groups.h"
#include "core/formula/formula.h"
#include "core/formula/terms.h"

namespace kinscope {
namespace {

constexpr std::size_t kMostQuotedNames = 12;

using Labels = std::vector<std::string>;  // one for each column that splits

// One data set, divided.
struct Division {
  std::optional<SharedArray<Row>> rows;  // that `where` keeps; all if it does not apply
  std::vector<std::size_t> columns;      // those of `split` that it has
  std::map<Labels, SharedArray<Row>> groups;
  std::vector<Labels> order;
};

void applyWhere(const std::vector<NamedData>& data, const std::string& where,
                std::vector<Division>& divisions, Subgroups& result) {
  std::vector<std::string> kept, without;
  try {
    for (std::size_t d = 0; d < data.size(); ++d) {
      const Table& table = *data[d].table;
      if (!hasNamesOf(table, where)) {
        without.push_back(data[d].name);
        continue;
      }
      const std::size_t count = divisions[d].rows.emplace(filterRows(table, where)).size();
      if (count == 0) throw Error("It is true in no row of {}.", inQuotes(data[d].name));
      kept.push_back(fmt::format("{} of {}{}", withCommas(count), counted(table.rows(), "row"),
                                 data.size() > 1 ? " in " + inQuotes(data[d].name) : ""));
    }
    if (kept.empty()) filterRows(*data.front().table, where);  // names the column that it lacks
  } catch (const Error& error) {
    throw Error("Only rows where {}: {}", inQuotes(where), error.what());
  }
  result.notes.push_back(fmt::format("Only rows where {}: {}.", where, listed(kept)));
  if (without.empty()) return;
  result.notes.back() +=
      fmt::format(" All of {} is used, since it lacks a column of the condition.",
                  quotedList(without, kMostQuotedNames));
}

// A column, or a formula such as age >= 40.
Column groupingOf(const Table& table, const std::string& spelling) {
  const std::vector<Term> terms = findTerms(table, {spelling});
  if (table.find(spelling) == nullptr && termOperands(spelling).size() > 1) {
    throw Error("List the variables one by one. Their groups are crossed.");
  }
  return terms.front().column;
}

// Whether it is a formula such as age >= 40. A column of zeros and ones is not.
bool splitsByTruth(const Table& table, const std::string& spelling) {
  if (!namesColumnsOf(table, spelling)) return false;
  const std::string name = groupingOf(table, spelling).name();
  return table.find(name) == nullptr && isTrueOrFalse(name);
}

// `byTruth` has an entry for each label.
Level levelOfGroup(const Labels& labels, const std::vector<bool>& byTruth) {
  Level level{join(labels, ", ")};
  if (labels.size() == 1) level.number = parseNumber(labels[0]).value_or(kMissing);
  Labels words = labels;
  for (std::size_t j = 0; j < words.size(); ++j) {
    if (byTruth[j] && labels[j] == "0") words[j] = "no";
    if (byTruth[j] && labels[j] == "1") words[j] = "yes";
  }
  if (words != labels) level.worded = join(words, ", ");
  return level;
}

// Returns the number of rows that are in no group.
std::size_t findGroups(const Table& table, const Study& study, Division& division) {
  std::vector<Categories> levels;
  std::vector<Column> keys;
  for (const std::size_t j : division.columns) {
    const Column column = groupingOf(table, study.split[j]);
    levels.push_back(
        categorize(keys.emplace_back(division.rows ? column.select(*division.rows) : column)));
  }
  const Groups groups =
      keys.size() == 1 ? Groups{levels[0].codes, levels[0].count()} : jointGroups(keys);
  if (groups.count > Study::kMostRuns) {
    throw Error("Separately for {} gives {} groups, and the limit is {} runs. Use coarser groups.",
                quotedList(study.split, kMostQuotedNames), withCommas(groups.count),
                withCommas(Study::kMostRuns));
  }
  const GroupedRows members(groups);
  std::map<std::vector<Code>, Labels> sorted;
  std::size_t grouped = 0;
  for (std::size_t g = 0; g < members.count(); ++g) {
    std::vector<Row> rows(members[g].begin(), members[g].end());
    std::vector<Code> codes;
    Labels labels;
    for (const Categories& level : levels) {
      labels.push_back(level.labels[codes.emplace_back(level.codes[rows.front()])]);
    }
    if (division.rows) {
      for (Row& row : rows) row = (*division.rows)[row];
    }
    grouped += rows.size();
    division.groups[labels] = std::move(rows);
    sorted[codes] = std::move(labels);
  }
  for (auto& entry : sorted) division.order.push_back(std::move(entry.second));
  return keys.front().size() - grouped;
}

// The groups of the data sets that have every column.
std::vector<Labels> applySplit(const std::vector<NamedData>& data, const Study& study,
                               std::vector<Division>& divisions, Subgroups& result) {
  std::vector<Labels> all;
  for (std::size_t d = 0; d < data.size(); ++d) {
    Division& division = divisions[d];
    std::vector<std::string> lacking, titles;
    for (std::size_t j = 0; j < study.split.size(); ++j) {
      const bool has = namesColumnsOf(*data[d].table, study.split[j]);
      has ? division.columns.push_back(j) : lacking.push_back(study.split[j]);
      if (has) titles.push_back(groupingOf(*data[d].table, study.split[j]).title());
    }
    const std::string name = inQuotes(data[d].name);
    if (!lacking.empty()) {
      result.notes.push_back(fmt::format("{} is not split by {}, which it lacks.", name,
                                         quotedList(lacking, kMostQuotedNames)));
    }
    if (division.columns.empty()) continue;
    if (const std::size_t lost = findGroups(*data[d].table, study, division); lost > 0) {
      result.notes.push_back(
          fmt::format("Left out of {}: {} with no group.", name, counted(lost, "row")));
    }
    if (!lacking.empty()) continue;
    if (result.title.empty()) result.title = join(titles, ", ");
    const bool first = all.empty();
    for (const Labels& labels : division.order) {
      if (first || std::ranges::count(all, labels) == 0) all.push_back(labels);
    }
  }
  try {
    for (const std::string& name : study.split) {
      if (result.title.empty()) groupingOf(*data.front().table, name);
    }
    if (all.empty()) throw Error("Every row lacks a value, so there is no group.");
  } catch (const Error& error) {
    throw Error("Separately for {}: {}", quotedList(study.split, kMostQuotedNames), error.what());
  }
  return all;
}

TablePtr tableOfGroup(const TablePtr& whole, const Division& division, const Labels& labels,
                      const Study& study) {
  if (!division.rows && division.columns.empty() && !study.resample) return whole;
  auto table = std::make_shared<Table>(*whole);
  table->bootstrap = study.resample;
  table->subgroup = division.rows;
  if (division.columns.empty()) return table;
  Labels own;
  for (const std::size_t j : division.columns) own.push_back(labels[j]);
  const auto found = division.groups.find(own);
  table->subgroup = found != division.groups.end() ? found->second : SharedArray<Row>();
  return table;
}

}  // namespace

Subgroups divide(const std::vector<NamedData>& data, const Study& study) {
  Subgroups result;
  std::vector<Division> divisions(data.size());
  if (!trimmed(study.where).empty()) applyWhere(data, study.where, divisions, result);
  const std::vector<Labels> groups =
      study.split.empty() ? std::vector<Labels>(1) : applySplit(data, study, divisions, result);
  std::vector<bool> byTruth(study.split.size());
  for (std::size_t j = 0; j < byTruth.size(); ++j) {
    byTruth[j] = std::ranges::any_of(
        data, [&](const NamedData& one) { return splitsByTruth(*one.table, study.split[j]); });
  }
  for (const Labels& labels : groups) {
    Subgroup& group = result.groups.emplace_back();
    group.level = levelOfGroup(labels, byTruth);
    for (std::size_t d = 0; d < data.size(); ++d) {
      group.data.push_back(
          {data[d].name, tableOfGroup(data[d].table, divisions[d], labels, study)});
    }
  }
  return result;
}

}  // namespace kinscope
