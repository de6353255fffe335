#include "core/data/text_pool.h"

#include <algorithm>
#include <functional>

namespace kinscope {

Code TextPool::add(std::string_view text) {
  if (text.empty()) return kMissingCode;
  if (2 * size() >= slots_.size()) grow();
  const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>()(text));
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = hash & mask;
  for (; slots_[at].code != kMissingCode; at = (at + 1) & mask) {
    if (slots_[at].hash == hash && (*this)[slots_[at].code] == text) return slots_[at].code;
  }
  slots_[at] = {hash, static_cast<Code>(size())};
  letters_ += text;
  starts_.push_back(letters_.size());
  return slots_[at].code;
}

std::vector<std::string> TextPool::strings() const {
  std::vector<std::string> strings;
  strings.reserve(size());
  for (std::size_t code = 0; code < size(); ++code) strings.emplace_back((*this)[code]);
  return strings;
}

void TextPool::grow() {
  std::vector<Slot> larger(std::max<std::size_t>(16, 4 * slots_.size()));
  const std::size_t mask = larger.size() - 1;
  for (const Slot& slot : slots_) {
    if (slot.code == kMissingCode) continue;
    std::size_t at = slot.hash & mask;
    while (larger[at].code != kMissingCode) at = (at + 1) & mask;
    larger[at] = slot;
  }
  slots_ = std::move(larger);
}

}  // namespace kinscope
