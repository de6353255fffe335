#pragma once

#include <QMenu>
#include <QWidget>

#include "ui/data/file_watch.h"
#include "ui/data/step_actions.h"

namespace kinscope::ui {

// The ways in which data get into the project and out of it.
class DataActions : public QObject {
  Q_OBJECT

 public:
  DataActions(Document& document, Worker& worker, QWidget* window);

  // Every way to add a data set. It is in the Data menu and behind the navigator's plus.
  void fillAddMenu(QMenu& menu);
  // What can be done to the selected data set. It follows in the Data menu.
  void fillDataSetMenu(QMenu& menu);

  void chooseAndOpen();
  // Reads the file and then adds it, by way of the import preview if it raises a doubt. If it is
  // not added, the project is as it was.
  bool open(const QString& file);

  // These work on the selected data set.
  StepActions& steps() { return steps_; }
  void editImportOptions();
  void locate();
  void exportData();

 signals:
  void exported(const QString& message);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  const FileSource* selectedFile() const;
  void chooseAndOpenAs(const QString& title);
  // Lets the user change the import options of that data set; false if they cancel.
  bool askForImportOptions(Project& project, const std::string& name, const QString& verb);
  void paste();
  void addSimulation(const std::string& kind);
  void requireUnused(const std::filesystem::path& file) const;

  Document& document_;
  QWidget* window_;
  Previewer previewer_;
  StepActions steps_;
  FileWatch watch_{document_};
  QAction* open_;
  QAction* paste_;
};

// Where a data set comes from, in a few words: "sons.csv", "Simulated".
QString sourceText(const DataSet& data, const AnalysisNames& names);

// Whether it comes from a file that is not there.
bool hasLostFile(const DataSet& data);

}  // namespace kinscope::ui
