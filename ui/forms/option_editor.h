#pragma once

#include <QWidget>

#include "core/options/scalar_options.h"
#include "core/project/analysis_names.h"
#include "core/report/report.h"

namespace kinscope::ui {

struct OtherAnalysis {
  std::string id;
  std::string name;
  std::string kind;
  bool hasEstimates = false;
};

// What a form shows. Editors copy what they need and keep no reference to it.
struct FormState {
  const Inputs& inputs;
  std::vector<std::string> dataSets;
  const Report* report = nullptr;  // the latest, for the values that a run worked out
  // Those of the project that it can draw on without making a circle.
  std::vector<OtherAnalysis> analyses;
  // Asks for an estimate of one of them, and gives it as a formula spells it for people.
  std::function<std::optional<std::string>()> pickEstimate;
  AnalysisNames names;
  // Asks for a figure of one of them, and gives it as a record of a FiguresOption.
  std::function<std::optional<TreeValue>()> pickFigure;
};

// The widget for one option. It holds no value of its own: it shows what display() gives it, and
// announces what the user wants instead.
class OptionEditor : public QWidget {
  Q_OBJECT

 public:
  virtual void display(const FormState& state) = 0;
  // Whether it shows the option's label itself, as a check box does.
  virtual bool hasOwnLabel() const { return false; }

 signals:
  // A null value leaves the option out. `dragging` is set until settled().
  void edited(const TreeValue& value, bool dragging = false);
  void settled();
};

// The editor that suits the option's type.
OptionEditor* makeEditor(const Option& option);

// Choices that are shown as they are named.
std::vector<Keyword> plainKeywords(const std::vector<std::string>& names);
// Empty unless the value is a record.
Fields fieldsIn(const TreeValue& value);

}  // namespace kinscope::ui
