#include "core/options/file_option.h"

#include <fmt/core.h>

#include "core/base/atomic_file.h"
#include "core/io/file_stamp.h"

namespace kinscope {

std::optional<std::filesystem::path> FileOption::read(const Inputs& inputs) const {
  const TreeValue& value = inputs.given(*this);
  if (value.isNull()) return std::nullopt;
  const bool stamped = value.fields() != nullptr && !(*value.fields())["stamp"].isNull();
  const std::string* path = (stamped ? (*value.fields())["path"] : value).text();
  if (path == nullptr || path->empty()) reject(value);
  return pathFromText(*path);
}

Fields mapPaths(const OptionSet& options, Fields values,
                const std::function<TreeValue(const std::string&)>& change) {
  for (const Option* option : options.all()) {
    const std::string* path = values[option->name()].text();
    if (dynamic_cast<const FileOption*>(option) == nullptr || path == nullptr || path->empty())
      continue;
    values.set(option->name(), change(*path));
  }
  return values;
}

Fields withFileStamps(const OptionSet& options, Fields values) {
  return mapPaths(options, std::move(values), [](const std::string& path) {
    const FileStamp stamp = FileStamp::of(pathFromText(path));
    return Fields{
        {"path", path},
        {"stamp", fmt::format("{} {}", stamp.modified.time_since_epoch().count(), stamp.size)}};
  });
}

}  // namespace kinscope
