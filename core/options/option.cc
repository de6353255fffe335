#include "core/options/option.h"

#include <algorithm>
#include <mutex>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {

Option::Option(OptionSet& owner, About about) : owner_(&owner), about_(std::move(about)) {
  owner.options_.push_back(this);
}

bool Option::applies(const Inputs& inputs) const {
  try {
    return !about_.when || about_.when(inputs);
  } catch (const Error&) {
    return false;  // it depends on an option that is wrong, and that one reports it
  }
}

void Option::reject(const TreeValue& value, const std::string& hint) const {
  throw Error("{} (option {}) must be {}, not {}.{}", about_.label, inQuotes(name()), expects(),
              inQuotes(value.display()), hint);
}

std::vector<std::string> OptionSet::names() const {
  std::vector<std::string> names;
  names.reserve(options_.size());
  for (const Option* option : options_) names.push_back(option->name());
  return names;
}

const Option* OptionSet::find(std::string_view name) const {
  for (const Option* option : options_) {
    if (option->name() == name) return option;
  }
  return nullptr;
}

struct Inputs::Watch {
  std::mutex mutex;
  Readings readings;
};

Inputs::Inputs(const OptionSet& options, Fields values, DataSets dataSets)
    : options_(&options), values_(std::move(values)), dataSets_(std::move(dataSets)) {}

Inputs::Inputs(const OptionSet& options, Fields values, const Inputs& outer)
    : options_(&options), values_(std::move(values)), outer_(&outer) {}

const TreeValue& Inputs::given(const Option& option) const {
  if (&option.owner() == options_) {
    const TreeValue& value = values_[option.name()];
    if (watch_) countAsRead({.options = {{option.name(), value}}});
    return value;
  }
  if (outer_ == nullptr)
    throw std::logic_error("The option " + option.name() + " is out of scope.");
  return outer_->given(option);
}

TablePtr Inputs::dataSet(const std::string& name) const {
  if (outer_ != nullptr) return outer_->dataSet(name);
  TablePtr table = dataSets_(name);
  if (watch_) countAsRead({.data = {{name, table}}});
  return table;
}

Inputs Inputs::watched() const {
  Inputs copy = *this;
  copy.watch_ = std::make_shared<Watch>();
  return copy;
}

Readings Inputs::readings() const { return watch_ ? watch_->readings : Readings(); }

void Inputs::countAsRead(const Readings& readings) const {
  if (!watch_) return;
  const std::lock_guard lock(watch_->mutex);
  watch_->readings.options.insert(readings.options.begin(), readings.options.end());
  watch_->readings.data.insert(readings.data.begin(), readings.data.end());
}

// The options come first: once they have changed, a data set that they named may be gone.
bool Inputs::stillGive(const Readings& readings) const {
  return std::ranges::all_of(readings.options,
                             [&](const auto& one) { return values_[one.first] == one.second; }) &&
         std::ranges::all_of(readings.data,
                             [&](const auto& one) { return dataSets_(one.first) == one.second; });
}

void Inputs::validate() const {
  for (const auto& entry : values_.entries()) {
    if (options_->find(entry.name) != nullptr) continue;
    throw Error("There is no option {}.{}", inQuotes(entry.name),
                didYouMean(entry.name, options_->names()));
  }
  std::vector<std::string> lacking;
  for (const Option* option : options_->all()) {
    if (!option->applies(*this)) continue;
    if (!given(*option).isNull()) option->check(*this);
    if (option->isLacking(*this)) {
      const std::string& label = option->about().label;
      lacking.push_back(asciiLower(label) == option->name()
                            ? label
                            : fmt::format("{} ({})", label, option->name()));
    }
  }
  if (!lacking.empty()) throw Incomplete("Still needed: {}.", listed(lacking));
}

}  // namespace kinscope
