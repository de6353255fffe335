#pragma once

#include <map>
#include <memory>
#include <string>

#include "core/disclosure/gate.h"
#include "core/project/data_loader.h"
#include "core/project/project.h"

namespace kinscope {

// Sets up disclosure control for a project that has rules. It remembers what it found in tables.
class Gatekeeper {
 public:
  // The table, with the columns that the rules name as telling people apart.
  TablePtr withPersonIds(const std::string& name, const TablePtr& table, const Project& project);

  // For work on the data sets that `loaded` names. It knows the settings of `entry`, if given.
  Gate gateFor(const Project& project, const AnalysisEntry* entry,
               const std::map<std::string, Preparation>& loaded);

 private:
  std::shared_ptr<const RareLabels> rareLabelsOf(const TablePtr& table, int fewest);

  struct Identified {
    TablePtr before;
    std::vector<std::string> ids;
    TablePtr after;
  };
  std::map<std::string, Identified> identified_;
  int fewest_ = 0;
  std::map<std::weak_ptr<const Table>, std::shared_ptr<const RareLabels>, std::owner_less<>> rare_;
};

}  // namespace kinscope
