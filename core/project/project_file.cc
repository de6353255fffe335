#include "core/project/project_file.h"

#include <cerrno>
#include <fstream>

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/project/analysis_files.h"
#include "core/project/data_json.h"
#include "core/project/disclosure_json.h"
#include "core/project/json_text.h"
#include "core/project/lesson_json.h"
#include "core/project/record_reader.h"
#include "core/project/study_json.h"
#include "core/project/style_json.h"

namespace kinscope {
namespace {

AnalysisEntry readAnalysis(const TreeValue& json, std::size_t position) {
  RecordReader record(json, fmt::format("analysis {}", position + 1));
  AnalysisEntry analysis{.id = record.requiredText("id"),
                         .kind = record.requiredText("kind"),
                         .title = record.text("title"),
                         .note = record.text("note"),
                         .options = record.fields("options"),
                         .study = readStudy(record)};
  if (record.has("report")) analysis.reported = record.texts("report");
  const Fields figures = record.fields("figures");
  for (const auto& figure : figures.entries()) {
    analysis.figures[figure.name] =
        readFigureStyle(figure.value, "the figure " + inQuotes(figure.name));
  }
  record.finish();
  return analysis;
}

Fields writeAnalysis(const AnalysisEntry& analysis) {
  Fields figures;
  for (const auto& [name, style] : analysis.figures) figures.set(name, writeFigureStyle(style));
  Fields json{{"id", analysis.id},
              {"kind", analysis.kind},
              {"title", unlessEmpty(analysis.title)},
              {"note", unlessEmpty(analysis.note)},
              {"options", analysis.options}};
  writeStudy(analysis.study, json);
  json.set("figures", unlessEmpty(figures));
  if (analysis.reported) json.set("report", TreeValue::listOf(*analysis.reported));
  return json;
}

std::set<ProjectItem> readRetired(const TreeValue& json) {
  RecordReader record(json, "“retired”");
  std::set<ProjectItem> retired;
  for (const std::string& name : record.texts("data")) retired.insert(ProjectItem::data(name));
  for (const std::string& id : record.texts("analyses")) retired.insert(ProjectItem::analysis(id));
  record.finish();
  return retired;
}

Fields writeRetired(const std::set<ProjectItem>& retired) {
  TreeValue::List data;
  TreeValue::List analyses;
  for (const ProjectItem& item : retired) {
    (item.kind == ProjectItem::Kind::Data ? data : analyses).emplace_back(item.name);
  }
  return {{"data", unlessEmpty(data)}, {"analyses", unlessEmpty(analyses)}};
}

std::string readSmallFile(const std::filesystem::path& file) {
  constexpr std::uintmax_t kLargest = 16 << 20;
  std::error_code failure;
  const std::uintmax_t size = std::filesystem::file_size(file, failure);
  if (failure) throw Error("{}.", failure.message());
  if (size > kLargest) throw Error("It is larger than 16 MB, so it is not a project.");
  std::string text(size, '\0');
  if (!std::ifstream(file, std::ios::binary).read(text.data(), size)) {
    throw Error("{}.", std::generic_category().message(errno));
  }
  return text;
}

Folders foldersOf(const std::filesystem::path& file, const std::filesystem::path& resources) {
  return {std::filesystem::absolute(file).parent_path(), resources};
}

}  // namespace

Project parseProject(std::string_view text, const Folders& folders) {
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
    throw Error("It is in UTF-16. Save it again as UTF-8.");
  }
  RecordReader record(parseJson(text), "the project");
  const std::optional<double> format = record.number("format", 1);
  if (!format) throw Error("It has no “format”, so it is not a Kinscope project.");
  if (*format > kProjectFormat) {
    throw Error("It has format {}, and this Kinscope reads formats up to {}. Install a newer one.",
                *format, kProjectFormat);
  }
  Project project{.title = record.text("title"), .description = record.text("description")};
  const Fields data = record.fields("data");
  for (const auto& set : data.entries()) {
    project.data.push_back(readDataSet(set.name, set.value, folders));
  }
  for (const TreeValue& item : record.list("analyses")) {
    AnalysisEntry analysis = readAnalysis(item, project.analyses.size());
    if (project.findAnalysis(analysis.id) != nullptr) {
      throw Error("Two analyses have the id {}.", inQuotes(analysis.id));
    }
    project.analyses.push_back(withPathsChanged(std::move(analysis), [&](const std::string& path) {
      return pathText(folders.resolve(path));
    }));
  }
  for (const TreeValue& item : record.list("lesson")) {
    project.lesson.push_back(
        readLessonStep(item, fmt::format("step {} of the lesson", project.lesson.size() + 1)));
  }
  if (record.has("report")) project.report = readReportSettings(record.value("report"));
  project.retired = readRetired(record.value("retired"));
  project.disclosure = readDisclosure(record.value("disclosure"));
  record.finish();
  return project;
}

std::string projectText(const Project& project, const Folders& folders) {
  Fields data;
  for (const DataSet& set : project.data) data.set(set.name, writeDataSet(set, folders));
  TreeValue::List analyses;
  for (const AnalysisEntry& analysis : project.analyses) {
    analyses.emplace_back(writeAnalysis(withPathsChanged(
        analysis, [&](const std::string& path) { return folders.written(pathFromText(path)); })));
  }
  TreeValue::List lesson;
  for (const LessonStep& step : project.lesson) lesson.emplace_back(writeLessonStep(step));
  return jsonText(
      Fields{{"format", kProjectFormat},
             {"title", unlessEmpty(project.title)},
             {"description", unlessEmpty(project.description)},
             {"disclosure", writeDisclosure(project.disclosure)},
             {"data", data},
             {"analyses", analyses},
             {"lesson", unlessEmpty(lesson)},
             {"report", project.report ? writeReportSettings(*project.report) : TreeValue()},
             {"retired", unlessEmpty(writeRetired(project.retired))}});
}

Project loadProject(const std::filesystem::path& file, const std::filesystem::path& resources) {
  try {
    return parseProject(readSmallFile(file), foldersOf(file, resources));
  } catch (const Error& error) {
    throw Error("Could not open {}. {}", inQuotes(pathText(file)), error.what());
  }
}

void saveProject(const Project& project, const std::filesystem::path& file,
                 const std::filesystem::path& resources) {
  writeAtomically(file, projectText(project, foldersOf(file, resources)));
}

}  // namespace kinscope
