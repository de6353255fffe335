#include "core/analyses/workspace.h"

#include "core/options/data_options.h"  // OLD

namespace kinscope {

const std::any& Workspace::keepAny(std::type_index key,
                                   const std::function<std::any(const Inputs&, Workspace&)>& make) {
  KeptWork::Entry& entry = kept_->entries[key];
  if (!entry.value.has_value() || !inputs_->stillGive(entry.readings)) {
    entry = {};  // frees the old value before the new one takes its memory
    const Inputs watched = inputs_->watched();
    Workspace inner(watched, *kept_, *progress_);
    std::any value = make(watched, inner);
    entry = {watched.readings(), std::move(value), std::move(inner.used_)};
  }
  inputs_->countAsRead(entry.readings);
  used_.push_back(entry.value);
  used_.insert(used_.end(), entry.builtOn.begin(), entry.builtOn.end());
  return entry.value;
}

const void* Workspace::keepOld(const std::string& name, const std::vector<const Option*>& ignored, const std::function<std::shared_ptr<const void>()>& make) {  // OLD
  Fields options = inputs_->values();  // OLD
  for (const Option* option : ignored) options.set(option->name(), {});  // OLD
  std::vector<TablePtr> data;  // OLD
  for (const std::string& one : dataNames(inputs_->options(), options)) data.push_back(inputs_->dataSet(one));  // OLD
  auto& [a, b, value] = kept_->old[name];  // OLD
  if (!value || a != options || b != data) { value = nullptr; value = make(); a = options; b = data; }  // OLD
  return value.get();  // OLD
}  // OLD

}  // namespace kinscope
