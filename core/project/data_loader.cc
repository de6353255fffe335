#include "core/project/data_loader.h"

#include <algorithm>

#include "core/analyses/catalog.h"
#include "core/base/error.h"
#include "core/base/text.h"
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

}  // namespace

TablePtr DataLoader::load(const DataSet& data, const Upstream& upstream, Progress& progress) {
  TablePtr table = loadSource(data, upstream, progress);
  const std::vector<Step> steps = data.allSteps();
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Step& step = steps[i];
    try {
      const std::string* name = otherDataName(step);
      const TablePtr other = name == nullptr ? nullptr : upstream.dataSet(*name);
      if (i >= done_.size() || done_[i].step != step || done_[i].before != table ||
          done_[i].other != other) {
        done_.resize(i);
        progress.begin("Preparing the data", 0);
        done_.push_back({step, table, other,
                         std::make_shared<const Table>(applyStep(*table, step, other.get()))});
      }
    } catch (const Error& error) {
      throw Error("Step {}, {}: {}", i + 1, inQuotes(stepTitle(step)), error.what());
    }
    table = done_[i].after;
  }
  return table;
}

TablePtr DataLoader::loadSource(const DataSet& data, const Upstream& upstream, Progress& progress) {
  if (const auto* result = std::get_if<ResultSource>(&data.source)) return upstream.result(*result);
  const auto* file = std::get_if<FileSource>(&data.source);
  FileStamp stamp;
  if (file != nullptr) {
    std::error_code unreadable;  // the reader explains it
    stamp = {std::filesystem::last_write_time(file->path, unreadable),
             std::filesystem::file_size(file->path, unreadable)};
  }
  if (sourceTable_ && source_ == data.source && stamp_ == stamp) return sourceTable_;
  const bool changed = sourceTable_ && source_ == data.source;
  *this = {};
  Table table;
  if (file != nullptr) {
    table = readTable(file->path, file->options, progress);
    if (changed)
      table.notes.insert(table.notes.begin(), "The file has changed, and was read again.");
  } else if (const auto* simulation = std::get_if<SimulationSource>(&data.source)) {
    table = simulate(*simulation, upstream.dataSet, progress);
  } else {
    table = typedTable(std::get<TypedSource>(data.source));
  }
  sourceTable_ = std::make_shared<const Table>(std::move(table));
  source_ = data.source;
  stamp_ = stamp;
  return sourceTable_;
}

}  // namespace kinscope
