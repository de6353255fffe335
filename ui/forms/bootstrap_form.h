#pragma once

#include <QLabel>

#include "core/data/bootstrap.h"
#include "ui/forms/option_form.h"

namespace kinscope::ui {

// An analysis's "resample", folded away beneath its options.
class BootstrapForm : public QWidget {
  Q_OBJECT

 public:
  BootstrapForm();
  void display(const std::optional<Bootstrap>& bootstrap);

 signals:
  void edited(const std::optional<Bootstrap>& bootstrap);

 private:
  OptionForm* form_;
  QLabel* problem_;
  Fields values_;
};

}  // namespace kinscope::ui
