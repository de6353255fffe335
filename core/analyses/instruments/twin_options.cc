#include "core/analyses/instruments/twin_options.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/twins/twin_births.h"

namespace kinscope {
namespace {

void requireAgreement(const Column& sameSex, const Column& twins, const Column& first,
                      const Column& second) {
  const Numbers& values = sameSex.numbers();
  const Numbers implied = sameSexTwinsFromSexes(twins, first, second).numbers();
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (values[row] + implied[row] != 1) continue;
    throw Error("In row {}, {} contradicts {} and {}. Give only the columns that are right.",
                withCommas(row + 1), inQuotes(sameSex.name()), inQuotes(first.name()),
                inQuotes(second.name()));
  }
}

}  // namespace

Column indicatorIn(const Table& table, const Column& column) {
  return table.derived("indicator:\n" + column.name(), [&] { return indicatorOf(column); });
}

ShareOfBoysOption::ShareOfBoysOption(OptionSet& owner, std::string section)
    : NumberOption(owner,
                   {"share_of_boys", "Share of boys",
                    "Among dizygotic twins. Weinberg's rule takes 0.5.", std::move(section)},
                   {.fallback = 0.5, .min = 0.3, .max = 0.7}) {}

TwinOptions::TwinOptions(OptionSet& owner, const DataOption& data, const Condition& when)
    : twins(owner, {"twins", "Twins", "1 for a twin birth, 0 for a single one.", {}, when}, data,
            {.accepts = Accepts::Anything, .guesses = {"twins", "twin", "twin1"}}),
      sameSex(
          owner,
          {"same_sex", "Same sex", "1 if the twins are of one sex. Read for twins only.", {}, when},
          data,
          {.accepts = Accepts::Anything,
           .guesses = {"same_sex", "samesex", "twin1_samesex"},
           .needed =
               [this](const Inputs& inputs) {
                 return !inputs.has(firstSex) || !inputs.has(secondSex);
               }}),
      firstSex(owner,
               {"first_sex", "Sex of the first twin", "With the second's, replaces Same sex.",
                kSexesSection, when},
               data,
               {.accepts = Accepts::Anything,
                .needed =
                    [this](const Inputs& inputs) {
                      return inputs.has(secondSex) && !inputs.has(sameSex);
                    }}),
      secondSex(
          owner,
          {"second_sex", "Sex of the second twin", "Coded as the first's.", kSexesSection, when},
          data,
          {.accepts = Accepts::Anything,
           .needed =
               [this](const Inputs& inputs) {
                 return inputs.has(firstSex) && !inputs.has(sameSex);
               }}),
      data_(&data) {}

TwinColumns TwinOptions::read(const Inputs& inputs) const {
  const std::optional<Column> same = inputs[sameSex];
  const std::optional<Column> first = inputs[firstSex];
  const std::optional<Column> second = inputs[secondSex];
  if (!same && !(first && second)) {
    throw Incomplete(
        "Still needed: Same sex (same_sex), or the sexes of both twins (first_sex and "
        "second_sex).");
  }
  const Table& table = inputs[*data_];
  const Column indicator = indicatorIn(table, inputs[twins]);
  std::string key = "same sex:\n" + indicator.name();
  for (const auto* column : {&same, &first, &second})
    key += "\n" + (*column ? (*column)->name() : "");
  const auto derive = [&] {
    if (!same) return sameSexTwinsFromSexes(indicator, first.value(), second.value());
    Column column = sameSexTwins(indicator, *same);
    if (first && second) requireAgreement(column, indicator, *first, *second);
    return column;
  };
  TwinColumns columns{indicator, table.derived(key, derive)};
  const Numbers values =
      (table.subgroup ? columns.sameSex.select(*table.subgroup) : columns.sameSex).numbers();
  if (const auto unknown = std::count_if(values.begin(), values.end(), isMissing); unknown > 0) {
    columns.warnings.push_back(fmt::format(
        "Dropped {} of twins whose sexes are unknown, so twins are rarer here than in the file.",
        counted(unknown, "pair")));
  }
  return columns;
}

}  // namespace kinscope
