#include "core/io/fixed/find_codebook.h"

#include <algorithm>

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

// A name in lower case, parted before its ending. That of a compressed file is ignored.
struct NameParts {
  explicit NameParts(const std::string& name) : stem(asciiLower(name)) {
    for (const std::string_view packed : {".gz", ".bz2", ".xz", ".zst"}) {
      if (stem.ends_with(packed)) stem.resize(stem.size() - packed.size());
    }
    const std::size_t dot = std::min(stem.rfind('.'), stem.size());
    ending = stem.substr(dot);
    stem.resize(dot);
  }

  std::string stem, ending;
};

std::string neighbourNamed(const Neighbours& neighbours, const std::string& lower) {
  const auto found =
      std::find_if(neighbours.names.begin(), neighbours.names.end(),
                   [&](const std::string& name) { return asciiLower(name) == lower; });
  return found == neighbours.names.end() ? "" : *found;
}

// A do-file may well be the one that wrote a file of its own name from another.
bool readsByInfix(std::string_view doFile, const NameParts& data) {
  const std::vector<std::string> files = filesReadByInfix(doFile);
  return std::any_of(files.begin(), files.end(), [&](const std::string& file) {
    const NameParts parts(file);
    return file.empty()
               ? data.ending != ".txt"
               : parts.stem == data.stem && (parts.ending == data.ending || parts.ending.empty());
  });
}

// It has no variables if the file is of some other kind.
Codebook codebookIn(const std::string& name, const Neighbours& neighbours) {
  const std::string text = neighbours.contents(name);
  const NameParts parts(name);
  try {
    Codebook book;
    if (text.substr(0, 4096).find("codeBook") != std::string::npos) {
      book = readDdi(text);
    } else if (parts.ending != ".xml") {
      book = readStataLayout(text);
      // A dictionary often has its labels in a do-file of the same name.
      const std::string labels = neighbourNamed(neighbours, parts.stem + ".do");
      if (parts.ending != ".dct") {
        applyDoFile(text, book);
      } else if (!labels.empty()) {
        applyDoFile(neighbours.contents(labels), book);
      }
    }
    book.source = name;
    return book;
  } catch (const Error& error) {
    throw Error("Its layout, {}, cannot be used. {}", inQuotes(name), error.what());
  }
}

}  // namespace

bool mayBeCodebook(const std::string& name) {
  const std::string lower = asciiLower(name);
  return lower.ends_with(".xml") || lower.ends_with(".dct") || lower.ends_with(".do");
}

std::optional<Codebook> findCodebook(const ReadOptions& options, const Neighbours& neighbours) {
  if (!options.layout.empty()) {
    Codebook book;
    for (const FixedField& field : options.layout) book.variables.push_back({field});
    return book;
  }
  if (!options.layoutFile.empty()) {
    Codebook book = codebookIn(options.layoutFile, neighbours);
    if (!book.variables.empty()) return book;
    throw Error(
        "{} holds no layout. Choose a DDI codebook, or a Stata dictionary or infix command.",
        inQuotes(options.layoutFile));
  }
  const NameParts own(neighbours.own);
  if (options.separator || own.ending == ".tsv" || own.ending == ".tab") return std::nullopt;
  for (const std::string ending : {".xml", ".dct", ".do"}) {
    const std::string name = neighbourNamed(neighbours, own.stem + ending);
    if (name.empty() || (own.ending == ".csv" && ending != ".xml")) continue;
    if (ending == ".do" && !readsByInfix(neighbours.contents(name), own)) continue;
    Codebook book = codebookIn(name, neighbours);
    book.delimited = book.delimited || own.ending == ".csv";
    if (!book.variables.empty()) return book;
  }
  return std::nullopt;
}

std::vector<std::filesystem::path> possibleCodebooks(const std::filesystem::path& file,
                                                     const ReadOptions& options) {
  std::vector<std::filesystem::path> paths;
  const auto add = [&](const std::string& name) {
    const std::filesystem::path path = file.parent_path() / pathFromText(name);
    if (std::ranges::find(paths, path) == paths.end()) paths.push_back(path);
  };
  const auto addNamesake = [&](const std::string& of, const char* ending) {
    std::string name = of.substr(0, NameParts(of).stem.size()) + ending;
    add(name);
    add(asciiLower(name));
    for (char& letter : name) {
      if (letter >= 'a' && letter <= 'z') letter -= 'a' - 'A';
    }
    add(name);
  };
  if (!options.layout.empty()) return paths;
  if (!options.layoutFile.empty()) {
    add(options.layoutFile);
    if (NameParts(options.layoutFile).ending == ".dct") addNamesake(options.layoutFile, ".do");
    return paths;
  }
  const std::string own = pathText(file.filename()), ending = NameParts(own).ending;
  // A do-file beside a Stata file is edited often, and says nothing of how to read it.
  if (options.separator ||
      isOneOf(ending,
              {".tsv", ".tab", ".dta", ".sav", ".zsav", ".por", ".sas7bdat", ".xpt", ".xlsx",
               ".xls", ".ods", ".parquet", ".rds", ".rda", ".rdata", ".ged", ".zip"})) {
    return paths;
  }
  addNamesake(own, ".xml");
  if (ending == ".csv") return paths;
  addNamesake(own, ".dct");
  addNamesake(own, ".do");
  return paths;
}

}  // namespace kinscope
