#include "core/api/kinscope/kinscope.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/version.h"
#include "core/project/data_json.h"
#include "core/project/json_text.h"
#include "core/project/project_file.h"
#include "core/project/result_json.h"
#include "core/project/study_json.h"
#include "core/report/text_writer.h"

namespace kinscope::v1 {
namespace {

// Where the installation keeps the files that a "kinscope:" path names.
const char* const kResources = KINSCOPE_RESOURCES;

std::vector<Cell> cellsOf(const ReportTable& table, const std::string& column) {
  const std::size_t index = table.columnIndex(column);
  if (index == table.columns.size() || table.microdata) {
    std::vector<std::string> names;
    for (const ReportColumn& other : table.columns) names.push_back(other.name);
    throw Error("The table {} has no column {} of results.{}", inQuotes(table.name),
                inQuotes(column), table.microdata ? "" : didYouMean(column, names));
  }
  std::vector<Cell> cells;
  for (const auto& row : table.rows) cells.push_back(row[index]);
  return cells;
}

}  // namespace

std::string version() { return std::string(kinscope::version()); }

struct Result::State {
  AnalysisResult result;
  const Report& report() const { return *result.outcome.report; }
};

Result::Result(std::shared_ptr<const State> state) : state_(std::move(state)) {}

double Result::value(const std::string& name) const { return state_->report().value(name); }

std::vector<double> Result::numbers(const std::string& table, const std::string& column) const {
  std::vector<double> numbers;
  for (const Cell& cell : cellsOf(state_->report().table(table), column)) {
    if (cell.isText()) throw Error("The column {} holds text.", inQuotes(column));
    numbers.push_back(cell.number());
  }
  return numbers;
}

std::vector<std::string> Result::texts(const std::string& table, const std::string& column) const {
  std::vector<std::string> texts;
  for (const Cell& cell : cellsOf(state_->report().table(table), column)) {
    texts.push_back(cell.isText() || cell.empty() ? cell.key() : exactText(cell.number()));
  }
  return texts;
}

std::vector<std::string> Result::warnings() const { return state_->report().warnings; }
std::string Result::text() const { return plainText(state_->report()); }
std::string Result::json() const { return resultJson({state_->result}); }

struct Project::State {
  kinscope::Project project;
  Runner runner;

  void set(DataSet data) {
    if (DataSet* known = project.findData(data.name)) {
      *known = std::move(data);
    } else {
      project.data.push_back(std::move(data));
    }
  }
};

Project::Project() : state_(std::make_unique<State>()) {}
Project::Project(const std::filesystem::path& file) : Project() {
  state_->project = loadProject(file, kResources);
}
Project::Project(Project&& other) noexcept = default;
Project& Project::operator=(Project&& other) noexcept = default;
Project::~Project() = default;

void Project::setDataFile(const std::string& name, const std::filesystem::path& file) {
  state_->set({name, FileSource{std::filesystem::absolute(file)}});
}

void Project::setData(const std::string& name, const std::string& recipe) {
  state_->set(readDataSet(name, parseJson(recipe), {std::filesystem::current_path(), kResources}));
}

void Project::setAnalysis(const std::string& id, const std::string& kind,
                          const std::string& options) {
  const TreeValue parsed = parseJson(options);
  if (parsed.fields() == nullptr) throw Error("The options must be a JSON object in braces.");
  kinscope::Project& project = state_->project;
  AnalysisEntry* entry = project.findAnalysis(id);
  if (id.empty()) throw Error("An analysis needs an id.");
  if (entry == nullptr) entry = &project.analyses.emplace_back(AnalysisEntry{id});
  entry->kind = kind;
  entry->options = *parsed.fields();
}

void Project::setStudy(const std::string& id, const std::string& keys) {
  AnalysisEntry* entry = state_->project.findAnalysis(id);
  if (entry == nullptr) throw Error("There is no analysis “{}”.", id);
  RecordReader record(parseJson(keys), "the keys of the analysis");
  Study study = readStudy(record);
  record.finish();
  entry->study = std::move(study);
}

std::vector<std::string> Project::analyses() const { return state_->project.analysisIds(); }

Result Project::run(const std::string& id) {
  Progress progress;
  const Outcome outcome = state_->runner.run(state_->project, id, progress);
  if (!outcome.report) throw Error(outcome.message);
  return Result(std::make_shared<const Result::State>(
      Result::State{{*state_->project.findAnalysis(id), outcome}}));
}

void Project::save(const std::filesystem::path& file) const {
  saveProject(state_->project, file, kResources);
}

}  // namespace kinscope::v1
