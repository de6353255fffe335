#include "core/project/runner.h"

#include <algorithm>
#include <set>

#include "core/analyses/catalog.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/options/analyses_option.h"

namespace kinscope {
namespace {

// Runs `work` and turns whatever goes wrong into words.
Outcome attempt(const std::function<std::shared_ptr<const Report>()>& work) {
  try {
    return {.status = Outcome::Status::Ok, .report = work()};
  } catch (const Cancelled&) {
    throw;
  } catch (const Incomplete& lack) {
    return {Outcome::Status::Incomplete, lack.what()};
  } catch (const Error& error) {
    return {.message = error.what()};
  } catch (const std::bad_alloc&) {
    return {.message = "There is not enough memory. Load fewer columns or filter the rows."};
  } catch (const std::exception& fault) {
    return {.message = fmt::format("Kinscope ran into a fault of its own: {}", fault.what())};
  }
}

void addProvenance(Report& report, const std::string& name, const Table& table) {
  const auto about = [&](const std::string& remark) {
    return fmt::format("Data set {}: {}", inQuotes(name), remark);
  };
  for (const std::string& warning : table.warnings) report.warnings.push_back(about(warning));
  for (const std::string& note : table.notes) report.notes.push_back(about(note));
  report.simulated = report.simulated || table.simulated;
}

}  // namespace

// One call of load() or run(). Within it a data set is loaded once, so that a file that changes
// meanwhile cannot give two tables, and a circle of references is caught.
class Runner::Request {
 public:
  Request(Runner& runner, const Project& project, Progress& progress)
      : runner_(runner), project_(project), progress_(progress) {
    std::erase_if(runner.loaders_, [&](auto& item) { return !project.findData(item.first); });
    std::erase_if(runner.analyses_, [&](auto& item) { return !project.findAnalysis(item.first); });
  }

  TablePtr dataSet(const std::string& name) {
    const DataSet* data = project_.findData(name);
    if (data == nullptr) {
      throw Error("There is no data set {}.{}", inQuotes(name),
                  didYouMean(name, project_.dataNames()));
    }
    if (const auto known = tables_.find(name); known != tables_.end()) {
      if (!known->second) throw Error("It depends on itself.");
      return known->second;
    }
    tables_[name] = nullptr;
    try {
      const DataLoader::Upstream upstream{
          dataSets(), [this](const ResultSource& source) { return resultTable(source); }};
      return tables_[name] = runner_.loaders_[name].load(*data, upstream, progress_);
    } catch (const Error& error) {
      tables_.erase(name);
      throw Error("Data set {}: {}", inQuotes(name), error.what());
    }
  }

  AnalysisState& analysis(const std::string& id) {
    const AnalysisEntry* entry = project_.findAnalysis(id);
    if (entry == nullptr) {
      throw Error("There is no analysis {}.{}", inQuotes(id),
                  didYouMean(id, project_.analysisIds()));
    }
    const Analysis& analysis = catalog().analysis(entry->kind);
    const Inputs inputs(analysis.options(), entry->options, dataSets());
    inputs.validate();
    const std::vector<std::string> names = dataNames(analysis.options(), entry->options);
    std::vector<TablePtr> data(names.size());
    std::transform(names.begin(), names.end(), data.begin(), dataSets());

    const EarlierReports earlier = earlierReports(id, inputs);

    AnalysisState& state = runner_.analyses_[id];
    if (state.kind != entry->kind) state = {.kind = entry->kind};
    if (state.report && state.options == entry->options && state.data == data &&
        state.earlier == earlier) {
      return state;
    }
    Workspace workspace(inputs, state.kept, progress_, earlier);
    Report report = analysis.run(inputs, workspace);
    for (std::size_t i = 0; i < names.size(); ++i) addProvenance(report, names[i], *data[i]);
    for (Figure& figure : report.figures) figure.simulated = report.simulated;
    state.report = std::make_shared<const Report>(std::move(report));
    state.options = entry->options;
    state.data = std::move(data);
    state.earlier = earlier;
    state.tables.clear();
    return state;
  }

 private:
  Inputs::DataSets dataSets() {
    return [this](const std::string& name) { return dataSet(name); };
  }

  EarlierReports earlierReports(const std::string& id, const Inputs& inputs) {
    if (!waiting_.insert(id).second) throw Error("It depends on itself.");
    EarlierReports reports;
    for (const Option* option : inputs.options().all()) {
      const auto* others = dynamic_cast<const AnalysesOption*>(option);
      if (others == nullptr) continue;
      for (const std::string& other : inputs[*others]) {
        try {
          reports[other] = analysis(other).report;
        } catch (const Error& error) {
          throw Error("Analysis {}: {}", inQuotes(other), error.what());
        }
      }
    }
    waiting_.erase(id);
    return reports;
  }

  TablePtr resultTable(const ResultSource& source) {
    AnalysisState& state = analysis(source.analysis);
    TablePtr& known = state.tables[source.table];
    if (!known) {
      Table table = state.report->table(source.table).toData();
      table.simulated = state.report->simulated;
      known = std::make_shared<const Table>(std::move(table));
    }
    return known;
  }

  Runner& runner_;
  const Project& project_;
  Progress& progress_;
  std::map<std::string, TablePtr> tables_;  // null while it is being loaded
  std::set<std::string> waiting_;           // analyses that wait for the reports of others
};

DataOutcome Runner::load(const Project& project, const std::string& name, Progress& progress) {
  TablePtr table;
  const Outcome outcome = attempt([&] {
    table = Request(*this, project, progress).dataSet(name);
    return nullptr;
  });
  const auto loader = loaders_.find(name);
  return {table, outcome.message,
          loader != loaders_.end() ? loader->second.preparation() : Preparation()};
}

SourceColumns Runner::sourceColumns(Progress& progress) {
  return [this, &progress](const Project& project, const std::string& name) {
    const Preparation got = load(project, name, progress).preparation;
    return got.stages.empty() ? std::nullopt : std::optional(got.stages.front().table->names());
  };
}

Outcome Runner::run(const Project& project, const std::string& id, Progress& progress) {
  return attempt([&] { return Request(*this, project, progress).analysis(id).report; });
}

}  // namespace kinscope
