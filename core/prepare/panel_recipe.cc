#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formula/formula.h"
#include "core/prepare/matching.h"
#include "core/prepare/recipes.h"

namespace kinscope {
namespace {

void requirePanelAnswers(const Table& table, const PanelAnswers& answers, bool wide) {
  if (answers.id.empty()) throw Incomplete("Choose the column of each person's own id.");
  if (answers.income.empty()) throw Incomplete("Choose the income.");
  if (wide ? answers.born.empty()
           : answers.age.empty() && (answers.born.empty() || answers.year.empty())) {
    throw Incomplete(wide ? "Choose the year of birth."
                          : "Choose the year and the year of birth, or else the age.");
  }
  if (answers.father.empty() && answers.mother.empty()) {
    throw Incomplete("Choose the column of the father's id, the mother's, or both.");
  }
  for (const AgeWindow& window : {answers.own, answers.parents}) {
    if (window.first <= window.last) continue;
    throw Error("The ages {} to {} are in the wrong order.", window.first, window.last);
  }
  if (wide || answers.year.empty()) return;
  const std::vector<Column> keys = columnsNamed(table, {answers.id, answers.year});
  if (const std::optional<RepeatedKey> repeat = firstRepeat(keys)) {
    throw Error("A person has two rows for one year: {}. Filter or collapse the rows first.",
                repeat->describe(keys));
  }
}

bool isParentId(const Table& table, const PanelAnswers& answers, const std::string& name) {
  return table.find(name) == table.find(answers.father) ||
         table.find(name) == table.find(answers.mother);
}

// A column's values where they are known. As a parent's id, 0 is not.
std::string knownValues(const Table& table, const PanelAnswers& answers, const std::string& name) {
  std::string spelled = formulaName(name);
  if (!isParentId(table, answers, name)) return spelled;
  const bool text = table.column(name).isText();
  return fmt::format("cond({} == 0, ., {})", text ? "coalesce(real(" + spelled + "), 1)" : spelled,
                     spelled);
}

// The columns that describe a person and not a year. In a long panel they may have gaps.
std::vector<std::string> personalColumns(const Table& table, const PanelAnswers& answers,
                                         bool wide) {
  const Column& id = table.column(answers.id);
  std::vector<std::string> names = table.names();
  std::erase(names, id.name());
  if (wide) {
    const LongOptions lengthening{{id.name()}, {answers.income}};
    for (const auto& taken : stubColumns(table.names(), lengthening)) {
      for (const StubColumn& column : taken) std::erase(names, column.name);
    }
    return names;
  }
  for (const std::string& name : {answers.income, answers.year, answers.age}) {
    if (!name.empty()) std::erase(names, table.column(name).name());
  }
  std::erase_if(names, [&](const std::string& name) {
    const std::vector<Row> others =
        filterRows(table, fmt::format("{0} != first({0}, {1})", knownValues(table, answers, name),
                                      formulaName(id.name())));
    if (others.empty() || !isParentId(table, answers, name)) return !others.empty();
    throw Error(
        "In row {}, the person {} has another {} than in an earlier row. Compute a column "
        "with one parent for each person first.",
        withCommas(others[0] + 1), inQuotes(id.textAt(others[0])), inQuotes(name));
  });
  return names;
}

// Each column of mean incomes, and whose it is.
using PanelIncomes = std::vector<std::pair<std::string, std::string>>;

// `taken` are those columns, or their logarithms.
std::string panelReport(const Table& persons, const PanelIncomes& incomes,
                        const std::vector<std::string>& taken) {
  const auto rowsWith = [&](const std::string& a, const std::string& b) {
    return filterRows(persons, fmt::format("!missing({}, {})", formulaName(a), formulaName(b)))
        .size();
  };
  const std::string& own = incomes[0].first;
  std::string report =
      fmt::format("Of {}, {} have an income at those ages.", counted(persons.rows(), "person"),
                  withCommas(rowsWith(own, own)));
  for (std::size_t i = 1; i < incomes.size(); ++i) {
    const std::size_t pairs = rowsWith(own, incomes[i].first), kept = rowsWith(taken[0], taken[i]);
    report += fmt::format(" {} also have the {}'s", withCommas(pairs), incomes[i].second);
    if (kept < pairs)
      report +=
          fmt::format(", but in {} a mean of 0 or less has no logarithm", withCommas(pairs - kept));
    report += ".";
  }
  return report;
}

class PanelWriter {
 public:
  PanelWriter(const Table& table, const PanelAnswers& answers)
      : table_(table), answers_(answers), wide_(table.find(answers.income) == nullptr) {
    requirePanelAnswers(table, answers, wide_);
    personal_ = personalColumns(table, answers, wide_);
    names_ = personal_;
    names_.push_back(answers.id);
  }

  Recipe write() {
    const std::string age = ageFormula();
    CollapseOptions collapse{{answers_.id}};
    for (const std::string& name : personal_) {
      const std::string values = wide_ ? formulaName(name) : knownValues(table_, answers_, name);
      collapse.columns.push_back({name, "first(" + values + ")"});
    }
    const std::vector<std::string> own = addWindow(collapse, "own_", "own", answers_.own, age);
    const std::vector<std::string> asParent =
        addWindow(collapse, "", "parent", answers_.parents, age);
    recipe_.steps.emplace_back(std::move(collapse));
    PanelIncomes incomes = {{own[0], "own"}};
    recipe_.results = own;
    for (const auto& [column, who] :
         {std::pair(answers_.father, "father"), {answers_.mother, "mother"}}) {
      if (column.empty()) continue;
      std::string prefix = std::string(who) + "_";
      while (isTaken(prefix + asParent[0]) || isTaken(prefix + asParent[1])) prefix += "mean_";
      recipe_.steps.emplace_back(LookUpOptions{answers_.id, column, asParent, prefix});
      for (const std::string& name : asParent) recipe_.results.push_back(fresh(prefix + name));
      incomes.emplace_back(prefix + asParent[0], who);
    }
    recipe_.steps.emplace_back(DropOptions{asParent});
    std::vector<std::string> leading;
    for (const auto& [income, who] : incomes) {
      leading.push_back(answers_.logarithms ? fresh(who + "_log_income") : income);
      std::erase(recipe_.results, leading.back());
      if (!answers_.logarithms) continue;
      recipe_.steps.emplace_back(ComputedColumn{leading.back(), "ln(" + formulaName(income) + ")",
                                                "Log mean income (" + who + ")"});
    }
    recipe_.results.insert(recipe_.results.begin(), leading.begin(), leading.end());
    recipe_.report = [=](const Table& persons) { return panelReport(persons, incomes, leading); };
    return recipe_;
  }

 private:
  bool isTaken(const std::string& name) const {
    return std::ranges::any_of(names_,
                               [&](auto& one) { return asciiLower(one) == asciiLower(name); });
  }

  std::string fresh(std::string name) {
    while (isTaken(name)) name += "_2";
    return names_.emplace_back(name);
  }

  std::string yearOf(const std::string& name) const {
    const bool date = table_.column(name).type() == ColumnType::Date;
    return date ? "year(" + formulaName(name) + ")" : formulaName(name);
  }

  // Adds the step that makes the panel long, if it needs one.
  std::string ageFormula() {
    if (!wide_ && !answers_.age.empty()) return formulaName(answers_.age);
    if (!wide_) return yearOf(answers_.year) + " - first(" + yearOf(answers_.born) + ")";
    const std::string year = fresh("year");
    recipe_.steps.emplace_back(LongOptions{{answers_.id}, {answers_.income}, year});
    return year + " - " + yearOf(answers_.born);
  }

  // Returns the names of the mean and of the number of years.
  std::vector<std::string> addWindow(CollapseOptions& collapse, const std::string& prefix,
                                     const std::string& who, const AgeWindow& window,
                                     const std::string& age) {
    const std::string first = who + "_first_age", last = who + "_last_age";
    recipe_.parameters[first] = window.first;
    recipe_.parameters[last] = window.last;
    const std::string within = fmt::format("(cond(inrange({}, {}, {}), {}, .))", age, first, last,
                                           formulaName(answers_.income));
    std::vector<std::string> names = {fresh(prefix + "income"), fresh(prefix + "years")};
    collapse.columns.push_back({names[0], "mean" + within, "Mean income"});
    collapse.columns.push_back({names[1], "count" + within, "Years of income"});
    return names;
  }

  const Table& table_;
  const PanelAnswers& answers_;
  bool wide_;
  std::vector<std::string> personal_;
  std::vector<std::string> names_;  // that are taken after the collapse
  Recipe recipe_;
};

}  // namespace

Recipe panelRecipe(const Table& table, const PanelAnswers& answers) {
  return PanelWriter(table, answers).write();
}

}  // namespace kinscope
