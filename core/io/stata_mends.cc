#include <algorithm>
#include <bit>

#include "core/base/error.h"
#include "core/io/byte_order.h"
#include "core/io/readstat_parser.h"
#include "core/io/stat_mends.h"

namespace kinscope {
namespace {

// The opening tags have fixed lengths, and so these fields have fixed places.
constexpr std::size_t kReleaseAt = 28, kByteOrderAt = 52, kVariableCountAt = 70;
constexpr std::uint64_t kStrL = 32'768, kAlias = 65'525;

OrderedBytes stataFields(std::string_view bytes) {
  return {bytes, OrderedBytes{bytes}.text(kByteOrderAt, 3) == "MSF"};
}

// Where the contents of the section with that place in the map start, or the end of the file.
std::uint64_t stataSection(const OrderedBytes& file, std::size_t place, std::string_view tag) {
  constexpr std::string_view kMap = "</header><map>";
  const std::size_t map = file.text(0, 1024).find(kMap);
  const std::uint64_t at = file.number(map + kMap.size() + 8 * place, 8);
  const bool found = map != std::string_view::npos && file.text(at, tag.size()) == tag;
  return found ? at + tag.size() : file.bytes.size();
}

// By variable and observation.
using LongStrings = std::map<std::pair<std::uint64_t, std::uint64_t>, std::string_view>;

LongStrings longStringsOf(const OrderedBytes& file) {
  constexpr std::uint64_t kHead = 20, kText = 130;
  LongStrings strings = {{{0, 0}, {}}};
  for (std::uint64_t at = stataSection(file, 10, "<strls>"); file.text(at, 3) == "GSO";) {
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
  MendedFile mended{bytes};
  if (!bytes.starts_with('<')) return mended;
  const OrderedBytes file = stataFields(bytes);
  const std::string_view release = file.text(kReleaseAt, 3);
  if (release > "121" && release <= "199") {
    throw Error("Stata's format {} is newer than those that can be read. In Stata, use saveold.",
                release);
  }
  const bool wide = release == "119" || release == "121";
  if (!wide && release != "120") return mended;
  mended.patch(kReleaseAt, wide ? "119" : "118");
  const std::size_t count = file.number(kVariableCountAt, wide ? 4 : 2);
  requireTableSize(0, count);
  const std::uint64_t types = stataSection(file, 2, "<variable_types>");
  for (std::size_t j = 0; j < count; ++j) {
    const std::uint64_t type = file.number(types + 2 * j, 2);
    if (type == kAlias) {
      throw Error(
          "It has alias variables, whose values are in another frame. In Stata, run frunalias and "
          "save it again.");
    }
    if (type != kStrL || !wide) continue;
    mended.patch(types + 2 * j, file.bigEndian ? "\xFF\xF6" : "\xF6\xFF");  // a double
    mended.longStrings.push_back(j);
  }
  return mended;
}

void resolveLongStrings(const MendedFile& file, std::vector<StoredVariable>& variables) {
  if (file.longStrings.empty()) return;
  const OrderedBytes fields = stataFields(file.head);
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
