#include "core/project/analysis_files.h"

#include "core/analyses/catalog.h"
#include "core/base/atomic_file.h"
#include "core/options/file_option.h"

namespace kinscope {

AnalysisEntry withPathsChanged(AnalysisEntry analysis,
                               const std::function<std::string(const std::string&)>& change) {
  const Analysis* kind = catalog().findAnalysis(analysis.kind);
  if (kind == nullptr) return analysis;
  analysis.options = mapPaths(kind->options(), analysis.options, change);
  std::optional<Variation>& vary = analysis.study.vary;
  if (!vary || vary->of != Variation::Of::Option) return analysis;
  for (TreeValue& value : vary->values) {
    value = mapPaths(kind->options(), {{vary->name, value}}, change)[vary->name];
  }
  return analysis;
}

std::vector<std::filesystem::path> filesOf(const AnalysisEntry& analysis) {
  std::vector<std::filesystem::path> files;
  withPathsChanged(analysis, [&](const std::string& path) {
    files.push_back(pathFromText(path));
    return path;
  });
  return files;
}

}  // namespace kinscope
