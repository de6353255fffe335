#include <algorithm>
#include <bit>

#include "core/base/error.h"
#include "core/io/readstat_parser.h"
#include "core/io/stat_mends.h"
#include "core/io/stata_header.h"

namespace kinscope {
namespace {

// By variable and observation.
using LongStrings = std::map<std::pair<std::uint64_t, std::uint64_t>, std::string_view>;

LongStrings longStringsOf(const OrderedBytes& file) {
  constexpr std::uint64_t kHead = 20, kText = 130;
  LongStrings strings = {{{0, 0}, {}}};
  for (std::uint64_t at = stata::sectionOf(file, 10, "<strls>"); file.text(at, 3) == "GSO";) {
    const std::uint64_t size = file.number(at + 16, 4);
    const std::string_view text =
        file.number(at + 15, 1) == kText ? file.text(at + kHead, size) : "";
    strings[{file.number(at + 3, 4), file.number(at + 7, 8)}] = text.substr(0, text.find('\0'));
    at += kHead + size;
  }
  return strings;
}

// Returns false if a reference, with `bits` for its variable, leads nowhere.
bool lookUpLongStrings(const LongStrings& strings, int bits, bool bigEndian,
                       StoredVariable& variable) {
  variable.codes.clear();
  variable.texts = {};
  const int lowBits = bigEndian ? 64 - bits : bits;
  for (const double number : variable.numbers) {
    const auto word = std::bit_cast<std::uint64_t>(number);
    const std::uint64_t high = word >> lowBits, low = word - (high << lowBits);
    const auto found = strings.find(bigEndian ? std::pair(high, low) : std::pair(low, high));
    if (found == strings.end()) return false;
    variable.codes.push_back(variable.texts.add(found->second));
  }
  return true;
}

}  // namespace

MendedFile mendStata(std::string_view bytes) {
  MendedFile mended{.head = bytes, .stataRows = StataRows::in(bytes)};
  if (!bytes.starts_with('<')) return mended;
  const OrderedBytes file = stata::fieldsOf(bytes);
  const std::string_view release = file.text(stata::kReleaseAt, 3);
  if (release > "121" && release <= "199") {
    throw Error("Stata's format {} is newer than those that can be read. In Stata, use saveold.",
                release);
  }
  const bool wide = stata::isWide(release);
  if (!wide && release != "120") return mended;
  mended.patch(stata::kReleaseAt, wide ? "119" : "118");
  const std::size_t count = file.number(stata::kVariableCountAt, wide ? 4 : 2);
  requireTableSize(0, count);
  const std::uint64_t types = stata::sectionOf(file, 2, "<variable_types>");
  for (std::size_t j = 0; j < count; ++j) {
    const std::uint64_t type = file.number(types + 2 * j, 2);
    if (type == stata::kAlias) {
      throw Error(
          "It has alias variables, whose values are in another frame. In Stata, run frunalias and "
          "save it again.");
    }
    if (type != stata::kStrL || !wide) continue;
    mended.patch(types + 2 * j, file.bigEndian ? "\xFF\xF6" : "\xF6\xFF");  // a double
    mended.longStrings.push_back(j);
  }
  return mended;
}

void resolveLongStrings(const MendedFile& file, std::vector<StoredVariable>& variables) {
  if (file.longStrings.empty()) return;
  const OrderedBytes fields = stata::fieldsOf(file.head);
  const LongStrings strings = longStringsOf(fields);
  // Stata gives the variable three bytes. Programs that write with ReadStat give it two.
  for (const int bits : {24, 16}) {
    const auto lookUp = [&](std::size_t j) {
      return lookUpLongStrings(strings, bits, fields.bigEndian, variables.at(j));
    };
    if (!std::all_of(file.longStrings.begin(), file.longStrings.end(), lookUp)) continue;
    for (const std::size_t j : file.longStrings) {
      variables[j].isText = true;
      variables[j].numbers = {};
    }
    return;
  }
  throw Error("This Stata file is damaged: a long string is missing. Save or copy it again.");
}

}  // namespace kinscope
