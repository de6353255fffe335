#include "core/base/file_access.h"

#ifndef _WIN32

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <string>

#include "core/base/text.h"

#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#endif

namespace kinscope {
namespace {

std::error_code accessNotKept() {
  struct Category : std::error_category {
    const char* name() const noexcept override { return "file access"; }
    std::string message(int) const override {
      return "you cannot give a new file its group or access list";
    }
  };
  static const Category category;
  return {1, category};
}

#ifdef __linux__

constexpr const char* kAccessList = "system.posix_acl_access";

bool hasAccessList(const std::filesystem::path& file) {
  return getxattr(file.c_str(), kAccessList, nullptr, 0) > 0;
}

// Access lists, those of network drives too, are the attributes named "system.".
bool copyAttributes(const std::filesystem::path& model, int descriptor) {
  // The folder may have given it a list that the model does not have.
  if (fgetxattr(descriptor, kAccessList, nullptr, 0) > 0 &&
      fremovexattr(descriptor, kAccessList) != 0) {
    return false;
  }
  std::string names(XATTR_LIST_MAX, '\0');
  names.resize(std::max<ssize_t>(listxattr(model.c_str(), names.data(), names.size()), 0));
  std::string value(XATTR_SIZE_MAX, '\0');
  for (const std::string& name : split(names, '\0')) {
    const bool list = name.starts_with("system.");
    if (!list && !name.starts_with("user.") && name != "security.selinux") continue;
    const ssize_t size = getxattr(model.c_str(), name.c_str(), value.data(), value.size());
    const bool copied =
        size >= 0 && fsetxattr(descriptor, name.c_str(), value.data(), size, 0) == 0;
    if (!copied && list && errno != ENODATA && errno != ENOTSUP) return false;
  }
  return true;
}

#else

bool hasAccessList(const std::filesystem::path&) { return false; }
bool copyAttributes(const std::filesystem::path&, int) { return true; }

#endif

}  // namespace

std::error_code copyAccess(const std::filesystem::path& model, int descriptor) {
  struct stat wanted {};
  struct stat own {};
  if (stat(model.c_str(), &wanted) != 0 || fstat(descriptor, &own) != 0) {
    return {errno, std::generic_category()};
  }
  // Only root can give a file away, and only a member can give it to a group.
  const bool sameGroup = fchown(descriptor, wanted.st_uid, wanted.st_gid) == 0 ||
                         own.st_gid == wanted.st_gid ||
                         fchown(descriptor, static_cast<uid_t>(-1), wanted.st_gid) == 0;
  const bool groupMatters =
      (wanted.st_mode & S_IRWXG) >> 3 != (wanted.st_mode & S_IRWXO) || hasAccessList(model);
  if ((!sameGroup && groupMatters) || !copyAttributes(model, descriptor)) return accessNotKept();
  fchmod(descriptor, wanted.st_mode & 0777);  // a memory stick has no permissions to set
  return {};
}

}  // namespace kinscope

#endif
