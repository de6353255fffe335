#include "core/study/study_runner.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/survey.h"
#include "core/report/figure_layers.h"
#include "core/study/censored_runs.h"
#include "core/study/comparison.h"
#include "core/study/model_facts.h"

namespace kinscope {
namespace {

// Some analyses have a bootstrap of their own, under one of these options.
void requireOneBootstrap(const Fields& options) {
  for (const char* name : {"bootstrap", "resampling"}) {
    const TreeValue& value = options[name];
    if (value.isNull() || value == TreeValue(0) || value == TreeValue(false) ||
        value == TreeValue("none")) {
      continue;
    }
    throw Error("Both the option {} and “resample” ask for a bootstrap. Remove one.",
                inQuotes(name));
  }
}

void requireTaken(const Analysis& analysis, const Study& study, const Variant& variant) {
  const Takes& takes = analysis.description().takes;
  const auto refuse = [&](const char* what) {
    throw Error("{} has no meaning for the analysis {}. Remove it.", what,
                inQuotes(analysis.description().kind));
  };
  if (!takes.subgroups && !trimmed(study.where).empty()) refuse("“where” (only rows where)");
  if (!takes.subgroups && !study.split.empty()) refuse("“split” (separately for)");
  if (!takes.resampling && study.resample) refuse("“resample” (a bootstrap of rows)");
  const bool needsRows = study.resample || !study.split.empty() || !trimmed(study.where).empty();
  if (needsRows && variant.data.empty()) {
    throw Incomplete("Still needed: a data set, since subgroups and the bootstrap take its rows.");
  }
  if (study.resample) requireOneBootstrap(variant.options);
  for (const NamedData& data : variant.data) {
    if (!data.table->survey) continue;
    const Survey& survey = *data.table->survey;
    if (takes.designs || (takes.counts && survey.frequency && !survey.hasUnits())) continue;
    throw Error(
        "The data set {} has a design ({}), which is not supported by the analysis {}. Use a copy "
        "of the data set with no design.",
        inQuotes(data.name), survey.summary(), inQuotes(analysis.description().kind));
  }
}

Report runOnce(const Analysis& analysis, const Variant& variant, const Subgroup& group,
               KeptWork& kept, Progress& progress) {
  for (const NamedData& data : group.data) {
    if (!data.table->subgroup || !data.table->subgroup->empty()) continue;
    throw Error("The group is empty in {}.", inQuotes(data.name));
  }
  const Inputs inputs(analysis.options(), variant.options, [&](const std::string& name) {
    const auto found = std::ranges::find(group.data, name, &NamedData::name);
    if (found == group.data.end()) throw Error("There is no data set {}.", inQuotes(name));
    return found->table;
  });
  Workspace workspace(inputs, kept, progress, variant.earlier, variant.earlierStyles);
  Report report = analysis.run(inputs, workspace);
  completeModels(report, inputs);
  return report;
}

// Works out the influence values of the first so many focal quantities, and lets go of what the
// others would need. A curve is tested at any of its points, and keeps all.
void keepTestedInfluence(Estimates& estimates, std::size_t tested) {
  std::vector<Index> focal;
  for (Index j = 0; j < estimates.size(); ++j) {
    if (estimates.quantities[j].place) return;
    if (estimates.quantities[j].focal) focal.push_back(j);
  }
  if (focal.size() <= tested) return;
  for (Influence& influence : estimates.influence) {
    auto known = std::make_shared<std::map<Index, Vector>>();
    for (std::size_t i = 0; i < tested; ++i) (*known)[focal[i]] = influence.of(focal[i]);
    influence.of = [known](Index j) { return known->contains(j) ? known->at(j) : Vector(); };
  }
}

void dropInfluence(Report& report) {
  for (std::shared_ptr<const Estimates>& estimates : report.estimates) {
    auto light = std::make_shared<Estimates>(*estimates);
    light->influence.clear();
    estimates = std::move(light);
  }
}

// `tested` is set if the influence values are wanted only for the tests of equality.
void nameEstimates(Run& run, std::optional<std::size_t> tested) {
  if (!run.report) return;
  for (std::shared_ptr<const Estimates>& estimates : run.report->estimates) {
    auto named = std::make_shared<Estimates>(*estimates);
    named->run = joinedLabels(run.label, named->run);
    if (tested) keepTestedInfluence(*named, *tested);
    estimates = std::move(named);
  }
}

// A run that fails keeps its problem. Throws if all do.
void runEach(Runs& runs, const std::function<Report(std::size_t)>& one, bool keepsInfluence,
             Progress& progress) {
  const Progress::Repeats repeats(progress, runs.variants.used() ? "Runs" : "Groups",
                                  runs.all.size());
  std::vector<std::exception_ptr> lacks(runs.all.size());
  parallelFor(runs.all.size(), [&](std::size_t r) {
    Run& run = runs.all[r];
    try {
      run.report = one(r);
      nameEstimates(run, keepsInfluence ? std::nullopt : std::optional(testedEstimates(runs)));
    } catch (const Incomplete& lack) {
      run.problem = lack.what();
      lacks[r] = std::current_exception();
    } catch (const Error& error) {
      run.problem = error.what();
    }
    repeats.advance();
  });
  if (!runs.anyHasReport()) {
    if (lacks[0]) std::rethrow_exception(lacks[0]);
    throw Error("No run has a result. For {}: {}", inQuotes(runs.all[0].title),
                runs.all[0].problem);
  }
}

void nameSubgroup(Report& report, const Study& study) {
  report.where = trimmed(study.where);
  if (report.where.empty()) return;
  const std::string sentence = fmt::format("Only rows where {}.", report.where);
  if (!report.tables.empty()) report.tables.front().notes.push_back(sentence);
  for (Figure& figure : report.figures) {
    figure.caption += (figure.caption.empty() ? "" : " ") + sentence;
  }
  for (ModelSummary& model : report.models) model.rows = joinedLabels(model.rows, report.where);
}

Report reportOfRuns(const Runs& runs, const Study& study) {
  if (!runs.anyHasReport()) return {};
  Report report = stackRuns(runs);
  addComparison(report, runs);
  std::erase_if(report.sliders, [&](const Slider& slider) {
    return study.vary && slider.option == study.vary->name;
  });
  for (Figure& figure : report.figures) {
    forEachLayer(figure, [&](Rule& rule) {
      if (study.vary && rule.drag && rule.drag->option == study.vary->name) rule.drag.reset();
    });
  }
  return report;
}

using Wording = std::function<std::string(const std::string&)>;

void addProvenance(Report& report, const std::vector<Variant>& variants, const Wording& worded) {
  std::vector<std::string> seen;
  for (const Variant& variant : variants) {
    for (const auto& [name, table] : variant.data) {
      const auto add = [&, &name = name](std::vector<std::string>& to, const std::string& remark) {
        const std::string text = dataRemark(name, worded(remark));
        if (std::ranges::count(to, text) == 0) to.push_back(text);
      };
      for (const std::string& warning : table->warnings) add(report.warnings, warning);
      report.simulated = report.simulated || table->simulated;
      if (std::ranges::count(seen, name) > 0) continue;
      seen.push_back(name);
      for (const std::string& note : table->notes) add(report.notes, note);
    }
  }
  for (Figure& figure : report.figures) figure.simulated = report.simulated;
}

}  // namespace

std::string dataRemark(const std::string& data, const std::string& remark) {
  return fmt::format("Data set {}: {}", inQuotes(data), remark);
}

std::vector<Variant> variantsOf(const Analysis& analysis, const Fields& options,
                                const Study& study) {
  if (!study.vary) return {{.options = options}};
  const Variation& vary = *study.vary;
  if (vary.of == Variation::Of::Option && analysis.options().find(vary.name) == nullptr) {
    throw Error("There is no option {} to repeat over.{}", inQuotes(vary.name),
                didYouMean(vary.name, analysis.options().names()));
  }
  if (vary.values.empty()) {
    throw Incomplete("Still needed: the values of {} to repeat over.", inQuotes(vary.name));
  }
  if (vary.values.size() > Study::kMostRuns) {
    throw Error("There are {} values to repeat over, and the limit is {} runs.",
                withCommas(vary.values.size()), withCommas(Study::kMostRuns));
  }
  std::vector<Variant> variants;
  for (const TreeValue& value : vary.values) {
    Variant variant{{variantLabel(value)}, options};
    if (value.number() != nullptr) variant.level.number = *value.number();
    if (vary.of == Variation::Of::Option) {
      variant.options.set(vary.name, value);
    } else if (value.number() == nullptr) {
      throw Error("The parameter {} takes numbers, not {}.", inQuotes(vary.name),
                  inQuotes(variant.level.label));
    }
    for (const Variant& other : variants) {
      if (other.level.label != variant.level.label) continue;
      throw Error("{} stands twice among the values to repeat over.", inQuotes(other.level.label));
    }
    variants.push_back(std::move(variant));
  }
  return variants;
}

std::vector<StudyRunner::DividedPtr> StudyRunner::divideAll(const Study& study,
                                                            const std::vector<Variant>& variants) {
  if (study.where != study_.where || study.split != study_.split ||
      study.resample != study_.resample) {
    divided_.clear();
    kept_.clear();
  }
  study_ = study;
  std::vector<DividedPtr> all;
  for (const Variant& variant : variants) {
    const auto same = [&](const DividedPtr& known) { return known->data == variant.data; };
    auto found = std::ranges::find_if(divided_, same);
    if (found == divided_.end()) {
      found = divided_.insert(found, std::make_shared<const Divided>(
                                         Divided{variant.data, divide(variant.data, study)}));
    }
    all.push_back(*found);
  }
  return divided_ = all;
}

StudyReport StudyRunner::run(const Analysis& analysis, const Study& study,
                             const std::vector<Variant>& variants, Progress& progress,
                             bool keepsInfluence, const Gate* gate) {
  for (const Variant& variant : variants) requireTaken(analysis, study, variant);
  const std::vector<DividedPtr> divided = divideAll(study, variants);
  Runs runs{.groups = {divided.front()->subgroups.title}};
  if (study.vary) {
    const Option* option = study.vary->of == Variation::Of::Option
                               ? analysis.options().find(study.vary->name)
                               : nullptr;
    runs.variants.title = option != nullptr ? option->about().label : study.vary->name;
    runs.variesTerms = dynamic_cast<const VariablesOption*>(option) != nullptr &&
                       (option->name() == "controls" || option->name() == "outcome");
  }
  std::vector<const Subgroup*> groups;
  std::map<std::string, std::size_t> levels;
  std::map<std::string, KeptWork> kept;
  for (std::size_t v = 0; v < variants.size(); ++v) {
    runs.variants.levels.push_back(variants[v].level);
    for (const Subgroup& group : divided[v]->subgroups.groups) {
      const auto [level, added] = levels.try_emplace(group.level.label, levels.size());
      if (added) runs.groups.levels.push_back(group.level);
      const std::string between = runs.groups.used() && study.vary ? "; " : "";
      const std::string label = group.level.label + between + variants[v].level.label;
      runs.all.push_back({level->second, v, label,
                          runs.groups.titleOf(level->second) + between + runs.variants.titleOf(v)});
      groups.push_back(&group);
      if (!kept.try_emplace(label, std::move(kept_[label])).second) {
        throw Error("Two groups have the label {}. Recode one.", inQuotes(label));
      }
    }
  }
  kept_ = std::move(kept);
  if (runs.all.size() > Study::kMostRuns) {
    throw Error("{} for each of {} make {} runs, and the limit is {}.",
                counted(variants.size(), "value"), counted(levels.size(), "group"),
                withCommas(runs.all.size()), withCommas(Study::kMostRuns));
  }

  StudyReport result;
  if (!study.hasSeveralRuns()) {
    result.whole = runOnce(analysis, variants[0], *groups[0], kept_.begin()->second, progress);
    if (gate != nullptr) result.censored = gate->censored(result.whole, result.review);
  } else {
    const auto one = [&](std::size_t r) {
      return runOnce(analysis, variants[runs.all[r].variant], *groups[r],
                     kept_.at(runs.all[r].label), progress);
    };
    runEach(runs, one, keepsInfluence, progress);
    result.whole = reportOfRuns(runs, study);
    if (gate != nullptr) {
      result.censored = reportOfRuns(censoredRuns(runs, groups, *gate, result.review), study);
      noteCensoredRuns(*result.censored, result.review, gate->rules());
    }
  }
  const auto finish = [&](Report& report, const Wording& worded) {
    std::vector<std::string> notes = divided.front()->subgroups.notes;
    std::ranges::transform(notes, notes.begin(), worded);
    report.notes.insert(report.notes.begin(), notes.begin(), notes.end());
    nameSubgroup(report, study);
    addProvenance(report, variants, worded);
    if (!keepsInfluence) dropInfluence(report);
  };
  finish(result.whole, std::identity());
  if (result.censored) {
    finish(*result.censored,
           [&](const std::string& text) { return gate->screened(text, result.review); });
  }
  return result;
}

}  // namespace kinscope
