#include "core/project/references.h"

#include <algorithm>

#include "core/analyses/catalog.h"
#include "core/analyses/mobility/second_sample.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formula/syntax.h"
#include "core/formula/terms.h"
#include "core/io/encoding.h"
#include "core/options/referring_option.h"

namespace kinscope {
namespace {

using DataStages = std::vector<DataStage>;

void collectNames(const formula::Node& node, std::vector<const formula::Node*>& names) {
  if (node.kind == formula::Node::Kind::Name) names.push_back(&node);
  for (const formula::Node& argument : node.arguments) collectNames(argument, names);
}

// The role whose names `role` takes, in its own data set, while it is left out.
const VariablesOption* defaultRoleOf(const VariablesOption& role) {
  if (const auto* second = dynamic_cast<const SecondNamesOption*>(&role)) {
    return &second->original();
  }
  for (const std::string uncle : {"paternal_uncle", "maternal_uncle"}) {
    if (role.name() != "proxy_" + uncle) continue;
    return dynamic_cast<const VariablesOption*>(role.owner().find(uncle));
  }
  return nullptr;
}

// The option's data set, and then its like in each record: a compared curve runs the same model on
// other data.
std::vector<std::string> samplesOf(const DataOption& data, const Inputs& inputs) {
  std::vector<std::string> names = {data.dataName(inputs)};
  for (const Option* option : inputs.options().all()) {
    const auto* records = dynamic_cast<const RecordsOptionBase*>(option);
    if (records == nullptr) continue;
    const auto* like = dynamic_cast<const DataOption*>(records->fields().find(data.name()));
    if (like == nullptr) continue;
    for (const Inputs& record : inputs[*records]) names.push_back(like->dataName(record));
  }
  return names;
}

// Where the role's names are looked up; for a second sample, only where it is not the first.
DataStages tablesOfRole(const VariablesOption& role, const Inputs& inputs) {
  DataStages tables;
  try {
    const std::vector<std::string> own = samplesOf(role.data(), inputs);
    const VariablesOption* original = defaultRoleOf(role);
    const auto first = original ? samplesOf(original->data(), inputs) : std::vector<std::string>();
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (!own[i].empty() && (i >= first.size() || first[i] != own[i])) tables.push_back({own[i]});
    }
  } catch (const Error&) {
    return {};  // an option has the wrong type, which running the analysis reports
  }
  return tables;
}

// The data sets that the analysis reads; none if its kind is unknown.
DataStages tablesOfAnalysis(const AnalysisEntry& analysis) {
  const Analysis* kind = catalog().findAnalysis(analysis.kind);
  if (kind == nullptr) return {};
  DataStages tables;
  for (const std::string& name : dataNames(kind->options(), analysis.options)) {
    tables.push_back({name});
  }
  return tables;
}

// As opposed to a term with its level, such as "city=yes".
bool isCondition(std::string_view text) {
  const std::size_t sign = text.find('=');
  return sign != text.npos && sign > 0 &&
         (text.substr(sign).starts_with("==") ||
          std::string_view("<>!").find(text[sign - 1]) != text.npos);
}

bool listsTermStarting(const AnalysisEntry& analysis, const std::string& start) {
  for (const auto& option : analysis.options.entries()) {
    if (option.value.list() == nullptr) continue;
    for (const TreeValue& item : *option.value.list()) {
      const std::string term = item.display();
      if (term.starts_with(start) || term.starts_with("i." + start)) return true;
    }
  }
  return false;
}

class ReferenceWalk : ResultNames {
 public:
  ReferenceWalk(const Project& project, ReferenceVisitor& visitor)
      : project_(project), visitor_(visitor) {}

  void dataSet(DataSet& data) {
    if (auto* result = std::get_if<ResultSource>(&data.source)) visitor_.analysis(result->analysis);
    auto* simulation = std::get_if<SimulationSource>(&data.source);
    if (const Simulator* kind = simulation ? catalog().findSimulator(simulation->kind) : nullptr) {
      options(kind->options(), simulation->options);
    }
    DataStage input{data.name, 0};
    const auto visitStep = [&](auto& one) {
      step(one, {input});
      ++input.steps;
    };
    for (Step& one : data.steps) std::visit(visitStep, one);
    std::for_each(data.computed.begin(), data.computed.end(), visitStep);
    formulaText(data.filter, {input});
    for (std::string* name : {&data.design.weights, &data.design.strata, &data.design.clusters}) {
      if (!name->empty()) visitor_.column(*name, {{data.name}}, ColumnUse::Required);
    }
  }

  void analysis(AnalysisEntry& entry) {
    const Analysis* kind = catalog().findAnalysis(entry.kind);
    if (kind == nullptr) return;
    variedValues(*kind, entry);
    options(kind->options(), entry.options);
    subgroups(entry);
  }

  void lesson(LessonStep& step) {
    visitor_.analysis(step.analysis);
    if (!step.sliders) return;
    for (LessonSlider& slider : *step.sliders) {
      for (std::string& name : slider.data) visitor_.data(name);
      for (std::string& id : slider.analyses) visitor_.analysis(id);
    }
  }

 private:
  void columns(std::vector<std::string>& names, const DataStages& tables) {
    for (std::string& name : names) visitor_.column(name, tables, ColumnUse::Required);
  }

  // Each is looked up as it would be among the options.
  void variedValues(const Analysis& kind, AnalysisEntry& entry) {
    std::optional<Variation>& vary = entry.study.vary;
    if (!vary || vary->of != Variation::Of::Option) return;
    for (TreeValue& value : vary->values) {
      Fields varied = entry.options;
      varied.set(vary->name, value);
      options(kind.options(), varied);
      if (!value.items().empty()) value = varied[vary->name];
    }
  }

  // With several samples, it is enough that one has the columns.
  void subgroups(AnalysisEntry& entry) {
    const DataStages tables = tablesOfAnalysis(entry);
    if (tables.empty()) return;
    const ColumnUse use = tables.size() == 1 ? ColumnUse::Required : ColumnUse::IfPresent;
    formulaText(entry.study.where, tables, use);
    for (std::string& name : entry.study.split) term(name, tables, use);
  }

  bool isParameter(const std::string& name, const DataStages& tables) const {
    return std::ranges::any_of(tables, [&](const DataStage& table) {
      const DataSet* data = project_.findData(table.data);
      return data != nullptr && data->parameters.contains(name);
    });
  }

  std::string analysis(std::string id) override {
    visitor_.analysis(id);
    return id;
  }

  // "age#city=yes" or "income@12" holds the names of columns, if its analysis has them.
  std::string term(const std::string& id, const std::string& key) override {
    const AnalysisEntry* model = project_.findAnalysis(id);
    if (model == nullptr || catalog().findAnalysis(model->kind) == nullptr) return key;
    const DataStages tables = tablesOfAnalysis(*model);
    std::vector<std::string> factors = split(key, '#');
    for (std::string& factor : factors) {
      std::size_t level = factor.find_first_of("=@", factor.rfind(')') + 1);
      if (isCondition(factor)) level = std::string::npos;
      std::string column = factor.substr(0, level);
      term(column, tables, ColumnUse::IfPresent);
      factor.replace(0, level, column);
    }
    return join(factors, "#");
  }

  // A run's label ends with its variant's, which may be a list of terms.
  std::string run(const std::string& id, std::string label) override {
    const AnalysisEntry* model = project_.findAnalysis(id);
    const Analysis* kind = model != nullptr ? catalog().findAnalysis(model->kind) : nullptr;
    if (kind == nullptr || label.empty() || !model->study.vary) return label;
    const auto* role =
        dynamic_cast<const VariablesOption*>(kind->options().find(model->study.vary->name));
    const std::string* data =
        role != nullptr ? model->options[role->data().name()].text() : nullptr;
    if (data == nullptr) return label;
    const std::size_t groupEnd = model->study.split.empty() ? std::string::npos : label.rfind("; ");
    const std::size_t start = groupEnd == std::string::npos ? 0 : groupEnd + 2;
    std::vector<std::string> terms = splitTerms(label.substr(start));
    for (std::string& one : terms) term(one, {{*data}}, ColumnUse::IfPresent);
    return label.replace(start, std::string::npos, join(terms, ", "));
  }

  bool hasTermStarting(const std::string& id, const std::string& start) const override {
    const AnalysisEntry* model = project_.findAnalysis(id);
    return model != nullptr && listsTermStarting(*model, start);
  }

  // Only the names change: the spacing and the brackets stay as they were typed.
  void formulaText(std::string& text, const DataStages& tables,
                   ColumnUse use = ColumnUse::Required) {
    formula::Node tree;
    try {
      tree = formula::parse(text);
    } catch (const formula::Fault&) {
      return;
    }
    std::vector<const formula::Node*> nodes;
    collectNames(tree, nodes);
    constexpr const char* kAround = "() \t\r\n";
    for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
      const std::string old = normalizedText((*node)->text);
      const bool builtIn = old == "_n" || old == "_N";
      if (isParameter(old, tables)) continue;
      std::string name = old;
      visitor_.column(name, tables, builtIn ? ColumnUse::IfPresent : use);
      if (name == old) continue;
      const std::size_t begin = text.find_first_not_of(kAround, (*node)->span.begin);
      const std::size_t end = text.find_last_not_of(kAround, (*node)->span.end - 1) + 1;
      text.replace(begin, end - begin, formulaName(name));
    }
  }

  // As findTerms() reads it.
  bool term(std::string& text, const DataStages& tables, ColumnUse use) {
    const std::vector<FormulaSpan> operands = termOperands(text);
    const bool plain = operands.size() == 1 && operands[0] == FormulaSpan{0, text.size()};
    if (plain && !isFormulaOperand(text)) return visitor_.column(text, tables, use);
    if (visitor_.column(text, tables, ColumnUse::IfPresent)) return true;
    bool found = false;
    for (auto span = operands.rbegin(); span != operands.rend(); ++span) {
      const std::string old = text.substr(span->begin, span->end - span->begin);
      std::string operand = old;
      const bool formula = isFormulaOperand(old);
      if (!plain && visitor_.column(operand, tables, formula ? ColumnUse::IfPresent : use)) {
        found = true;
        if (operand != old && operand.find_first_of("#()\"`") != std::string::npos)
          operand = formulaName(operand);
      } else if (formula) {
        formulaText(operand, tables, use);
      }
      text.replace(span->begin, old.size(), operand);
    }
    return found;
  }

  void step(ComputedColumn& column, const DataStages& input) {
    formulaText(column.formula, input);
    visitor_.column(column.name, input, ColumnUse::Replaces);
  }

  void step(RowFilter& filter, const DataStages& input) { formulaText(filter.formula, input); }

  void step(AppendOptions& append, const DataStages&) { visitor_.data(append.otherName); }

  void step(MergeOptions& merge, const DataStages& input) {
    visitor_.data(merge.otherName);
    const DataStages other = {{merge.otherName}};
    std::vector<std::string> otherKeys = merge.otherKeys.empty() ? merge.keys : merge.otherKeys;
    columns(merge.keys, input);
    columns(otherKeys, other);
    columns(merge.columns, other);
    if (!merge.otherKeys.empty() || otherKeys != merge.keys) merge.otherKeys = otherKeys;
  }

  void step(LookUpOptions& lookUp, const DataStages& input) {
    visitor_.column(lookUp.id, input, ColumnUse::Required);
    visitor_.column(lookUp.relative, input, ColumnUse::Required);
    columns(lookUp.columns, input);
    columns(lookUp.parents, input);
    formulaText(lookUp.among, input);
  }

  void step(CollapseOptions& collapse, const DataStages& input) {
    columns(collapse.by, input);
    for (ComputedColumn& column : collapse.columns) formulaText(column.formula, input);
  }

  // A stub is no column's name. ColumnIndex knows what it takes.
  void step(LongOptions& longer, const DataStages& input) { columns(longer.id, input); }

  void step(WideOptions& wider, const DataStages& input) {
    columns(wider.id, input);
    visitor_.column(wider.index, input, ColumnUse::Required);
    columns(wider.columns, input);
  }

  void step(RecodeOptions& recode, const DataStages& input) {
    visitor_.data(recode.otherName);
    visitor_.column(recode.column, input, ColumnUse::Required);
    for (std::string* name : {&recode.from, &recode.to}) {
      visitor_.column(*name, {{recode.otherName}}, ColumnUse::Required);
    }
    if (!recode.name.empty()) visitor_.column(recode.name, input, ColumnUse::Replaces);
  }

  void step(SortOptions& sort, const DataStages& input) { columns(sort.by, input); }

  void step(DropOptions& drop, const DataStages& input) { columns(drop.columns, input); }

  void step(ColumnEdit& edit, const DataStages& input) {
    visitor_.column(edit.column, input, ColumnUse::Required);
  }

  void options(const OptionSet& declared, Fields& values, const Inputs* outer = nullptr) {
    const auto noTables = [](const std::string&) -> TablePtr { throw Error("It is not loaded."); };
    const Inputs inputs =
        outer != nullptr ? Inputs(declared, values, *outer) : Inputs(declared, values, noTables);
    for (const Option* option : declared.all()) {
      TreeValue value = values[option->name()];
      if (dynamic_cast<const DataOption*>(option) != nullptr) {
        forEachText(value, [this](std::string& name) { visitor_.data(name); });
      } else if (const auto* referring = dynamic_cast<const ReferringOption*>(option)) {
        value = referring->withReferences(inputs, *this);
      } else if (const auto* role = dynamic_cast<const VariablesOption*>(option)) {
        value = inputs.has(*role) ? givenRole(*role, inputs) : leftOutRole(*role, inputs, values);
      } else if (const auto* list = dynamic_cast<const RecordsOptionBase*>(option)) {
        records(list->fields(), value, inputs);
      }
      values.set(option->name(), std::move(value));
    }
  }

  void records(const OptionSet& declared, TreeValue& value, const Inputs& outer) {
    TreeValue::List items = value.items();
    for (TreeValue& item : items) {
      if (item.fields() == nullptr) continue;
      Fields record = *item.fields();
      options(declared, record, &outer);
      item = record;
    }
    if (items != value.items()) value = items;
  }

  TreeValue givenRole(const VariablesOption& role, const Inputs& inputs) {
    DataStages tables = tablesOfRole(role, inputs);
    const std::size_t own = tables.size();
    // A second sample that cannot have names of its own has these.
    for (const Option* option : role.owner().all()) {
      const auto* second = dynamic_cast<const SecondNamesOption*>(option);
      if (second == nullptr || &second->original() != &role || second->applies(inputs)) continue;
      for (const DataStage& table : tablesOfRole(*second, inputs)) tables.push_back(table);
    }
    const bool required = role.applies(inputs) && (role.isList() || tables.size() == own);
    TreeValue names = inputs.given(role);
    forEachText(names, [&](std::string& name) {
      term(name, tables, required ? ColumnUse::Required : ColumnUse::IfPresent);
    });
    return names;
  }

  // Once its default's names no longer serve, the role gets its own. `values` has the new names.
  TreeValue leftOutRole(const VariablesOption& role, const Inputs& inputs, const Fields& values) {
    const VariablesOption* original = defaultRoleOf(role);
    const DataStages tables = original ? tablesOfRole(role, inputs) : DataStages();
    if (tables.empty() || !role.applies(inputs)) return inputs.given(role);
    // A second sample may do without weights and clusters.
    const ColumnUse use = role.isList() ? ColumnUse::Required : ColumnUse::IfPresent;
    bool needed = role.isList();
    TreeValue names = inputs.given(*original);
    forEachText(names, [&](std::string& name) { needed |= term(name, tables, use); });
    return needed && names != values[original->name()] ? names : inputs.given(role);
  }

  const Project& project_;
  ReferenceVisitor& visitor_;
};

std::set<ProjectItem> reachedFrom(const Project& project, const ProjectItem& start,
                                  ProjectItem Dependency::*from, ProjectItem Dependency::*to) {
  const std::vector<Dependency> all = dependencies(project);
  std::set<ProjectItem> reached;
  for (std::vector<ProjectItem> open = {start}; !open.empty();) {
    const ProjectItem item = open.back();
    open.pop_back();
    for (const Dependency& link : all) {
      if (link.*from == item && reached.insert(link.*to).second) open.push_back(link.*to);
    }
  }
  reached.erase(start);
  return reached;
}

}  // namespace

void visitReferences(Project& project, const ProjectItem& item, ReferenceVisitor& visitor) {
  if (!project.has(item)) return;
  ReferenceWalk walk(project, visitor);
  switch (item.kind) {
    case ProjectItem::Kind::Data:
      return walk.dataSet(*project.findData(item.name));
    case ProjectItem::Kind::Analysis:
      return walk.analysis(*project.findAnalysis(item.name));
    case ProjectItem::Kind::Lesson:
      for (LessonStep& step : project.lesson) walk.lesson(step);
  }
}

std::vector<Dependency> dependencies(Project project) {
  struct Collector : ReferenceVisitor {
    void data(std::string& name) override { all.push_back({user, ProjectItem::data(name)}); }
    void analysis(std::string& id) override { all.push_back({user, ProjectItem::analysis(id)}); }
    ProjectItem user;
    std::vector<Dependency> all;
  } collector;
  for (const ProjectItem& item : project.items()) {
    collector.user = item;
    visitReferences(project, item, collector);
  }
  return collector.all;
}

std::set<ProjectItem> dependentsOf(const Project& project, const ProjectItem& item) {
  return reachedFrom(project, item, &Dependency::used, &Dependency::user);
}

std::set<ProjectItem> prerequisitesOf(const Project& project, const ProjectItem& item) {
  return reachedFrom(project, item, &Dependency::user, &Dependency::used);
}

}  // namespace kinscope
