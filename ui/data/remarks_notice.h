#pragma once

#include <string>
#include <vector>

#include "ui/common/widgets.h"

namespace kinscope::ui {

// A notice for any number of remarks. It shows as many as fit in a few lines, and a button for all.
class RemarksNotice : public Notice {
 public:
  RemarksNotice();

  void list(Kind kind, const std::vector<std::string>& remarks);

 private:
  void showAll();

  QPushButton* more_ = makeButton({}, ButtonLook::Quiet);
  QStringList remarks_;
};

}  // namespace kinscope::ui
