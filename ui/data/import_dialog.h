#pragma once

#include <QCheckBox>
#include <QGridLayout>

#include "core/io/file_outline.h"
#include "core/io/file_stamp.h"
#include "ui/data/column_picker.h"
#include "ui/data/preview_dialog.h"

namespace kinscope::ui {

// The import preview. Each change is tried on the file's first rows, which is quick, and then on
// the whole file, which has the last word.
class ImportDialog : public PreviewDialog {
 public:
  // `name` is a data set of `project` that comes from a file.
  ImportDialog(Previewer& previewer, Project project, std::string name, const FileOutline& outline,
               const QString& verb, QWidget* parent);

  const ReadOptions& options() const { return source_.options; }

 private:
  template <typename Value>
  using Choices = std::vector<std::pair<QString, Value>>;
  template <typename Value>
  void addChoice(const QString& name, const QString& label, Value ReadOptions::*field,
                 Choices<Value> choices);
  void addLayoutChoices(const FileOutline& outline);
  QWidget* makeView();
  void showText(const FileOutline& outline);

  void preview() override;
  void readStart();
  void readWhole(const Reading& start);
  void showTable(const TablePtr& table);
  void showProblem(const std::string& problem);

  Project project_;
  std::string name_;
  FileSource source_;
  QGridLayout* choices_ = new QGridLayout;
  std::vector<std::function<void(const ReadOptions&)>> showDetected_;
  ColumnPicker* columns_;
  FileStamp outlined_;  // the file whose text is shown
  FileStamp polled_;
  DataGrid* text_ = new DataGrid;
  QCheckBox* asText_ = new QCheckBox("Show the file's &text");
  QPushButton* declare_ = makeButton("Declare the codes");
  std::map<std::string, std::vector<std::string>> suspects_;
};

}  // namespace kinscope::ui
