#include "ui/document/project_edits.h"

#include <QMessageBox>
#include <QPushButton>

#include "core/base/text.h"
#include "core/project/reference_checks.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/modal_work.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {
namespace {

bool mayBreak(const std::string& what, std::vector<std::string> users, QWidget* window) {
  constexpr std::size_t kMostListed = 10;
  if (users.empty()) return true;
  if (const std::size_t count = users.size(); count > kMostListed) {
    users.resize(kMostListed);
    users.back() = withCommas(count - kMostListed + 1) + " more";
  }
  QMessageBox question(QMessageBox::Warning, "It is in use",
                       qs("Remove " + what + "? It is needed by:\n\n•  " + join(users, "\n•  ") +
                          "\n\nThe navigator marks what breaks, and Undo brings it back."),
                       QMessageBox::Yes | QMessageBox::Cancel, window);
  question.setTextFormat(Qt::PlainText);
  question.button(QMessageBox::Yes)->setText("Remove");
  question.setDefaultButton(QMessageBox::Cancel);
  return question.exec() == QMessageBox::Yes;
}

}  // namespace

std::optional<Project> editedWithData(
    Project project, Worker& worker, QWidget* window, const QString& heading,
    const std::function<void(Project&, const SourceColumns&)>& edit) {
  const auto work = [&](Progress& progress) {
    // The runner may be busy, so it is waited for only if the edit needs it.
    edit(project, [&](const Project& asked, const std::string& data) {
      std::optional<std::vector<std::string>> names;
      worker.withRunner(
          progress, [&](Runner& runner) { names = runner.sourceColumns(progress)(asked, data); });
      return names;
    });
  };
  if (!reportingErrors(window, heading, [&] { runModally(window, "Reading the data", work); })) {
    return std::nullopt;
  }
  return project;
}

bool mayRemove(const Project& project, const ProjectItem& item, const Worker& worker,
               QWidget* window) {
  const AnalysisNames names = worker.names(project);
  std::vector<std::string> users;
  for (const ProjectItem& user : dependentsOf(project, item)) {
    users.push_back(names.describe(user));
  }
  return mayBreak(names.describe(item), users, window);
}

bool mayRemoveColumns(const Project& project, const DataStage& stage, const std::string& name,
                      const std::string& what, Worker& worker, QWidget* window) {
  std::vector<std::string> users;
  const AnalysisNames names = worker.names(project);
  const std::set<std::string> only = name.empty() ? std::set<std::string>() : std::set{name};
  const auto findUsers = [&](const Project& copy, const SourceColumns& sources) {
    for (const ProjectItem& user : dependentsOfColumns(copy, stage, sources, only)) {
      users.push_back(user == ProjectItem::data(stage.data) ? "a later step of this data set"
                                                            : names.describe(user));
    }
  };
  return editedWithData(project, worker, window, "Nothing was removed", findUsers) &&
         mayBreak(what, users, window);
}

}  // namespace kinscope::ui
