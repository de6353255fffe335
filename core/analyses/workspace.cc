#include "core/analyses/workspace.h"

#include "core/options/data_options.h"

namespace kinscope {

const void* Workspace::keepAny(const std::string& name, const std::vector<const Option*>& ignored,
                               const std::function<std::shared_ptr<const void>()>& make) {
  KeptWork::Entry wanted{.options = inputs_->values()};
  for (const Option* option : ignored) wanted.options.set(option->name(), {});
  for (const std::string& data : dataNames(inputs_->options(), wanted.options)) {
    wanted.data.push_back(inputs_->dataSet(data));
  }
  KeptWork::Entry& entry = kept_->entries[name];
  if (!entry.value || entry.options != wanted.options || entry.data != wanted.data) {
    entry = {};  // frees the old value before the new one takes its memory
    wanted.value = make();
    entry = std::move(wanted);
  }
  return entry.value.get();
}

}  // namespace kinscope
