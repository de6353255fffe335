#include "core/project/data_loader.h"

#include <algorithm>

#include "core/analyses/catalog.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/fixed/find_codebook.h"
#include "core/io/read_table.h"
#include "core/project/typed_table.h"

namespace kinscope {
namespace {

Table simulate(const SimulationSource& source, const Inputs::DataSets& dataSets,
               Progress& progress) {
  const Simulator& simulator = catalog().simulator(source.kind);
  const std::vector<std::string> names = keywordNames(simulator.description().tables);
  const auto name = std::find(names.begin(), names.end(), source.table);
  if (!source.table.empty() && name == names.end()) {
    throw Error("The simulation has no table {}.{}", inQuotes(source.table),
                didYouMean(source.table, names));
  }
  const Inputs inputs(simulator.options(), source.options, dataSets);
  inputs.validate();
  Table table =
      simulator.generate(inputs, name == names.end() ? 0 : name - names.begin(), progress);
  table.simulated = true;
  return table;
}

// Those whose names stand anywhere in the step's formulas.
FormulaParameters parametersIn(const Step& step, FormulaParameters parameters) {
  const std::string text = join(stepFormulas(step), " ");
  std::erase_if(parameters,
                [&](const auto& one) { return text.find(one.first) == std::string::npos; });
  return parameters;
}

}  // namespace

TablePtr DataLoader::load(const DataSet& data, const Upstream& upstream, Progress& progress) {
  const std::vector<Step> steps = data.allSteps();
  preparation_ = {};
  try {
    const TablePtr source = loadSource(data, upstream, progress);
    preparation_.stages.push_back({source});
    for (const Step& step : steps) runStep(step, data.parameters, upstream, progress);
  } catch (const Error& error) {
    const auto* formula = dynamic_cast<const FormulaError*>(&error);
    preparation_.problem = formula != nullptr ? formula->problem() : error.what();
    preparation_.incomplete = dynamic_cast<const Incomplete*>(&error) != nullptr;
    if (formula != nullptr) preparation_.place = formula->span();
    const std::size_t failed = preparation_.stages.size();
    if (failed == 0) throw;
    throw Error("Step {}, {}: {}", failed, inQuotes(stepTitle(steps[failed - 1])), error.what());
  }
  try {
    return withDesign(data);
  } catch (const Error& error) {
    preparation_.designProblem = error.what();
    preparation_.incomplete = dynamic_cast<const Incomplete*>(&error) != nullptr;
    throw Error("In its {}: {}", data.design.empty() ? "parameters" : "design", error.what());
  }
}

TablePtr DataLoader::withDesign(const DataSet& data) {
  TablePtr before = preparation_.stages.back().table;
  if (data.design.empty() && data.parameters == before->parameters()) return before;
  if (finished_.before != before || finished_.parameters != data.parameters ||
      finished_.design != data.design) {
    auto after = std::make_shared<Table>(*before);
    after->setParameters(data.parameters);
    if (!data.design.empty()) after->survey = std::make_shared<const Survey>(*after, data.design);
    finished_ = {before, data.parameters, data.design, std::move(after)};
  }
  return finished_.after;
}

void DataLoader::runStep(const Step& step, const FormulaParameters& parameters,
                         const Upstream& upstream, Progress& progress) {
  const std::size_t i = preparation_.stages.size() - 1;
  const TablePtr before = preparation_.stages.back().table;
  const std::string* name = otherDataName(step);
  const TablePtr other = name == nullptr ? nullptr : upstream.dataSet(*name);
  const FormulaParameters used = parametersIn(step, parameters);
  if (i >= done_.size() || done_[i].step != step || done_[i].before != before ||
      done_[i].other != other || done_[i].parameters != used) {
    done_.resize(i);
    progress.begin("Preparing the data", 0);
    Table input = *before;
    input.setParameters(used);
    const auto after = std::make_shared<const Table>(applyStep(input, step, other.get()));
    done_.push_back({step, before, other, used, {after, stepReport(step, *before, *after)}});
  }
  preparation_.stages.push_back(done_[i].after);
}

TablePtr DataLoader::loadSource(const DataSet& data, const Upstream& upstream, Progress& progress) {
  if (const auto* result = std::get_if<ResultSource>(&data.source)) return upstream.result(*result);
  const auto* file = std::get_if<FileSource>(&data.source);
  const FileStamp stamp = file != nullptr ? FileStamp::of(file->path) : FileStamp();
  std::vector<FileStamp> codebookStamps;
  if (file != nullptr) {
    for (const std::filesystem::path& path : possibleCodebooks(file->path, file->options)) {
      codebookStamps.push_back(FileStamp::of(path));
    }
  }
  const bool wasRead = sourceTable_ && source_ == data.source, sameFile = stamp_ == stamp;
  if (wasRead && sameFile && codebookStamps_ == codebookStamps) return sourceTable_;
  *this = {};
  Table table;
  if (file != nullptr) {
    table = readTable(file->path, file->options, progress);
    if (wasRead) {
      table.notes.insert(table.notes.begin(),
                         sameFile ? "Its codebook has changed, and the file was read again."
                                  : "The file has changed, and was read again.");
    }
  } else if (const auto* simulation = std::get_if<SimulationSource>(&data.source)) {
    table = simulate(*simulation, upstream.dataSet, progress);
  } else {
    table = typedTable(std::get<TypedSource>(data.source));
  }
  sourceTable_ = std::make_shared<const Table>(std::move(table));
  source_ = data.source;
  stamp_ = stamp;
  codebookStamps_ = std::move(codebookStamps);
  return sourceTable_;
}

}  // namespace kinscope
