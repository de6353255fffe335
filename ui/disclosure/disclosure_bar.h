#pragma once

#include <memory>

#include "core/project/runner.h"
#include "ui/common/widgets.h"
#include "ui/document/document.h"

namespace kinscope::ui {

// Above the results of a project with disclosure rules: what they withhold, why, and a switch
// between the results as they leave and as they are.
class DisclosureBar : public Notice {
  Q_OBJECT

 public:
  explicit DisclosureBar(Document& document);

  // Of the analysis on screen. One without a report hides the bar.
  void display(const Outcome& outcome);
  // The report to show, as the switch stands.
  std::shared_ptr<const Report> shownReport() const;
  // The report to export or copy. It is null if the project's rules are no longer its own.
  std::shared_ptr<const Report> releasedReport() const;

 signals:
  void switched();

 private:
  void showState();
  void showReasons();

  Document& document_;
  Outcome outcome_;
  QPushButton* everything_ = makeButton("Show everything");
  bool showsEverything_ = false;
};

}  // namespace kinscope::ui
