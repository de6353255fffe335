#include "core/project/data_loader.h"

#include <algorithm>

#include "core/analyses/catalog.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formula/formula.h"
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

Table prepare(Table table, const DataSet& data) {
  for (const ComputedColumn& column : data.computed) {
    try {
      table.set(computeColumn(table, column.name, column.formula));
    } catch (const Error& error) {
      throw Error("The formula of {}: {}", inQuotes(column.name), error.what());
    }
  }
  if (trimmed(data.filter).empty()) return table;
  try {
    Table kept = table.select(filterRows(table, data.filter));
    kept.notes.push_back(fmt::format("The filter {} keeps {} of {}.", inQuotes(data.filter),
                                     withCommas(kept.rows()), counted(table.rows(), "row")));
    return kept;
  } catch (const Error& error) {
    throw Error("The filter: {}", error.what());
  }
}

}  // namespace

TablePtr DataLoader::load(const DataSet& data, const Upstream& upstream, Progress& progress) {
  const TablePtr source = loadSource(data, upstream, progress);
  if (source != preparedFrom_ || data != recipe_) {
    prepared_ = std::make_shared<const Table>(prepare(*source, data));
    preparedFrom_ = source;
    recipe_ = data;
  }
  return prepared_;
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
  *this = {};
  Table table;
  if (file != nullptr) {
    table = readTable(file->path, file->options, progress);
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
