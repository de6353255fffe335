#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

#include "core/base/progress.h"
#include "core/options/option.h"

namespace kinscope {

struct Report;

// The reports of other analyses, by id.
using EarlierReports = std::map<std::string, std::shared_ptr<const Report>>;

// What an analysis keeps from one run to the next.
struct KeptWork {
  struct Entry {
    Fields options;
    std::vector<TablePtr> data;
    std::shared_ptr<const void> value;
  };
  std::map<std::string, Entry> entries;
};

// The surroundings of one run.
class Workspace {
 public:
  Workspace(const Inputs& inputs, KeptWork& kept, Progress& progress, EarlierReports earlier = {})
      : inputs_(&inputs), kept_(&kept), progress_(&progress), earlier_(std::move(earlier)) {}

  Progress& progress() const { return *progress_; }
  // The report of an analysis that an AnalysesOption names.
  const Report& earlier(const std::string& id) const { return *earlier_.at(id); }

  // The result of make(), from an earlier run if the data and all options but those in `ignored`
  // are unchanged. This is how the drag of a slider repeats only the cheap part:
  //
  //   const auto& rows = workspace.keep("rows", {&bandwidth_}, [&] { return sorted(inputs); });
  template <typename Make>
  const auto& keep(const std::string& name, const std::vector<const Option*>& ignored, Make make) {
    using Value = std::invoke_result_t<Make>;
    return *static_cast<const Value*>(
        keepAny(name, ignored, [&] { return std::shared_ptr<const void>(new Value(make())); }));
  }

 private:
  const void* keepAny(const std::string& name, const std::vector<const Option*>& ignored,
                      const std::function<std::shared_ptr<const void>()>& make);

  const Inputs* inputs_;
  KeptWork* kept_;
  Progress* progress_;
  EarlierReports earlier_;
};

}  // namespace kinscope
