#pragma once

#include <filesystem>
#include <optional>

#include "core/options/scalar_options.h"

namespace kinscope {

struct FileKind {
  std::string filter;  // for a file dialog: "GeoJSON (*.geojson *.json)"
  // Such files that come with Kinscope, each named by its path among the resources.
  std::vector<Keyword> bundled;
};

// The path of a file that an analysis reads itself. It is absolute in memory, and a project file
// holds it as it does a data set's.
class FileOption : public TextOption {
 public:
  FileOption(OptionSet& owner, About about, FileKind kind)
      : TextOption(owner, std::move(about)), kind_(std::move(kind)) {}

  const FileKind& kind() const { return kind_; }
  std::optional<std::filesystem::path> read(const Inputs& inputs) const;

  std::string expects() const override { return "the path of a file"; }
  void check(const Inputs& inputs) const override { read(inputs); }

 private:
  FileKind kind_;
};

// Replaces each path in `values` by what `change` returns for it.
Fields mapPaths(const OptionSet& options, Fields values,
                const std::function<TreeValue(const std::string&)>& change);

// The values, with each path joined to its file's present stamp. They then differ once a file has
// changed, and so whatever was kept for them is made again.
Fields withFileStamps(const OptionSet& options, Fields values);

}  // namespace kinscope
