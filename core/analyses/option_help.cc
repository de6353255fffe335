#include "core/analyses/option_help.h"

#include "core/options/list_options.h"

namespace kinscope {
namespace {

void addOptionRows(ReportTable& table, const OptionSet& options, const std::string& prefix) {
  const Inputs nothing(options, {}, Inputs::DataSets());
  for (const Option* option : options.all()) {
    const char* required = option->about().when ? "required where it applies" : "required";
    const std::string fallback =
        option->isLacking(nothing) ? required : option->fallback().display();
    table.add({prefix + option->name(), option->about().label, option->expects(), fallback,
               option->about().help});
    if (const auto* records = dynamic_cast<const RecordsOptionBase*>(option)) {
      addOptionRows(table, records->fields(), prefix + option->name() + ".");
    }
  }
}

}  // namespace

ReportTable optionsTable(const OptionSet& options) {
  ReportTable table{.name = "options",
                    .title = "Options",
                    .columns = {{"name", "Name"},
                                {"label", "In the window"},
                                {"takes", "Takes"},
                                {"default", "Default"},
                                {"help", "Meaning"}}};
  addOptionRows(table, options, "");
  return table;
}

}  // namespace kinscope
