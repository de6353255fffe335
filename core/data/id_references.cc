#include "core/data/id_references.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/data/text_pool.h"

namespace kinscope {
namespace {

bool isNegativeId(const std::string& id) { return id.starts_with('-') && parseNumber(id); }

std::size_t distinctNegatives(const Column& column, std::size_t enough) {
  const SharedArray<std::string>& labels = column.texts().labels;
  if (column.isText()) return std::count_if(labels.begin(), labels.end(), isNegativeId);
  std::set<double> seen;
  for (const double id : column.numbers()) {
    if (id < 0 && seen.insert(id).second && seen.size() == enough) break;
  }
  return seen.size();
}

// Spares a register the hashing of all its ids.
bool mayDifferInPadding(const Column& a, const Column& b) {
  bool padded = false, oneWidth = a.isText() && b.isText();
  std::size_t width = 0;
  for (const Column* column : {&a, &b}) {
    for (const std::string& id : column->texts().labels) {
      padded = padded || withoutLeadingZeros(id).size() < id.size();
      if (width == 0 && id != "0") width = id.size();
      oneWidth = oneWidth && (id.size() == width || id == "0");
    }
  }
  return padded && !oneWidth;
}

}  // namespace

KnownReferences withoutNegativeCodes(const Column& references, const Column& ids) {
  constexpr std::size_t kMostCodes = 9;
  const std::size_t codes = distinctNegatives(references, kMostCodes + 1);
  if (codes == 0 || codes > kMostCodes || distinctNegatives(ids, 1) > 0) return {references};
  KnownReferences known{references};
  if (references.isText()) {
    std::vector<std::string> labels(references.texts().labels.begin(),
                                    references.texts().labels.end());
    std::replace_if(labels.begin(), labels.end(), isNegativeId, "");
    known.column = relabelled(references, labels);
  } else {
    std::vector<double> values(references.numbers().begin(), references.numbers().end());
    std::replace_if(
        values.begin(), values.end(), [](double id) { return id < 0; }, kMissing);
    known.column = withNumbers(references, std::move(values));
  }
  for (std::size_t row = 0; row < references.size(); ++row) {
    known.unknownRows += known.column.missingAt(row) && !references.missingAt(row);
  }
  return known;
}

RespelledReferences paddedLike(const Column& references, const Column& ids) {
  if (!mayDifferInPadding(references, ids)) return {references};
  const SharedArray<std::string> spellings = asTextColumn(ids).texts().labels;
  TextPool bare;
  std::vector<const std::string*> only;  // by bare id; null if several ids share it
  for (const std::string& id : spellings) {
    const std::size_t code = bare.add(withoutLeadingZeros(id));
    if (code < only.size()) only[code] = nullptr;
    if (code == only.size()) only.push_back(&id);
  }
  const Column text = asTextColumn(references);
  std::vector<std::string> labels(text.texts().labels.begin(), text.texts().labels.end());
  std::string example;
  for (std::string& label : labels) {
    const std::size_t code = bare.add(withoutLeadingZeros(label));
    if (code >= only.size() || only[code] == nullptr || *only[code] == label || bare[code] == "0")
      continue;
    if (example.empty()) example = inQuotes(label) + " and " + inQuotes(*only[code]);
    label = *only[code];
  }
  return {example.empty() ? references : relabelled(text, labels), example};
}

std::string RespelledReferences::warning(const Column& ids) const {
  return fmt::format(
      "Some ids in {} and {} differ only by leading zeros, such as {}. They were taken as the same "
      "person.",
      inQuotes(column.name()), inQuotes(ids.name()), example);
}

std::string_view withoutLeadingZeros(std::string_view id) {
  while (id.size() > 1 && id[0] == '0' && id[1] >= '0' && id[1] <= '9') id.remove_prefix(1);
  return id;
}

}  // namespace kinscope
