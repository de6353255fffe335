#include "core/project/folders.h"

#include "core/base/atomic_file.h"

namespace kinscope {
namespace {

constexpr std::string_view kResourcePrefix = "kinscope:";

// Without links, so that ".." means the same to us and to the system.
std::filesystem::path realFolder(const std::filesystem::path& folder) {
  std::error_code failure;
  const auto real = std::filesystem::weakly_canonical(folder / "", failure);
  return failure ? folder : real;
}

}  // namespace

std::filesystem::path Folders::resolve(const std::string& written) const {
  const bool bundled = written.starts_with(kResourcePrefix);
  const auto path = pathFromText(written.substr(bundled ? kResourcePrefix.size() : 0));
  return (realFolder(bundled ? resources : project) / path).lexically_normal();
}

std::string Folders::written(const std::filesystem::path& absolute) const {
  const auto real = realFolder(absolute.parent_path()) / absolute.filename();
  if (!resources.empty()) {
    const auto inside = real.lexically_relative(realFolder(resources));
    if (!inside.empty() && *inside.begin() != "..") {
      return std::string(kResourcePrefix) + pathText(inside);
    }
  }
  if (project.empty()) return pathText(absolute);
  const auto base = realFolder(project);
  const auto top = [](const std::filesystem::path& path) {
    const auto below = path.relative_path();
    return below.empty() ? path : path.root_path() / *below.begin();
  };
  return pathText(top(base) == top(real) ? real.lexically_relative(base) : absolute);
}

}  // namespace kinscope
