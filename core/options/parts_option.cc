#include "core/options/parts_option.h"

#include <algorithm>

namespace kinscope {
namespace {

// What a text becomes in one analysis, and whether that analysis still needs the old text.
struct Followed {
  std::string text;
  bool stillServes = false;
};
using Follow = std::function<Followed(const std::string& analysis, const std::string& text)>;

// Its new spellings, and the old one unless no analysis has a use for it any more.
std::vector<std::string> spellingsOf(const std::string& text, const std::vector<std::string>& ids,
                                     const Follow& follow) {
  std::vector<std::string> all;
  bool stillServes = false;
  for (const std::string& id : ids) {
    const Followed one = follow(id, text);
    stillServes |= one.stillServes;
    if (one.text != text && std::ranges::count(all, one.text) == 0) all.push_back(one.text);
  }
  if (all.empty() || stillServes) all.insert(all.begin(), text);
  return all;
}

TreeValue withSpellings(const TreeValue& value, const std::vector<std::string>& ids,
                        const Follow& follow) {
  TreeValue::List items;
  for (const TreeValue& item : value.items()) {
    if (item.text() == nullptr) return value;
    for (std::string& text : spellingsOf(*item.text(), ids, follow))
      items.emplace_back(std::move(text));
  }
  return items == value.items() ? value : items;
}

Follow followRow(ResultNames& names) {
  return [&names](const std::string& id, const std::string& key) -> Followed {
    const std::size_t start = key.find(':', key.starts_with("stat:") ? key.find(':') + 1 : 0) + 1;
    if ((key.starts_with("stat:") && start == 0) || key.starts_with("role:") ||
        key.starts_with("text:"))
      return {key};
    const std::string old = key.substr(start), term = names.term(id, old);
    return {key.substr(0, start) + term,
            term == old && names.hasTermStarting(id, old.substr(0, old.find('=')))};
  };
}

}  // namespace

PartsOption::PartsOption(OptionSet& owner, About about, Part part, PartSources sources,
                         const PartsOption* inherited)
    : TextsOption(owner, std::move(about)),
      part_(part),
      sources_(std::move(sources)),
      inherited_(inherited) {}

std::vector<std::string> PartsOption::read(const Inputs& inputs) const {
  return inputs.has(*this) || inherited_ == nullptr ? TextsOption::read(inputs)
                                                    : inherited_->read(inputs);
}

TreeValue PartsOption::withReferences(const Inputs& inputs, ResultNames& names) const {
  if (part_ == Part::Model) return inputs.given(*this);
  const Follow followRun = [&](const std::string& id, const std::string& label) {
    return Followed{names.run(id, label)};
  };
  return withSpellings(inputs.given(*this), sources_(inputs),
                       part_ == Part::Run ? followRun : followRow(names));
}

TreeValue RowKeyOption::withReferences(const Inputs& inputs, ResultNames& names) const {
  TreeValue value = inputs.given(*this);
  forEachText(value, [&](std::string& key) {
    key = spellingsOf(key, sources_(inputs), followRow(names)).back();
  });
  return value;
}

TreeValue TermStartsOption::withReferences(const Inputs& inputs, ResultNames& names) const {
  return withSpellings(
      inputs.given(*this), sources_(inputs), [&](const std::string& id, const std::string& start) {
        return Followed{names.term(id, start),
                        names.hasTermStarting(id, start.substr(0, start.find('=')))};
      });
}

}  // namespace kinscope
