#include "ui/data/design_panel.h"

#include <array>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/options/data_options.h"

namespace kinscope::ui {
namespace {

struct ReplicateMethod {
  const char* name;
  const char* label;
  double (*scale)(double replicates);
};

constexpr std::array<ReplicateMethod, 5> kReplicateMethods = {{
    {"jackknife", "Jackknife: (R − 1) / R", [](double r) { return (r - 1) / r; }},
    {"paired", "Paired jackknife: 1", [](double) { return 1.0; }},
    {"balanced", "Balanced half-samples: 1 / R", [](double r) { return 1 / r; }},
    {"fay", "ACS, CPS, or Fay’s 0.5 as in PISA: 4 / R", [](double r) { return 4 / r; }},
    {"bootstrap", "Bootstrap: 1 / (R − 1)", [](double r) { return 1 / (r - 1); }},
}};

std::vector<Choice<const ReplicateMethod*>> methodChoices() {
  std::vector<Choice<const ReplicateMethod*>> choices = {
      {nullptr, "other", "Choose, or type a scale"}};
  for (const ReplicateMethod& method : kReplicateMethods) {
    choices.push_back({&method, method.name, method.label});
  }
  return choices;
}

// The starts that four or more numbered columns share.
std::vector<Keyword> numberedPrefixes(const Table& table) {
  std::map<std::string, std::size_t> counts;
  for (const Column& column : table.columns()) {
    const std::size_t end = column.name().find_last_not_of("0123456789") + 1;
    if (end > 0 && end < column.name().size()) ++counts[column.name().substr(0, end)];
  }
  std::vector<Keyword> prefixes;
  for (const auto& [prefix, count] : counts) {
    if (count >= 4) prefixes.push_back({prefix, prefix + "… (" + counted(count, "column") + ")"});
  }
  return prefixes;
}

struct DesignOptions {
  OptionSet all;
  DataOption data{all, {.name = "design_data", .when = [](const Inputs&) { return false; }}};
  OptionalColumnOption weights{
      all, {"design_weights", "Weights", "Sampling weights, or counts."}, data};
  FlagOption frequency{
      all,
      {"design_frequency", "The weights are counts", "Each row stands for that many alike.", "",
       [this](const Inputs& inputs) { return inputs.has(weights) || inputs[frequency]; }},
      false};
  OptionalColumnOption strata{all,
                              {"design_strata", "Strata", "Groups that were each sampled apart."},
                              data,
                              {Accepts::Anything}};
  OptionalColumnOption clusters{all,
                                {"design_clusters", "Clusters", "The primary sampling units."},
                                data,
                                {Accepts::Anything}};
  TextOption prefix{all,
                    {"design_replicates", "Replicate weights", "How their columns’ names start."},
                    {},
                    [this](const Inputs& inputs) { return numberedPrefixes(inputs[data]); }};
  Condition hasReplicates = whenGiven(prefix);
  ChoiceOption<const ReplicateMethod*> method{
      all,
      {"design_method", "Kind of replicates", "As the survey’s guide names it.", "", hasReplicates},
      methodChoices()};
  OptionalNumberOption scale{
      all, {"design_scale", "Scale", "Multiplies the sum of squares.", "", hasReplicates}};
};

const DesignOptions& designOptions() {
  static const DesignOptions options;
  return options;
}

double replicateCount(const TablePtr& table, const SurveyDesign& design) {
  if (!table || !design.replicates) return 0;
  std::vector<Column> columns = replicateColumns(*table, design.replicates->prefix);
  std::erase_if(columns, [&](const Column& column) { return column.name() == design.weights; });
  return static_cast<double>(columns.size());
}

Fields designFields(const SurveyDesign& design, double replicates) {
  const DesignOptions& options = designOptions();
  const auto named = [](const std::string& name) { return name.empty() ? TreeValue() : name; };
  Fields values{{options.data.name(), "it"},
                {options.weights.name(), named(design.weights)},
                {options.frequency.name(), design.frequency},
                {options.strata.name(), named(design.strata)},
                {options.clusters.name(), named(design.clusters)}};
  if (!design.replicates) return values;
  const double scale = design.replicates->scale;
  values.set(options.prefix.name(), design.replicates->prefix);
  if (scale != 0) values.set(options.scale.name(), scale);
  for (const ReplicateMethod& method : kReplicateMethods) {
    if (replicates > 1 && std::abs(method.scale(replicates) - scale) < 1e-9) {
      values.set(options.method.name(), method.name);
    }
  }
  return values;
}

}  // namespace

DesignPanel::DesignPanel(Document& document)
    : document_(document), form_(new OptionForm(designOptions().all)) {
  auto* content = new QWidget;
  auto* parts = makeColumn(content, 8);
  parts->addWidget(makeLabel("Every analysis of this data set uses it.", TextLook::Help));
  parts->addWidget(form_);
  fold_ = new Fold("Survey design", content, false);
  fold_->header()->setObjectName("design");
  makeColumn(this, 0)->addWidget(fold_);
  connect(form_, &OptionForm::edited, this, &DesignPanel::setOption);
}

void DesignPanel::display(const DataSet& data, const TablePtr& table) {
  table_ = table;
  if (std::exchange(shown_, data.name) != data.name || !data.design.empty()) {
    fold_->header()->setChecked(!data.design.empty());
  }
  const auto itself = [table](const std::string&) {
    if (!table) throw Error("The data set is not loaded.");
    return table;
  };
  form_->display({Inputs(designOptions().all,
                         designFields(data.design, replicateCount(table, data.design)), itself)});
}

void DesignPanel::setOption(const Option& option, const TreeValue& value) {
  const DataSet* data = document_.selectedData();
  if (data == nullptr || data->name != shown_) return;
  const DesignOptions& options = designOptions();
  SurveyDesign design = data->design;
  const std::string text = value.display();
  if (&option == &options.weights) design.weights = text;
  if (&option == &options.frequency) design.frequency = value == true;
  if (&option == &options.strata) design.strata = text;
  if (&option == &options.clusters) design.clusters = text;
  // No scale is a safe guess, so a new set of replicates starts with none.
  if (&option == &options.prefix) design.replicates.reset();
  if (&option == &options.prefix && !text.empty()) design.replicates = {text, 0};
  if (design.replicates && &option == &options.scale) {
    design.replicates->scale = value.number() != nullptr ? *value.number() : 0;
  }
  const double replicates = replicateCount(table_, design);
  for (const ReplicateMethod& method : kReplicateMethods) {
    if (&option != &options.method || text != method.name || !design.replicates) continue;
    design.replicates->scale = replicates > 1 ? method.scale(replicates) : 0;
  }
  document_.change("Change the design",
                   [&](Project& project) { project.findData(shown_)->design = design; });
}

}  // namespace kinscope::ui
