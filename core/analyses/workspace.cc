#include "core/analyses/workspace.h"

namespace kinscope {

FigureStyle Workspace::earlierStyle(const std::string& id, const std::string& figure) const {
  const bool styled = styles_.contains(id) && styles_.at(id).contains(figure);
  return styled ? styles_.at(id).at(figure) : FigureStyle();
}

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

}  // namespace kinscope
