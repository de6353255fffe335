#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/io/fixed/codebook.h"

namespace kinscope {

// A data file's name, and the files that lie beside it in its folder or its zip archive.
struct Neighbours {
  std::string own;
  std::vector<std::string> names;
  // Throws an Error if there is no such file.
  std::function<std::string(const std::string& name)> contents;
};

// Whether the name ends in .xml, .dct or .do.
bool mayBeCodebook(const std::string& name);

// The layout that the options give or name. Failing that, and unless they choose a separator, the
// one in a neighbour of the same name: cps.xml, cps.dct or cps.do for cps.dat.gz.
std::optional<Codebook> findCodebook(const ReadOptions& options, const Neighbours& neighbours);

// Where findCodebook() may look outside `file`, whether or not anything is there. The folder is not
// listed, since the window asks again and again, so a name is given as spelt and in either case.
std::vector<std::filesystem::path> possibleCodebooks(const std::filesystem::path& file,
                                                     const ReadOptions& options);

}  // namespace kinscope
