#pragma once

#include <QObject>

#include "ui/document/document.h"

namespace kinscope::ui {

// While the project has disclosure rules, nothing can be copied from any grid, list or message in
// any window. A table of results is the exception, since it copies its released form.
class CopyGuard : public QObject {
 public:
  explicit CopyGuard(Document& document);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;
};

}  // namespace kinscope::ui
