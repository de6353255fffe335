// Which columns a stub takes.

#include <algorithm>
#include <numeric>
#include <set>

#include "core/base/text.h"
#include "core/prepare/reshape.h"

namespace kinscope {
namespace {

constexpr std::string_view kStubSeparators = "_. ";

// How surely a name belongs to a stub, from the surest on.
enum class StubFit { Number, NumberAfterDigit, SeparatedWord, Word, None };

StubFit fitOf(const std::string& name, const std::string& stub, std::string& suffix) {
  if (stub.empty() || name.size() <= stub.size() ||
      !asciiLower(name).starts_with(asciiLower(stub))) {
    return StubFit::None;
  }
  const bool separated =
      name.size() > stub.size() + 1 && kStubSeparators.find(name[stub.size()]) != std::string::npos;
  suffix = name.substr(stub.size() + (separated ? 1 : 0));
  if (!parseNumber(suffix)) return separated ? StubFit::SeparatedWord : StubFit::Word;
  // Beside b1_01 and b1_02, b10 is another variable.
  return separated || !isDigit(stub.back()) ? StubFit::Number : StubFit::NumberAfterDigit;
}

}  // namespace

std::vector<std::vector<StubColumn>> stubColumns(const std::vector<std::string>& names,
                                                 const LongOptions& options) {
  const std::vector<std::string>& stubs = options.stubs;
  std::vector<std::size_t> order(stubs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t s) { return stubs[s].size(); });
  std::set<std::string> taken;
  for (const std::string& id : options.id) taken.insert(asciiLower(id));
  std::vector<std::vector<StubColumn>> found(stubs.size());
  for (const std::size_t s : order) {
    StubFit best = StubFit::Word;
    for (const std::string& name : names) {
      std::string suffix;
      const StubFit fit = fitOf(name, stubs[s], suffix);
      if (fit > best || taken.contains(asciiLower(name))) continue;
      if (fit < best) found[s].clear();
      best = fit;
      found[s].push_back({name, suffix});
    }
    for (const StubColumn& column : found[s]) taken.insert(asciiLower(column.name));
  }
  return found;
}

std::vector<std::string> numberedStubs(const std::vector<std::string>& names) {
  std::vector<std::string> stubs;
  std::map<std::string, std::size_t> counts;
  for (const std::string& name : names) {
    std::size_t end = name.find_last_not_of("0123456789") + 1;
    if (end == 0 || end == name.size()) continue;
    if (end > 1 && kStubSeparators.find(name[end - 1]) != std::string::npos) --end;
    if (++counts[name.substr(0, end)] == 2) stubs.push_back(name.substr(0, end));
  }
  std::ranges::stable_sort(stubs, std::greater(), [&](const auto& stub) { return counts[stub]; });
  return stubs;
}

}  // namespace kinscope
