#include "core/project/role_guesses.h"

#include <algorithm>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/options/list_options.h"

namespace kinscope {
namespace {

// "FatherID" and "father.id" as "father_id".
std::string snakeCase(const std::string& name) {
  std::string words;
  char before = 0;
  for (const char letter : name) {
    if (letter >= 'A' && letter <= 'Z' && before >= 'a' && before <= 'z') words += '_';
    words += letter == ' ' || letter == '.' || letter == '-' ? '_' : letter;
    before = letter;
  }
  return asciiLower(words);
}

std::string runTogether(std::string words) {
  std::erase(words, '_');
  return words;
}

bool isMeasure(const std::string& words) {
  static const std::set<std::string> kOthers = {
      "id",  "no",     "name", "age",   "year",   "yob",    "byear",  "birthyear",
      "sex", "gender", "wt",   "birth", "weight", "cohort", "number", "born"};
  return std::ranges::none_of(split(words, '_'), [](auto& word) { return kOthers.contains(word); });
}

// An empty role, and the columns that could fill it.
struct Vacancy {
  const VariablesOption* role;
  const RecordsOptionBase* records;              // null unless it is a field of their first
  std::string column;                            // the best guess so far
  std::map<std::string, std::string> byMeasure;  // what a * could stand for, and the column then

  bool pairsUp() const {
    const bool required = role->role().fewest > 0 || role->role().needed;
    return required && std::ranges::any_of(role->role().guesses, [](auto& guess) {
             return guess.find('*') != std::string::npos;
           });
  }
};

Vacancy vacancyOf(const VariablesOption& role, const RecordsOptionBase* records,
                  const Table& table) {
  std::multimap<std::string, std::string> columns;  // by their words
  for (const Column& column : table.columns()) {
    if (column.isText() && role.role().accepts == Accepts::Numbers) continue;
    columns.emplace(snakeCase(column.name()), column.name());
  }
  Vacancy vacancy{&role, records};
  for (const std::string& guess : role.role().guesses) {
    const std::vector<std::string> ends = split(guess, '*');
    std::vector<std::string> named;
    for (const auto& [words, name] : columns) {
      if (ends.size() == 1) {
        if (runTogether(words) == runTogether(asciiLower(guess))) named.push_back(name);
      } else if (words.size() >= guess.size() && words.starts_with(ends[0]) &&
                 words.ends_with(ends[1]) && columns.count(words) == 1) {
        const std::string measure = words.substr(ends[0].size(), words.size() - guess.size() + 1);
        if (isMeasure(measure)) vacancy.byMeasure.try_emplace(measure, name);
      }
    }
    if (named.size() == 1 && vacancy.column.empty()) vacancy.column = named.front();
  }
  return vacancy;
}

void findVacancies(const Inputs& inputs, const RecordsOptionBase* within, const Option* only,
                   std::vector<Vacancy>& vacancies) {
  for (const Option* option : inputs.options().all()) {
    const auto* records = dynamic_cast<const RecordsOptionBase*>(option);
    const auto* role = dynamic_cast<const VariablesOption*>(option);
    try {
      if (records != nullptr && records->spec().fewest > 0 && within == nullptr) {
        const std::vector<Inputs> given = inputs[*records];
        findVacancies(given.empty() ? Inputs(records->fields(), {}, inputs) : given.front(),
                      records, only, vacancies);
      }
      if (role == nullptr || role->role().guesses.empty() || inputs.has(*role)) continue;
      const DataOption& data = role->data();
      const Option* chosen = inputs.has(data) ? &data : data.spec().otherwise;
      if (only == nullptr || only == chosen) {
        vacancies.push_back(vacancyOf(*role, within, inputs[data]));
      }
    } catch (const Error&) {
      continue;  // it has no data yet
    }
  }
}

// Gives the roles their columns of the one measure that all the required ones have, unless their
// exact names have filled those already.
void pairUp(std::vector<Vacancy>& vacancies) {
  std::map<std::string, std::size_t> roles;  // that have each measure
  std::size_t needed = 0, named = 0;
  for (const Vacancy& vacancy : vacancies) {
    if (!vacancy.pairsUp()) continue;
    ++needed;
    named += vacancy.column.empty() ? 0 : 1;
    for (const auto& [measure, column] : vacancy.byMeasure) ++roles[measure];
  }
  std::erase_if(roles, [&](const auto& measure) { return measure.second < needed; });
  if (needed < 2 || named == needed || roles.size() != 1) return;
  for (Vacancy& vacancy : vacancies) {
    const auto found = vacancy.byMeasure.find(roles.begin()->first);
    if (found != vacancy.byMeasure.end()) vacancy.column = found->second;
  }
}

}  // namespace

RoleGuesses guessRoles(const Inputs& inputs, const Option* only) {
  std::vector<Vacancy> vacancies;
  findVacancies(inputs, nullptr, only, vacancies);
  pairUp(vacancies);
  RoleGuesses guesses;
  for (const auto& [role, records, column, byMeasure] : vacancies) {
    if (column.empty()) continue;
    guesses.roles.push_back(role->about().label + ": " + column);
    const TreeValue value = role->isList() ? TreeValue(TreeValue::List{column}) : column;
    if (records == nullptr) {
      guesses.options.set(role->name(), value);
      continue;
    }
    const TreeValue& sofar = guesses.options[records->name()];
    TreeValue::List items = (sofar.isNull() ? inputs.given(*records) : sofar).items();
    if (items.empty()) items.emplace_back(Fields());
    Fields first = *items.front().fields();
    first.set(role->name(), value);
    items.front() = first;
    guesses.options.set(records->name(), items);
  }
  return guesses;
}

}  // namespace kinscope
