#include "core/project/runner.h"

#include <algorithm>
#include <set>

#include "core/analyses/catalog.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/options/analyses_option.h"
#include "core/options/file_option.h"
#include "core/project/column_warnings.h"
#include "core/project/parameters.h"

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

Table censoredData(const Report& censored, const Screening& screening, const std::string& name) {
  screening.wholeReport->table(name);  // throws if there never was one
  if (std::ranges::count(censored.tables, name, &ReportTable::name) == 0) {
    throw Error("Disclosure control withholds all of the table {}.", inQuotes(name));
  }
  Table table = censored.table(name).toData();
  const Finding* finding = screening.review.find(Finding::Output::Table, name);
  if (finding != nullptr && !finding->withheld.empty()) {
    table.notes.emplace_back("It lacks what disclosure control withholds of its table.");
  }
  return table;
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
    touched_.insert(name);
    try {
      const DataLoader::Upstream upstream{
          dataSets(), [this](const ResultSource& source) { return resultTable(source); }};
      return tables_[name] = runner_.gatekeeper_.withPersonIds(
                 name, runner_.loaders_[name].load(*data, upstream, progress_), project_);
    } catch (const Error& error) {
      tables_.erase(name);
      throw Error("Data set {}: {}", inQuotes(name), error.what());
    }
  }

  AnalysisState& analysis(const std::string& id, bool withInfluence = false) {
    const AnalysisEntry* entry = project_.findAnalysis(id);
    if (entry == nullptr) {
      if (project_.retired.contains(ProjectItem::analysis(id))) throw Error("It has been removed.");
      throw Error("There is no analysis {}.{}", inQuotes(id),
                  didYouMean(id, project_.analysisIds()));
    }
    const Analysis& analysis = catalog().analysis(entry->kind);
    AnalysisState& state = runner_.analyses_[id];
    if (state.kind != entry->kind) state = {.kind = entry->kind};
    std::vector<Variant> variants = variantsOf(analysis, entry->options, entry->study);
    for (Variant& variant : variants) resolve(*entry, analysis, variant);
    sweepParameter(entry->study, variants, state);
    const std::string name = nameOf(id);
    if (state.report && state.study == entry->study && state.variants == variants &&
        state.rules == project_.disclosure && (state.keepsInfluence || !withInfluence)) {
      // Those that cite it then see another report, and so run again.
      for (std::shared_ptr<const Report>* report : {&state.report, &state.unrounded}) {
        if ((*report)->name == name) continue;
        auto renamed = std::make_shared<Report>(**report);
        renamed->name = name;
        *report = std::move(renamed);
      }
      return state;
    }
    withInfluence = withInfluence || state.keepsInfluence;
    const std::optional<Gate> gate = gateFor(entry);
    StudyReport found = state.runs.run(analysis, entry->study, variants, progress_, withInfluence,
                                       gate ? &*gate : nullptr);
    for (Report* report : {&found.whole, found.censored ? &*found.censored : nullptr}) {
      if (report == nullptr) continue;
      report->name = name;
      warnOfCopies(*report, analysis, variants.front());
    }
    for (const NamedData& data : variants.front().data) {
      const Table& source = *runner_.loaders_.at(data.name).preparation().stages.front().table;
      for (const std::string& warning :
           warningsOfUnusedColumns(found.whole, project_, id, data.name, source)) {
        std::erase(found.whole.warnings, dataRemark(data.name, warning));
        if (!found.censored || !gate) continue;
        std::erase(found.censored->warnings, dataRemark(data.name, gate->screened(warning)));
      }
    }
    state.keepsInfluence = withInfluence;
    state.rules = project_.disclosure;
    keepReports(state, std::move(found));
    state.study = entry->study;
    state.variants = std::move(variants);
    state.tables.clear();
    return state;
  }

  // If the project has rules. It knows the data sets that this request has asked for.
  std::optional<Gate> gateFor(const AnalysisEntry* entry) {
    if (!project_.disclosure) return std::nullopt;
    std::map<std::string, Preparation> loaded;
    for (const std::string& name : touched_) loaded[name] = runner_.loaders_[name].preparation();
    return runner_.gatekeeper_.gateFor(project_, entry, loaded);
  }

 private:
  static void keepReports(AnalysisState& state, StudyReport found) {
    state.report = state.unrounded = std::make_shared<const Report>(std::move(found.whole));
    state.screening = nullptr;
    if (!found.censored || !state.rules) return;
    state.screening = std::make_shared<const Screening>(Screening{
        .rules = *state.rules, .wholeReport = state.report, .review = std::move(found.review)});
    state.unrounded = std::make_shared<const Report>(*found.censored);
    Report released = rounded(std::move(*found.censored), *state.rules);
    released.notes.push_back("Under disclosure control: " + state.rules->summary() + ".");
    state.report = std::make_shared<const Report>(std::move(released));
  }

  Inputs::DataSets dataSets() {
    return [this](const std::string& name) { return dataSet(name); };
  }

  // The names are made again only when more labels are at hand.
  std::string nameOf(const std::string& id) {
    if (std::exchange(namedWith_, tables_) != tables_ || !names_) names_ = runner_.names(project_);
    return names_->of(id);
  }

  // Validates the variant's options, and finds the tables and reports that they name.
  void resolve(const AnalysisEntry& entry, const Analysis& analysis, Variant& variant) {
    const Inputs inputs(analysis.options(), variant.options, dataSets());
    inputs.validate();
    variant.options = withFileStamps(analysis.options(), variant.options);
    for (const std::string& name : dataNames(analysis.options(), variant.options)) {
      variant.data.push_back({name, dataSet(name)});
    }
    if (!waiting_.insert(entry.id).second) throw Error("It depends on itself.");
    std::vector<AnalysisUse> uses = analysesUsed(inputs);
    std::ranges::stable_sort(uses, std::greater(), &AnalysisUse::combinesEstimates);
    for (const AnalysisUse& use : uses) {
      if (variant.earlier.contains(use.id)) continue;
      try {
        const AnalysisState& earlier = this->analysis(use.id, use.combinesEstimates);
        variant.earlier[use.id] = use.combinesEstimates ? earlier.unrounded : earlier.report;
      } catch (const Error& error) {
        throw Error("Analysis {}: {}", inQuotes(nameOf(use.id)), error.what());
      }
    }
    for (const AnalysisUse& use : uses) {
      if (use.drawsFigures) variant.earlierStyles[use.id] = project_.findAnalysis(use.id)->figures;
    }
    waiting_.erase(entry.id);
  }

  // Estimates of different data sets are combined as independent, which copies of a file are not.
  void warnOfCopies(Report& report, const Analysis& analysis, const Variant& variant) {
    std::map<std::filesystem::path, std::map<std::string, std::set<std::string>>> users;
    for (const AnalysisUse& use : analysesUsed({analysis.options(), variant.options, dataSets()})) {
      for (const NamedData& data : runner_.analyses_.at(use.id).variants.front().data) {
        const auto* file = std::get_if<FileSource>(&project_.findData(data.name)->source);
        if (use.combinesEstimates && file != nullptr) users[file->path][data.name].insert(use.id);
      }
    }
    for (const auto& [path, sets] : users) {
      const auto &first = *sets.begin(), &last = *sets.rbegin();
      if (first.second == last.second) continue;
      report.warnings.push_back(fmt::format(
          "The data sets {} and {} come from one file, but are taken as independent. If they share "
          "people or clusters, use one data set, with “Only rows where”.",
          inQuotes(first.first), inQuotes(last.first)));
    }
  }

  // Gives each variant its data sets as they are with its value of the parameter. Each has a runner
  // of its own, which starts from what this one has loaded.
  void sweepParameter(const Study& study, std::vector<Variant>& variants, AnalysisState& state) {
    const bool sweeps = study.vary && study.vary->of == Variation::Of::Parameter;
    if (!sweeps || state.sweptFrom != variants.front().data) state.sweeps.clear();
    state.sweptFrom.clear();
    if (!sweeps) return;
    const std::string& name = study.vary->name;
    requireParameter(name);
    state.sweptFrom = variants.front().data;
    state.sweeps.resize(variants.size());
    for (std::size_t v = 0; v < variants.size(); ++v) {
      if (!state.sweeps[v]) {
        state.sweeps[v] = std::make_shared<Runner>();
        state.sweeps[v]->loaders_ = runner_.loaders_;
      }
      Project moved = project_;
      setParameter(moved, name, variants[v].level.number);
      Request request(*state.sweeps[v], moved, progress_);
      try {
        for (NamedData& data : variants[v].data) data.table = request.dataSet(data.name);
      } catch (const Error& error) {
        throw Error("With {} = {}: {}", name, variants[v].level.label, error.what());
      }
    }
  }

  // Of the data sets that are loaded, which are those that the analysis draws on.
  void requireParameter(const std::string& name) const {
    std::vector<std::string> known;
    for (const auto& [dataName, table] : tables_) {
      for (const auto& entry : project_.findData(dataName)->parameters)
        known.push_back(entry.first);
    }
    if (std::ranges::count(known, name) > 0) return;
    throw Error("The analysis’s data have no parameter {} to repeat over.{}", inQuotes(name),
                didYouMean(name, known));
  }

  TablePtr resultTable(const ResultSource& source) {
    AnalysisState& state = analysis(source.analysis);
    TablePtr& known = state.tables[source.table];
    if (!known) {
      Table table = state.screening ? censoredData(*state.unrounded, *state.screening, source.table)
                                    : state.report->table(source.table).toData();
      table.simulated = state.report->simulated;
      known = std::make_shared<const Table>(std::move(table));
    }
    return known;
  }

  Runner& runner_;
  const Project& project_;
  Progress& progress_;
  std::map<std::string, TablePtr> tables_;  // null while it is being loaded
  std::set<std::string> touched_;           // those too that failed
  std::set<std::string> waiting_;           // analyses that wait for the reports of others
  std::optional<AnalysisNames> names_;
  std::map<std::string, TablePtr> namedWith_;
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

AnalysisNames Runner::names(const Project& project) const {
  return AnalysisNames(project, [this](const std::string& name) {
    const auto loader = loaders_.find(name);
    return loader != loaders_.end() ? loader->second.preparation().lastTable() : nullptr;
  });
}

SourceColumns Runner::sourceColumns(Progress& progress) {
  return [this, &progress](const Project& project, const std::string& name) {
    const Preparation got = load(project, name, progress).preparation;
    return got.stages.empty() ? std::nullopt : std::optional(got.stages.front().table->names());
  };
}

Outcome Runner::run(const Project& project, const std::string& id, Progress& progress) {
  Request request(*this, project, progress);
  std::shared_ptr<const Screening> screening;
  Outcome outcome = attempt([&] {
    const AnalysisState& state = request.analysis(id);
    screening = state.screening;
    return state.report;
  });
  outcome.screening = std::move(screening);
  if (outcome.report) return outcome;
  if (const std::optional<Gate> gate = request.gateFor(project.findAnalysis(id))) {
    outcome.screening =
        std::make_shared<const Screening>(Screening{gate->rules(), outcome.message});
    outcome.message = gate->screened(outcome.message);
  }
  return outcome;
}

std::string Runner::releasable(const Project& project, const std::string& text) {
  if (!project.disclosure) return text;
  std::map<std::string, Preparation> loaded;
  for (const auto& [name, loader] : loaders_) {
    if (project.findData(name) != nullptr) loaded[name] = loader.preparation();
  }
  return gatekeeper_.gateFor(project, nullptr, loaded).screened(text);
}

}  // namespace kinscope
