#include "core/pedigree/outcomes.h"

#include <chrono>

#include "core/data/categories.h"
#include "core/pedigree/pair_sums.h"

namespace kinscope::pedigree {
namespace {

// Returns how many values were lost, in groups that do not vary.
template <typename GroupOf>
std::size_t standardize(std::vector<double>& values, std::size_t groups, const GroupOf& groupOf) {
  // Sums of the distances from a member of the group lose nothing to a large mean.
  std::vector<double> centres(groups, kMissing), scales(groups);
  std::vector<OutcomeSums> sums(groups);
  for (Person person = 0; person < values.size(); ++person) {
    if (isMissing(values[person])) continue;
    const std::size_t group = groupOf(person);
    if (isMissing(centres[group])) centres[group] = values[person];
    sums[group].add(values[person] - centres[group]);
  }
  std::size_t lost = 0;
  for (std::size_t group = 0; group < groups; ++group) {
    const OutcomeSums& each = sums[group];
    const double variance = (each.squares - each.sum * each.sum / each.count) / (each.count - 1);
    const bool varies = variance > 0 && variance < kInfinity;
    centres[group] += each.sum / each.count;
    scales[group] = varies ? 1 / std::sqrt(variance) : kMissing;
    if (!varies) lost += static_cast<std::size_t>(each.count);
  }
  for (Person person = 0; person < values.size(); ++person) {
    if (isMissing(values[person])) continue;
    const std::size_t group = groupOf(person);
    values[person] = (values[person] - centres[group]) * scales[group];
  }
  return lost;
}

Groups cohortsOf(std::span<const double> birthYears, const OutcomeOptions& options) {
  std::vector<double> cohorts(birthYears.begin(), birthYears.end());
  for (double& year : cohorts) {
    year = std::floor((year - options.bornFrom.value_or(0)) / options.cohortYears);
  }
  return groupsOf(Column::numeric("", std::move(cohorts)));
}

}  // namespace

Outcomes outcomesOf(const Pedigree& pedigree, std::span<const double> outcome,
                    std::span<const double> birthYears, const OutcomeOptions& options) {
  Outcomes result;
  std::vector<double> values(pedigree.size(), kMissing);
  const bool windowed = options.bornFrom || options.bornTo;
  const bool bindsAll = windowed && !options.windowOnYounger;
  const auto inWindow = [&](Row row) {
    const double year = std::floor(birthYears[row]);
    return year >= options.bornFrom.value_or(-kInfinity) &&
           year <= options.bornTo.value_or(kInfinity);
  };
  std::vector<char> studied(outcome.size(), options.subgroup ? 0 : 1);
  for (const Row row : options.subgroup.value_or(SharedArray<Row>())) studied[row] = 1;
  for (Person person = 0; person < pedigree.size(); ++person) {
    const Row row = pedigree.rowOf(person);
    if (row >= outcome.size()) continue;
    if (studied[row] == 0) {
      ++result.outsideSubgroup;
    } else if (isMissing(outcome[row])) {
      ++result.missing;
    } else if ((options.byCohort || bindsAll) && isMissing(birthYears[row])) {
      ++result.withoutBirthYear;
    } else if (bindsAll && !inWindow(row)) {
      ++result.outsideWindow;
    } else {
      values[person] = outcome[row];
      ++result.used;
    }
  }

  constexpr std::size_t kSexCodes = 3;
  const Groups cohorts = options.byCohort ? cohortsOf(birthYears, options) : Groups{.count = 1};
  result.inConstantGroup = standardize(values, kSexCodes * cohorts.count, [&](Person person) {
    const std::size_t cohort = options.byCohort ? cohorts.codes[pedigree.rowOf(person)] : 0;
    return kSexCodes * cohort + (options.bySex ? pedigree.sexOf(person) : kEitherSex);
  });
  result.used -= result.inConstantGroup;

  std::vector<bool>& young = result.people.young;
  if (windowed && !bindsAll) young.resize(pedigree.size());
  std::array<OutcomeSums, kSexCodes> bySex;
  for (Person person = 0; person < pedigree.size(); ++person) {
    if (isMissing(values[person])) continue;
    bySex[pedigree.sexOf(person)].add(values[person]);
    if (young.empty()) continue;
    young[person] = inWindow(pedigree.rowOf(person));
    if (!young[person]) ++result.onlyAsOlder;
  }
  result.sexGap = bySex[kMale].sum / bySex[kMale].count - bySex[kFemale].sum / bySex[kFemale].count;
  result.people.outcomes = std::move(values);
  return result;
}

Numbers yearsOf(const Column& column) {
  if (column.type() != ColumnType::Date) return column.numbers();
  namespace chrono = std::chrono;
  constexpr double kCalendarDays = 1e7;
  std::vector<double> years(column.size(), kMissing);
  for (std::size_t row = 0; row < years.size(); ++row) {
    const double days = std::floor(column.numbers()[row]);
    if (!(std::abs(days) < kCalendarDays)) continue;
    const chrono::year_month_day date{chrono::sys_days{chrono::days(std::lround(days))}};
    years[row] = static_cast<int>(date.year());
  }
  return years;
}

}  // namespace kinscope::pedigree
