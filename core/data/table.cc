#include "core/data/table.h"

#include <deque>
#include <mutex>
#include <unordered_set>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"

namespace kinscope {

struct Table::Derived {
  std::mutex mutex;
  std::deque<std::pair<std::string, Column>> columns;
};

std::shared_ptr<Table::Derived> Table::nothingDerived() { return std::make_shared<Derived>(); }

Table::Table(std::vector<Column> columns) : columns_(std::move(columns)) {
  std::unordered_set<std::string_view> seen;
  for (const Column& column : columns_) {
    requireLength(column);
    if (!seen.insert(column.name()).second) {
      throw Error("Two columns are named {}. Rename one.", inQuotes(column.name()));
    }
  }
}

std::vector<std::string> Table::names() const {
  std::vector<std::string> names;
  names.reserve(columns_.size());
  for (const Column& column : columns_) names.push_back(column.name());
  return names;
}

const Column* Table::find(std::string_view name) const {
  for (const Column& column : columns_) {
    if (column.name() == name) return &column;
  }
  const std::string lower = asciiLower(name);
  const Column* match = nullptr;
  for (const Column& column : columns_) {
    if (asciiLower(column.name()) != lower) continue;
    if (match != nullptr) return nullptr;
    match = &column;
  }
  return match;
}

const Column& Table::column(std::string_view name) const {
  if (const Column* found = find(name)) return *found;
  throw Error("There is no column {}.{}", inQuotes(name), didYouMean(name, names()));
}

void Table::set(Column column) {
  if (!columns_.empty()) requireLength(column);
  derived_ = nothingDerived();
  for (Column& existing : columns_) {
    if (existing.name() == column.name()) {
      existing = std::move(column);
      return;
    }
  }
  columns_.push_back(std::move(column));
}

Table Table::select(std::span<const Row> rows) const {
  Table selected = *this;
  selected.derived_ = nothingDerived();
  selected.survey = nullptr;
  selected.subgroup.reset();
  parallelFor(columns_.size(),
              [&](std::size_t j) { selected.columns_[j] = columns_[j].select(rows); });
  return selected;
}

void Table::setParameters(FormulaParameters parameters) {
  for (const auto& [name, value] : parameters) {
    if (find(name) == nullptr) continue;
    throw Error("{} names both a parameter and a column. Rename one.", inQuotes(name));
  }
  parameters_ = std::move(parameters);
  derived_ = nothingDerived();
}

Column Table::derived(const std::string& formula, const std::function<Column()>& compute) const {
  constexpr std::size_t kMostRemembered = 40;
  std::unique_lock lock(derived_->mutex);
  for (const auto& [known, column] : derived_->columns) {
    if (known == formula) return column;
  }
  lock.unlock();
  Column column = compute();
  lock.lock();
  if (derived_->columns.size() == kMostRemembered) derived_->columns.pop_front();
  derived_->columns.emplace_back(formula, column);
  return column;
}

void Table::requireLength(const Column& column) const {
  if (column.size() == rows()) return;
  throw Error("The column {} has {}, but the table has {}.", inQuotes(column.name()),
              counted(column.size(), "row"), withCommas(rows()));
}

}  // namespace kinscope
