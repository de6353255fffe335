#pragma once

#include <QBoxLayout>
#include <QPointer>
#include <QSplitter>

#include "core/analyses/analysis.h"
#include "ui/forms/bootstrap_form.h"
#include "ui/forms/option_form.h"
#include "ui/forms/role_editor.h"
#include "ui/forms/variable_list.h"

namespace kinscope::ui {

// An analysis's form and presets, beneath the list of variables. The list follows the target role:
// the one last used, or else the first that is still empty, or else the first list of terms.
class OptionsPane : public QSplitter {
  Q_OBJECT

 public:
  OptionsPane();
  ~OptionsPane() override;

  // Makes a new form. Null for an analysis of an unknown kind.
  void setAnalysis(const Analysis* analysis);
  void display(const FormState& state, const std::optional<Bootstrap>& resample);
  void focusLackingRole();

 signals:
  void edited(const Option& option, const TreeValue& value, bool dragging);
  void settled();
  void resampleEdited(const std::optional<Bootstrap>& resample);
  void presetChosen(const Preset& preset);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  void shareHeight();
  QList<RoleEditor*> roles() const;
  void setTarget(RoleEditor* role);
  void assign(const std::vector<std::string>& names);

  VariableList* variables_;
  QVBoxLayout* content_;
  OptionForm* form_ = nullptr;
  BootstrapForm* bootstrap_ = nullptr;
  bool resamples_ = false;
  bool divided_ = false;  // by the user
  QPointer<RoleEditor> target_;
};

}  // namespace kinscope::ui
