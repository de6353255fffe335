#include "core/options/data_options.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formula/terms.h"
#include "core/options/list_options.h"

namespace kinscope {
namespace {

Role withCounts(Role role, std::size_t fewest, std::size_t most) {
  role.fewest = fewest;
  role.most = most;
  return role;
}

Role ofTerms(Role role) {
  role.accepts = Accepts::Terms;
  return role;
}

}  // namespace

DataOption::DataOption(OptionSet& owner, About about, DataSpec spec)
    : Option(owner, std::move(about)), spec_(spec) {
  if (spec_.otherwise != nullptr) spec_.required = false;
}

DataOption::DataOption(OptionSet& owner)
    : DataOption(owner, {"data", "Data", "The data set to analyse."}) {}

std::string DataOption::dataName(const Inputs& inputs) const {
  const TreeValue& value = inputs.given(*this);
  if (value.isNull()) return spec_.otherwise == nullptr ? "" : spec_.otherwise->dataName(inputs);
  if (value.text() == nullptr) reject(value);
  return *value.text();
}

const Table& DataOption::read(const Inputs& inputs) const {
  const std::string name = dataName(inputs);
  if (name.empty()) throw Incomplete("Still needed: {}.", about().label);
  return *inputs.dataSet(name);  // whoever provides the data sets keeps them for the whole run
}

bool DataOption::isLacking(const Inputs& inputs) const {
  return spec_.required && !inputs.has(*this);
}

void DataOption::check(const Inputs& inputs) const { read(inputs); }

VariablesOption::VariablesOption(OptionSet& owner, About about, const DataOption& data, Role role)
    : Option(owner, std::move(about)), data_(&data), role_(std::move(role)) {}

std::vector<std::string> VariablesOption::names(const Inputs& inputs) const {
  std::vector<std::string> names;
  for (const TreeValue& item : inputs.given(*this).items()) {
    if (item.text() == nullptr) reject(item);
    names.push_back(*item.text());
  }
  if (names.size() > role_.most) reject(inputs.given(*this));
  return names;
}

std::string VariablesOption::expects() const {
  const std::string noun = role_.accepts == Accepts::Numbers ? "numeric column" : "column";
  if (!isList()) return "one " + noun;
  if (role_.most < Role().most) return "at most " + counted(role_.most, noun);
  if (role_.accepts == Accepts::Terms) return "a list of terms (age, i.region, age^2, age##city)";
  return "a list of " + noun + "s";
}

bool VariablesOption::isNeeded(const Inputs& inputs) const {
  try {
    return role_.fewest > 0 || (role_.needed && role_.needed(inputs));
  } catch (const Error&) {
    return false;  // it depends on an option that is wrong, and that one reports it
  }
}

bool VariablesOption::isLacking(const Inputs& inputs) const {
  return names(inputs).size() < role_.fewest;
}

void VariablesOption::check(const Inputs& inputs) const {
  if (!isLacking(inputs) && !data_->dataName(inputs).empty()) terms(inputs);
}

std::vector<Term> VariablesOption::terms(const Inputs& inputs) const {
  if (isLacking(inputs)) throw Incomplete("Still needed: {}.", about().label);
  return inputs.has(*this) ? termsIn(inputs[*data_], data_->dataName(inputs), inputs)
                           : std::vector<Term>();
}

std::vector<Term> VariablesOption::termsIn(const Table& table, const std::string& dataName,
                                           const Inputs& inputs) const {
  const std::vector<std::string> spellings = names(inputs);
  try {
    std::vector<Term> found = findTerms(table, spellings);
    if (found.size() > role_.most) {
      throw Error("{} stands for {} terms, which is too many here.",
                  inQuotes(join(spellings, ", ")), found.size());
    }
    for (const Term& term : found) {
      if (role_.accepts == Accepts::Terms) break;
      if (role_.accepts == Accepts::Numbers) term.column.numbers();
      if (term.factors.empty() && (role_.accepts == Accepts::Anything || !term.categorical))
        continue;
      throw Error("{} stands for dummies, but one {} is needed. Remove any “i.”.",
                  inQuotes(term.column.name()),
                  role_.accepts == Accepts::Numbers ? "number" : "column");
    }
    return found;
  } catch (const Error& error) {
    throw Error("{}, in the data set {}: {}", about().label, inQuotes(dataName), error.what());
  }
}

ColumnOption::ColumnOption(OptionSet& owner, About about, const DataOption& data, Role role)
    : VariablesOption(owner, std::move(about), data, withCounts(std::move(role), 1, 1)) {}

OptionalColumnOption::OptionalColumnOption(OptionSet& owner, About about, const DataOption& data,
                                           Role role)
    : VariablesOption(owner, std::move(about), data, withCounts(std::move(role), 0, 1)) {}

std::optional<Column> OptionalColumnOption::read(const Inputs& inputs) const {
  const std::vector<Term> found = terms(inputs);
  return found.empty() ? std::nullopt : std::optional(found.front().column);
}

ColumnsOption::ColumnsOption(OptionSet& owner, About about, const DataOption& data, Role role)
    : VariablesOption(owner, std::move(about), data, std::move(role)) {}

std::vector<Column> ColumnsOption::read(const Inputs& inputs) const {
  std::vector<Column> columns;
  for (const Term& term : terms(inputs)) columns.push_back(term.column);
  return columns;
}

TermsOption::TermsOption(OptionSet& owner, About about, const DataOption& data, Role role)
    : VariablesOption(owner, std::move(about), data, ofTerms(std::move(role))) {}

Fields mapDataNames(const OptionSet& options, Fields values,
                    const std::function<std::string(const std::string&)>& change) {
  for (const Option* option : options.all()) {
    const TreeValue& value = values[option->name()];
    const auto* records = dynamic_cast<const RecordsOptionBase*>(option);
    if (records != nullptr && !value.isNull()) {
      TreeValue::List items = value.items();
      for (TreeValue& item : items) {
        if (item.fields() != nullptr)
          item = mapDataNames(records->fields(), *item.fields(), change);
      }
      values.set(option->name(), std::move(items));
    } else if (dynamic_cast<const DataOption*>(option) != nullptr && value.text() != nullptr) {
      values.set(option->name(), change(*value.text()));
    }
  }
  return values;
}

std::vector<std::string> dataNames(const OptionSet& options, const Fields& values) {
  std::vector<std::string> names;
  mapDataNames(options, values, [&](const std::string& name) {
    if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
    return name;
  });
  return names;
}

}  // namespace kinscope
