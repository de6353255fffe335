#pragma once

#include <QDialog>
#include <QTimer>

#include "ui/data/data_grid.h"
#include "ui/data/previewer.h"
#include "ui/data/remarks_notice.h"

namespace kinscope::ui {

// Settings on the left and, as they are typed, what they give on the right. It can be accepted only
// with settings that were seen to work; accepting earlier waits for the verdict.
class PreviewDialog : public QDialog {
  Q_OBJECT

 public:
  ~PreviewDialog() override;

  void accept() override;
  void done(int result) override;
  // Whether the preview is behind the settings.
  bool isPending() const { return pending_; }

 protected:
  PreviewDialog(Previewer& previewer, const QString& title, const QString& verb, QWidget* parent);

  void setContents(QWidget* form, int formWidth, QWidget* view);
  // The settings have changed: calls preview() once the typing pauses.
  void schedule();
  // Starts the work, which ends in conclude().
  virtual void preview() = 0;
  void conclude(bool acceptable);

  Previewer& previewer_;
  RemarksNotice* notice_ = new RemarksNotice;
  DataGrid* grid_ = new DataGrid;
  QLabel* summary_ = makeLabel({}, TextLook::Muted);

 private:
  void showProgress();

  QPushButton* accept_;
  QPushButton* cancel_ = makeButton("Cancel");
  QLabel* activity_ = makeLabel({}, TextLook::Section);
  QTimer pause_, poll_;
  bool pending_ = false;
  bool acceptWhenReady_ = false;
};

// "753 rows, 21 columns".
QString sizeText(const Table& table);

}  // namespace kinscope::ui
