#include "core/options/referring_option.h"

namespace kinscope {

void forEachText(TreeValue& value, const std::function<void(std::string&)>& visit) {
  TreeValue::List items = value.items();
  for (TreeValue& item : items) {
    if (item.text() == nullptr) continue;
    std::string text = *item.text();
    visit(text);
    item = text;
  }
  if (!items.empty()) value = value.list() != nullptr ? TreeValue(items) : items.front();
}

}  // namespace kinscope
