#pragma once

#include "ui/common/widgets.h"
#include "ui/shell/project_files.h"

namespace kinscope::ui {

// Says that the project's file has changed on disk, and offers to reload it or to save a copy. It
// looks whenever the user comes back to `window`.
class ChangedFileNotice : public Notice {
 public:
  ChangedFileNotice(Document& document, ProjectFiles& files, QWidget* window);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void look();

  Document& document_;
};

}  // namespace kinscope::ui
