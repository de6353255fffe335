#include "core/io/name_hints.h"

#include <algorithm>
#include <initializer_list>

#include "core/base/text.h"

namespace kinscope {
namespace {

using NameWords = std::initializer_list<std::string_view>;

std::vector<std::string> wordsOfName(std::string_view name) {
  std::string lower = asciiLower(name);
  std::replace_if(
      lower.begin(), lower.end(), [](char letter) { return letter < 'a' || letter > 'z'; }, ' ');
  return splitAtSpaces(lower);
}

bool hasWord(std::string_view name, NameWords whole, NameWords starts) {
  for (const std::string& word : wordsOfName(name)) {
    const auto begins = [&](std::string_view start) { return word.starts_with(start); };
    if (isOneOf(word, whole) || std::any_of(starts.begin(), starts.end(), begins)) return true;
  }
  return false;
}

}  // namespace

bool isNamedLikeId(std::string_view name) {
  const std::vector<std::string> words = wordsOfName(name);
  if (words.empty()) return false;
  const std::string& last = words.back();
  if (words.front() == "id") return true;
  if (isOneOf(last, {"paid", "unpaid", "aid", "bid", "valid", "covid", "acid", "lipid", "liquid"}))
    return false;
  for (const std::string_view end : {"id", "key", "code", "family", "household", "cluster"}) {
    if (last.ends_with(end)) return true;
  }
  return words.size() == 1 && isOneOf(last, {"father", "mother", "spouse", "dad", "mom", "mum",
                                             "parent", "partner", "person", "fam", "hh", "serial"});
}

bool isNamedLikeCode(std::string_view name) {
  return hasWord(name, {"no", "nr", "plz", "sic", "ags", "psu", "cat", "type", "area", "group"},
                 {"zip",     "post",   "fips",   "occ",    "isco",   "icd",     "nace",     "naics",
                  "industr", "state",  "county", "countr", "region", "provinc", "district", "munic",
                  "tract",   "parish", "phone",  "strat",  "class",  "categ"});
}

bool isNamedLikeAmount(std::string_view name) {
  return hasWord(name, {"age", "pay", "inc", "yrs", "kids", "size"},
                 {"educ", "schooling", "income", "wage", "earn", "salar", "wealth", "year", "hour",
                  "weight", "height", "score", "amount", "children"});
}

}  // namespace kinscope
