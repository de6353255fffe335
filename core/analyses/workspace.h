#pragma once

#include <any>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <type_traits>
#include <typeindex>
#include <vector>

#include "core/base/progress.h"
#include "core/options/option.h"
#include "core/report/figure_style.h"

namespace kinscope {

struct Report;

// The reports of other analyses, by id.
using EarlierReports = std::map<std::string, std::shared_ptr<const Report>>;
// The user's styles of their figures, for an analysis that draws those again.
using EarlierStyles = std::map<std::string, FigureStyles>;

// What an analysis keeps from one run to the next.
struct KeptWork {
  struct Entry {
    Readings readings;
    std::any value;                 // a shared pointer
    std::vector<std::any> builtOn;  // the kept values that it may refer to
  };
  std::map<std::type_index, Entry> entries;
};

// The surroundings of one run.
class Workspace {
 public:
  Workspace(const Inputs& inputs, KeptWork& kept, Progress& progress, EarlierReports earlier = {},
            EarlierStyles styles = {})
      : inputs_(&inputs),
        kept_(&kept),
        progress_(&progress),
        earlier_(std::move(earlier)),
        styles_(std::move(styles)) {}

  Progress& progress() const { return *progress_; }
  // The report of an analysis that an option names.
  const Report& earlier(const std::string& id) const { return *earlier_.at(id); }
  FigureStyle earlierStyle(const std::string& id, const std::string& figure) const;

  // The result of owner.Make(inputs, workspace), from an earlier run if every option and data set
  // that it read then is unchanged. This is how the drag of a slider repeats only the cheap part:
  //
  //   const SortedRows& rows = workspace.keep<&Curve::sortedRows>(*this);
  //
  // `owner` is the analysis or a group of its options, which have no state. Make can keep too.
  template <auto Make, typename Owner>
  const auto& keep(const Owner& owner) {
    using Value = std::invoke_result_t<decltype(Make), const Owner&, const Inputs&, Workspace&>;
    using Shared = std::shared_ptr<const Value>;
    const auto make = [&](const Inputs& inputs, Workspace& workspace) -> std::any {
      return Shared(new Value(std::invoke(Make, owner, inputs, workspace)));
    };
    return *std::any_cast<const Shared&>(keepAny(typeid(make), make));
  }

 private:
  const std::any& keepAny(std::type_index key,
                          const std::function<std::any(const Inputs&, Workspace&)>& make);

  const Inputs* inputs_;
  KeptWork* kept_;
  Progress* progress_;
  EarlierReports earlier_;
  EarlierStyles styles_;
  std::vector<std::any> used_;
};

}  // namespace kinscope
