#pragma once

#include <QCheckBox>
#include <QGridLayout>

#include "core/io/file_stamp.h"
#include "core/io/remarks.h"
#include "ui/data/column_picker.h"
#include "ui/data/layout_choices.h"
#include "ui/data/layout_ruler.h"
#include "ui/data/layout_source.h"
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
  QWidget* makeView();
  // The options on which the file's outline depends.
  ReadOptions outlineOptions() const;
  void showOutline(FileOutline outline);
  void showChoices();
  void showText();

  void preview() override;
  void readStart();
  void readWhole(const Reading& start);
  void showTable(const TablePtr& table);
  void showProblem(const std::string& problem);
  void offer(const std::vector<OtherReading>& others);

  Project project_;
  std::string name_;
  FileSource source_;
  FileOutline outline_;
  ReadOptions outlinedWith_;
  QLabel* format_ = makeLabel({}, TextLook::Help);
  QVBoxLayout* choicesPlace_ = makeColumn(nullptr, 8);
  LayoutSource* layoutSource_ = nullptr;  // for text only
  LayoutChoices* choices_ = nullptr;
  LayoutRuler* ruler_;
  ColumnPicker* columns_;
  FileStamp outlined_;  // the file whose text is shown
  FileStamp polled_;
  DataGrid* text_ = new DataGrid;
  QCheckBox* asText_ = new QCheckBox("Show the file's &text");
  QGridLayout* others_ = new QGridLayout;
};

}  // namespace kinscope::ui
