#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/base/text.h"
#include "core/study/runs.h"

namespace kinscope {
namespace {

constexpr std::size_t kMostRunsWithFigures = 6;
constexpr std::size_t kMostRemarks = 6;
constexpr std::size_t kMostOpenRows = 60;

std::vector<ReportColumn> runColumns(const Runs& runs) {
  std::vector<ReportColumn> columns;
  if (runs.groups.used()) columns.push_back({"split", runs.groups.title});
  if (runs.variants.used()) columns.push_back({"variant", runs.variants.title});
  return columns;
}

std::vector<Cell> runCells(const Runs& runs, const Run& run) {
  std::vector<Cell> cells;
  const Level& group = runs.groups.levels[run.group];
  if (runs.groups.used()) cells.push_back(Cell::keyed(group.label, group.shown()));
  if (runs.variants.used()) cells.emplace_back(runs.variants.levels[run.variant].label);
  return cells;
}

// Sentences, each with the runs that it came from, in order of appearance.
class Remarks {
 public:
  void add(const std::vector<std::string>& texts, const Run& run) {
    for (const std::string& text : texts) {
      const auto [place, added] = places_.try_emplace(text, remarks_.size());
      if (added) remarks_.emplace_back(text, std::vector<const Run*>());
      std::vector<const Run*>& from = remarks_[place->second].second;
      if (from.empty() || from.back() != &run) from.push_back(&run);
    }
  }

  // Those of all `count` runs as they stand, and up to `most` others with their runs' names.
  std::vector<std::string> sentences(std::size_t count, std::size_t most) const {
    std::vector<std::string> all;
    for (const auto& [text, from] : remarks_) {
      if (from.size() == count) all.push_back(text);
    }
    for (const auto& [text, from] : remarks_) {
      if (from.size() == count || most == 0) continue;
      --most;
      std::vector<std::string> labels;
      for (const Run* run : from) labels.push_back(run->title);
      all.push_back(fmt::format("For {}: {}", listed(labels, "and", 4), text));
    }
    return all;
  }

  std::size_t notShared(std::size_t count) const {
    return std::ranges::count_if(remarks_, [&](auto& one) { return one.second.size() != count; });
  }

  void addRows(ReportTable& table, const Runs& runs, std::size_t count, const char* kind) const {
    for (const auto& [text, from] : remarks_) {
      for (const Run* run : from) {
        if (from.size() == count) break;
        std::vector<Cell>& row = table.rows.emplace_back(runCells(runs, *run));
        row.insert(row.end(), {kind, text});
      }
    }
  }

 private:
  std::map<std::string, std::size_t> places_;
  std::vector<std::pair<std::string, std::vector<const Run*>>> remarks_;
};

// Columns are matched by name. Each takes its title from the first run that gives it one.
void appendRows(ReportTable& stack, const ReportTable& table, const std::vector<Cell>& lead) {
  std::vector<std::size_t> places;
  for (const ReportColumn& column : table.columns) {
    places.push_back(stack.columnIndex(column.name));
    if (places.back() == stack.columns.size()) stack.columns.push_back(column);
    if (std::string& title = stack.columns[places.back()].title; title.empty())
      title = column.title;
  }
  for (const std::vector<Cell>& cells : table.rows) {
    std::vector<Cell>& row = stack.rows.emplace_back(lead);
    row.resize(stack.columns.size());
    for (std::size_t j = 0; j < cells.size(); ++j) row[places[j]] = cells[j];
  }
}

// "OLS of wage" and "OLS of hours" give "OLS".
std::string commonTitle(const std::string& one, const std::string& other, const std::string& name) {
  if (one == other) return one;
  std::vector<std::string> words = split(one, ' ');
  const std::vector<std::string> others = split(other, ' ');
  words.erase(std::ranges::mismatch(words, others).in1, words.end());
  while (words.size() > 1 && words.back().size() <= 3) words.pop_back();
  if (!words.empty()) return join(words, " ");
  std::string title = join(split(name, '_'), " ");
  title[0] = static_cast<char>(std::toupper(title[0]));
  return title;
}

std::vector<ReportTable> stackTables(const Runs& runs, Report& report) {
  std::vector<ReportTable> stacks;
  std::vector<Remarks> notes;
  std::vector<std::size_t> counts;
  for (const Run& run : runs.all) {
    if (!run.report) continue;
    for (const ReportTable& table : run.report->tables) {
      if (table.microdata) {
        const std::string note =
            fmt::format("The table {} has a row per person, so only a single run gives it.",
                        inQuotes(table.title));
        if (std::ranges::count(report.notes, note) == 0) report.notes.push_back(note);
        continue;
      }
      const std::size_t t =
          std::ranges::find(stacks, table.name, &ReportTable::name) - stacks.begin();
      if (t == stacks.size()) {
        stacks.push_back({table.name, table.title, runColumns(runs), {}, {}, table.folded});
        notes.emplace_back();
        counts.push_back(0);
      }
      stacks[t].title = commonTitle(stacks[t].title, table.title, table.name);
      appendRows(stacks[t], table, runCells(runs, run));
      notes[t].add(table.notes, run);
      ++counts[t];
    }
  }
  for (std::size_t t = 0; t < stacks.size(); ++t) {
    for (std::vector<Cell>& row : stacks[t].rows) row.resize(stacks[t].columns.size());
    stacks[t].notes = notes[t].sentences(counts[t], kMostRemarks);
    if (const std::size_t all = notes[t].notShared(counts[t]); all > kMostRemarks) {
      stacks[t].notes.push_back(
          fmt::format("{} on single runs are left out. A run on its own shows them.",
                      counted(all - kMostRemarks, "more note")));
    }
    stacks[t].folded = stacks[t].folded || stacks[t].rows.size() > kMostOpenRows;
  }
  return stacks;
}

ReportTable runsTable(const Runs& runs, const std::vector<std::string>& failures) {
  ReportTable table{
      .name = "runs", .title = "Runs", .columns = runColumns(runs), .notes = failures};
  for (const Run& run : runs.all) {
    ReportTable own{.rows = {{}}};
    for (const Value& value : run.report ? run.report->values : std::vector<Value>()) {
      own.columns.push_back({value.name, value.title, value.format});
      own.rows[0].push_back(run.report->censored && isMissing(value.number) ? Cell::withheld()
                                                                            : Cell(value.number));
    }
    appendRows(table, own, runCells(runs, run));
  }
  for (std::vector<Cell>& row : table.rows) row.resize(table.columns.size());
  table.folded = table.rows.size() > kMostOpenRows;
  return table;
}

void gatherParts(Report& report, const Runs& runs, std::size_t position) {
  const Run& run = runs.all[position];
  if (!run.report) return;
  const Report& own = *run.report;
  report.simulated = report.simulated || own.simulated;
  if (report.sliders.empty()) report.sliders = own.sliders;
  report.estimates.insert(report.estimates.end(), own.estimates.begin(), own.estimates.end());
  const std::string rows = runs.variesTerms ? runs.groups.titleOf(run.group) : run.title;
  for (ModelSummary model : own.models) {
    model.rows = joinedLabels(rows, model.rows);
    model.run = joinedLabels(run.label, model.run);
    report.models.push_back(std::move(model));
  }
  if (runs.all.size() > kMostRunsWithFigures || own.figures.empty()) return;
  Figure& figure = report.figures.emplace_back(own.figures.front());
  figure.name += fmt::format("_{}", position + 1);
  figure.title += ": " + run.title;
}

// A remedy follows its warning, which may now start with the names of its runs.
void gatherRemedies(Report& report, const Runs& runs) {
  for (const std::string& warning : report.warnings) {
    for (const Run& run : runs.all) {
      for (const Remedy& remedy : run.report ? run.report->remedies : std::vector<Remedy>()) {
        const bool known = std::ranges::count(report.remedies, warning, &Remedy::warning) > 0;
        if (known || !warning.ends_with(remedy.warning)) continue;
        report.remedies.push_back({warning, remedy.label, remedy.options});
      }
    }
  }
}

}  // namespace

Report stackRuns(const Runs& runs) {
  Report report;
  Remarks warnings, notes, failures;
  std::size_t ran = 0;
  for (std::size_t r = 0; r < runs.all.size(); ++r) {
    const Run& run = runs.all[r];
    gatherParts(report, runs, r);
    if (!run.report) {
      failures.add({"There is no result. " + run.problem}, run);
      continue;
    }
    ++ran;
    warnings.add(run.report->warnings, run);
    notes.add(run.report->notes, run);
  }
  report.values = {{"runs", "", static_cast<double>(runs.all.size()), Format::fixed(0)}};
  report.notes = notes.sentences(ran, notes.notShared(ran) <= kMostRemarks ? kMostRemarks : 0);
  const std::vector<std::string> failed = failures.sentences(runs.all.size(), kMostRemarks);
  report.warnings = failed;
  for (std::string& text : warnings.sentences(ran, kMostRemarks)) {
    report.warnings.push_back(std::move(text));
  }
  gatherRemedies(report, runs);
  report.tables = stackTables(runs, report);
  report.tables.insert(report.tables.begin() + (report.tables.empty() ? 0 : 1),
                       runsTable(runs, failed));

  const bool moreWarnings =
      std::max(warnings.notShared(ran), failures.notShared(runs.all.size())) > kMostRemarks;
  if (!moreWarnings && notes.notShared(ran) <= kMostRemarks) return report;
  ReportTable remarks{.name = "remarks",
                      .title = "Remarks on each run",
                      .columns = runColumns(runs),
                      .folded = true};
  remarks.columns.insert(remarks.columns.end(), {{"kind", "Kind"}, {"remark", "Remark"}});
  failures.addRows(remarks, runs, runs.all.size(), "error");
  warnings.addRows(remarks, runs, ran, "warning");
  notes.addRows(remarks, runs, ran, "note");
  (moreWarnings ? report.warnings : report.notes)
      .push_back(fmt::format("The table {} has the {}.", inQuotes(remarks.title),
                             moreWarnings ? "other warnings" : "runs’ samples and notes"));
  report.tables.push_back(std::move(remarks));
  return report;
}

}  // namespace kinscope
