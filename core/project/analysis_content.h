#pragma once

#include <string>
#include <vector>

#include "core/analyses/analysis.h"
#include "core/project/project.h"
#include "core/project/wording.h"

namespace kinscope {

// What one analysis is about, in words, from the declarations of its kind.
class AnalysisContent {
 public:
  // One option that applies, or one field of one of its records.
  struct Setting {
    std::string path;    // "controls", "traits.father"
    std::size_t record;  // its position, from 1; 0 outside a record
    const Option* option;
    TreeValue value;                 // as given, or else the option's fallback
    std::vector<std::string> words;  // one for each of its items
  };
  // The words for another analysis, by its id.
  using Citation = std::function<std::string(const std::string& id)>;

  // `loaded` gives the tables whose labels it uses, and may be empty. `entry` must outlive it.
  AnalysisContent(const Project& project, const AnalysisEntry& entry,
                  const Inputs::DataSets& loaded, Citation cite);

  // "Education on father’s education, city only". The kind's question while it has no content.
  std::string name() const;
  const std::vector<Setting>& settings() const { return settings_; }
  // Whether name() mentions the setting.
  bool mentions(const Setting& setting) const;

 private:
  using Wordings = std::function<Wording(const DataOption*, const Inputs&)>;

  void addSettings(const Inputs& inputs, const std::string& prefix, std::size_t record,
                   const Wordings& wordings);
  std::vector<std::string> wordsOf(const Option& option, const TreeValue& value,
                                   const Wording& wording) const;
  std::string phrase(const std::string& path) const;
  // Empty if an option that it names has no value.
  std::string filled(const std::string& pattern) const;
  std::string fallbackPattern() const;

  const AnalysisEntry* entry_;
  const Analysis* kind_;
  Citation cite_;
  Wording wording_;  // of its main data set
  std::vector<Setting> settings_;
  std::string pattern_;  // the one in use, if any
};

}  // namespace kinscope
