#include "ui/forms/file_editor.h"

#include <QComboBox>
#include <QFileInfo>
#include <QPointer>

#include "core/project/folders.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

class FileEditor : public OptionEditor {
 public:
  explicit FileEditor(const FileOption& option) : option_(option) {
    box_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box_->setMinimumContentsLength(6);
    QPushButton* browse = makeButton("Browse…");
    browse->setObjectName("browse");
    QHBoxLayout* row = makeRow(this, 6);
    row->addWidget(box_, 1);
    row->addWidget(browse);
    setFocusProxy(box_);
    connect(box_, &QComboBox::activated, this, [this] {
      const std::string path = box_->currentData().toString().toStdString();
      emit edited(path.empty() ? TreeValue() : TreeValue(path));
    });
    connect(browse, &QPushButton::clicked, this, &FileEditor::askForFile);
  }

  void display(const FormState& state) override {
    const QString path = qs(state.inputs.given(option_).display());
    box_->clear();
    box_->addItem("None", QString(""));
    const Folders resources{resourceFolder()};
    for (const Keyword& file : option_.kind().bundled) {
      box_->addItem(qs(file.label), qsPath(resources.resolve(file.name)));
    }
    if (box_->findData(path) < 0) box_->addItem(QFileInfo(path).fileName(), path);
    box_->setCurrentIndex(box_->findData(path));
    box_->setToolTip(tipText(path));
  }

 private:
  void askForFile() {
    const QPointer<FileEditor> alive(this);  // the form can be rebuilt while the dialog is open
    const QString path = chooseFileToOpen(window(), qs(option_.about().label),
                                          {qs(option_.kind().filter), "All files (*)"});
    if (alive && !path.isEmpty()) emit edited(path.toStdString());
  }

  const FileOption& option_;
  QComboBox* box_ = new QComboBox;
};

}  // namespace

OptionEditor* makeFileEditor(const FileOption& option) { return new FileEditor(option); }

}  // namespace kinscope::ui
