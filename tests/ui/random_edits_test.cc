// Random edits, undos, saves and reopenings. What a reference points to is judged by the numbers
// that come out: every column has values of its own, so another target gives other numbers.

#include <random>

#include "core/base/text.h"
#include "core/formula/formula.h"
#include "core/project/project_file.h"
#include "core/project/reference_checks.h"
#include "core/project/renaming.h"
#include "core/project/runner.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "ui/document/document.h"

namespace kinscope {
namespace {

// Of each analysis, by the serial number in its note; empty if it fails.
using Estimates = std::map<std::string, std::vector<double>>;

class RandomEditor {
 public:
  RandomEditor(unsigned seed, std::map<std::string, int>& done) : random_(seed), done_(done) {
    for (int file = 0; file < 2; ++file) {
      std::string text = file == 0 ? "id,dad,a,b\n" : "id,dad,a,c\n";
      for (int id = 1; id <= 24; ++id) {
        text += fmt::format("{},{},{},{}\n", id, id * 7 % 24 + 1, below(999), below(999));
      }
      folder_.write(fmt::format("{}.csv", file), text);
    }
    for (int i = 0; i < 2; ++i) edit("add", &RandomEditor::addData);
  }

  void act() {
    const std::size_t choice = below(100);
    if (choice < 4) return edit("add", &RandomEditor::addData);
    if (choice < 26) return edit("add", &RandomEditor::addAnyStep);
    if (choice < 46) return edit("add", &RandomEditor::addAnalysis);
    if (choice < 54) return edit("rename a column", &RandomEditor::renameFromHeader);
    if (choice < 68) return edit("rename a column", &RandomEditor::renameColumn);
    if (choice < 75) return edit("rename data", &RandomEditor::renameSet);
    if (choice < 82) return edit("remove", &RandomEditor::remove);
    if (choice < 93) return travel(choice < 90 ? -1 : 1);
    save(choice < 96);
  }

 private:
  std::size_t below(std::size_t count) { return random_() % count; }
  template <typename T>
  T oneOf(const std::vector<T>& items) {
    if (items.empty()) throw Incomplete("There is nothing to choose from.");
    return items[below(items.size())];
  }
  // Few names, so that they collide often.
  std::string anyName() {
    return oneOf<std::string>({"a", "b", "c", "x", "y", "z", "X", "net pay", "f_a", "f_x", "a_d"});
  }
  static void require(bool condition, const std::string& what) {
    if (!condition) throw std::runtime_error(what);
  }

  std::vector<std::string> columnsOf(const Project& project, const std::string& data) {
    const TablePtr table = runner_.load(project, data, progress_).table;
    if (!table) throw Incomplete("The data set is broken.");
    std::vector<std::string> names = table->names();
    std::erase_if(names, [](auto& name) { return name == "id" || name == "dad"; });
    return names;
  }

  // On purpose, a name that an appended table has joins the two, and one that a broken item seeks
  // mends it.
  bool namesCanJoin(const Project& project) const {
    bool can = !brokenItems(project, sources_).empty();
    for (const DataSet& set : project.data) {
      for (const Step& step : set.steps) can |= std::holds_alternative<AppendOptions>(step);
    }
    return can;
  }

  void addData(Project& project) {
    const auto file = folder_.path(fmt::format("{}.csv", below(2)));
    const std::string name = project.add(DataSet{"d", FileSource{file}});
    require(!saved_.contains(ProjectItem::data(name)), "The name " + name + " was reused");
  }

  void addAnyStep(Project& project) {
    const std::string name = oneOf(project.dataNames());
    const std::string other = oneOf(project.dataNames());
    const std::vector<std::string> names = columnsOf(project, name);
    const std::string column = oneOf(names);
    const std::string formula = fmt::format("{} + mod(({}) * {}, 97)", formulaName(column),
                                            formulaName(oneOf(names)), 2 + below(50));
    const Step step = oneOf<Step>(
        {ComputedColumn{anyName(), formula}, ComputedColumn{anyName(), formula},
         ComputedColumn{anyName(), formula}, RowFilter{"mod(" + formula + ", 13) != 0"},
         MergeOptions{other, {"id"}}, AppendOptions{other, below(2) == 0 ? "" : anyName()},
         LookUpOptions{"id", "dad", {column}, "f_"}});
    const auto* computed = std::get_if<ComputedColumn>(&step);
    const bool replaces = computed && std::count(names.begin(), names.end(), computed->name) > 0;
    addStep(project, name, step, sources_);
    columnsOf(project, name);  // the window accepts only a step that works
    if (replaces || std::holds_alternative<RowFilter>(step) || namesCanJoin(document_.project()) ||
        std::holds_alternative<AppendOptions>(step)) {
      mayChange_ = dependentsOf(project, ProjectItem::data(name));
    }
    for (const std::string& data : project.dataNames()) {
      if (runner_.load(document_.project(), data, progress_).table) columnsOf(project, data);
    }
  }

  void addAnalysis(Project& project) {
    const std::string data = oneOf(project.dataNames());
    const std::vector<std::string> names = columnsOf(project, data);
    AnalysisEntry entry{.kind = "regression",
                        .note = std::to_string(++serial_),
                        .options = {{"data", data}, {"outcome", oneOf(names)}}};
    const std::size_t kind = below(4);
    if (kind == 0) {
      entry.kind = "model-table";
      entry.options = {{"analyses", oneOf(project.analysisIds())}};
    } else if (kind == 1) {
      const std::string second = oneOf(project.dataNames());
      entry.kind = "two-sample-iv";
      entry.options.set("regressor_data", second);
      entry.options.set("endogenous", oneOf(columnsOf(project, second)));
      entry.options.set("instruments", oneOf(names));
    } else {
      entry.options.set("controls", oneOf(names));
    }
    const std::string id = project.add(entry);
    if (!runner_.run(project, id, progress_).report) throw Incomplete("It does not run.");
    require(!saved_.contains(ProjectItem::analysis(id)), "The id " + id + " was reused");
    mayChange_ = {ProjectItem::analysis(id)};
    if (below(4) == 0) project.lesson.push_back({.title = entry.note, .analysis = id});
  }

  void renameColumn(Project& project) {
    const std::string data = oneOf(project.dataNames());
    const std::vector<Step> steps = project.findData(data)->allSteps();
    if (steps.empty()) return;
    const std::size_t position = below(steps.size());
    Step step = steps[position];
    const std::string name = namesCanJoin(project) ? fmt::format("v{}", ++serial_) : anyName();
    if (auto* computed = std::get_if<ComputedColumn>(&step)) computed->name = name;
    if (auto* lookUp = std::get_if<LookUpOptions>(&step)) lookUp->prefix = name + "_";
    auto* append = std::get_if<AppendOptions>(&step);
    if (append != nullptr && !append->marker.empty()) append->marker = name;
    // The window's editor opens and accepts only if the step works.
    Project trial = project;
    std::vector<Step> earlier(steps.begin(), steps.begin() + position);
    earlier.push_back(step);
    trial.findData(data)->setAllSteps(earlier);
    columnsOf(trial, data);
    replaceStep(project, data, position, step, sources_);
  }

  void renameFromHeader(Project& project) {
    const std::string data = oneOf(project.dataNames());
    const std::string column = oneOf(columnsOf(project, data));
    const std::string name = namesCanJoin(project) ? fmt::format("v{}", ++serial_) : anyName();
    const std::size_t position = openColumnEdit(project, data, column, sources_);
    std::vector<Step> earlier = project.findData(data)->allSteps();
    earlier.resize(position + 1);
    std::get<ColumnEdit>(earlier.back()).name = name;
    Project trial = project;
    trial.findData(data)->setAllSteps(earlier);
    columnsOf(trial, data);
    replaceStep(project, data, position, earlier.back(), sources_);
  }

  void renameSet(Project& project) {
    renameData(project, oneOf(project.dataNames()), oneOf<std::string>({"d", "d_2", "e", "f"}),
               sources_);
  }

  void remove(Project& project) {
    const ProjectItem item = oneOf(project.items());
    DataSet* data = item.kind == ProjectItem::Kind::Data ? project.findData(item.name) : nullptr;
    if (data != nullptr && !data->computed.empty()) {
      const DataStage stage{item.name, data->steps.size() + data->computed.size()};
      mayChange_ = dependentsOfColumns(project, stage, sources_);
      // A merge or an append takes all the columns that there are.
      for (const ProjectItem& user : dependentsOf(project, item)) {
        if (user.kind == ProjectItem::Kind::Data) mayChange_.merge(dependentsOf(project, user));
      }
      data->computed.pop_back();
      return;
    }
    mustFail_ = mayChange_ = dependentsOf(project, item);
    project.remove(item);
  }

  Estimates estimates() {
    const Project& project = document_.project();
    const auto broken = brokenItems(project, sources_);
    Estimates all;
    for (const AnalysisEntry& entry : project.analyses) {
      const Outcome outcome = runner_.run(project, entry.id, progress_);
      const bool dangles = outcome.message.find("There is no ") != std::string::npos;
      const bool marked = broken.contains(ProjectItem::analysis(entry.id));
      require(marked ? !outcome.report : !dangles, "Marked wrongly: " + entry.id + outcome.message);
      std::vector<double>& numbers = all[entry.note];
      if (!outcome.report) continue;
      const bool table = entry.kind == "model-table";
      const ReportTable& rows = outcome.report->table(table ? "estimates" : "coefficients");
      for (const auto& row : rows.rows) {
        const Cell& cell = row.at(rows.columnIndex("estimate"));
        numbers.push_back(cell.empty() ? 0 : cell.number());
      }
    }
    for (const LessonStep& step : project.lesson) {
      const AnalysisEntry* shown = project.findAnalysis(step.analysis);
      require(shown ? shown->note == step.title : broken.contains({}), "The lesson has strayed");
    }
    return all;
  }

  void edit(const std::string& kind, void (RandomEditor::*change)(Project&)) {
    mayChange_ = mustFail_ = {};
    const Project before = document_.project();
    try {
      document_.change({}, [&](Project& project) { (this->*change)(project); });
    } catch (const Incomplete&) {
      return;
    } catch (const Error&) {
      ++done_["refuse"];
      return;
    }
    if (document_.project() == before) return;
    ++done_[kind];
    history_.resize(document_.undoStack().index());
    const Estimates now = estimates();
    for (const AnalysisEntry& entry : document_.project().analyses) {
      const ProjectItem item = ProjectItem::analysis(entry.id);
      const std::vector<double>& numbers = now.at(entry.note);
      if (!mayChange_.contains(item) && numbers != history_.back().at(entry.note)) {
        throw std::runtime_error(fmt::format("{} changed on “{}”, from\n{}to\n{}", entry.id, kind,
                                             projectText(before, {}),
                                             projectText(document_.project(), {})));
      }
      require(!mustFail_.contains(item) || numbers.empty(), entry.id + " found another target");
    }
    history_.push_back(now);
  }

  void travel(int by) {
    QUndoStack& stack = document_.undoStack();
    by < 0 ? stack.undo() : stack.redo();
    ++done_["undo or redo"];
    require(estimates() == history_.at(stack.index()), "Undo or Redo changed a result");
  }

  void save(bool reopen) {
    const auto file = folder_.path("random.kinscope");
    document_.save(file);
    for (const ProjectItem& item : document_.project().items()) saved_.insert(item);
    if (!reopen) return;
    ++done_["reopen"];
    history_ = {history_.at(document_.undoStack().index())};
    document_.replace(loadProject(file), ui::SavedFile::asNow(file));
    require(estimates() == history_.front(), "Reopening changed a result");
  }

  std::mt19937 random_;
  std::map<std::string, int>& done_;
  testing::ScratchFolder folder_;
  ui::Document document_;
  Runner runner_;
  Progress progress_;
  SourceColumns sources_ = runner_.sourceColumns(progress_);
  std::vector<Estimates> history_ = {{}};  // by position in the undo stack
  std::set<ProjectItem> saved_, mayChange_, mustFail_;
  int serial_ = 0;
};

}  // namespace

class RandomEditsTest : public QObject {
  Q_OBJECT

 private slots:
  void noReferenceDanglesUnmarkedOrChangesItsTarget() {
    const int seeds = std::max(qEnvironmentVariableIntValue("KINSCOPE_SEEDS"), 30);
    std::map<std::string, int> done;
    for (int seed = 1; seed <= seeds; ++seed) {
      try {
        RandomEditor editor(seed, done);
        for (int i = 0; i < 80; ++i) editor.act();
      } catch (const std::exception& fault) {
        fmt::print(stderr, "Seed {}: {}\n", seed, fault.what());
        QFAIL("A reference went astray.");
      }
    }
    QCOMPARE(done.size(), 7U);
    for (const auto& [kind, count] : done) {
      qInfo("%s: %d", kind.c_str(), count);
      QVERIFY(count >= 30);
    }
  }
};

KINSCOPE_SUITE(RandomEditsTest)

}  // namespace kinscope

#include "random_edits_test.moc"
