#pragma once

#include <QSplitter>

#include "ui/common/parameter_sliders.h"
#include "ui/disclosure/disclosure_bar.h"
#include "ui/document/document.h"
#include "ui/document/worker.h"
#include "ui/forms/options_pane.h"
#include "ui/forms/study_bar.h"
#include "ui/results/guess_notice.h"
#include "ui/results/report_view.h"
#include "ui/results/slider_bar.h"

namespace kinscope::ui {

// The selected analysis: its options, and beside them the results that follow them.
class AnalysisPage : public QSplitter {
  Q_OBJECT

 public:
  AnalysisPage(Document& document, Worker& worker);

  // Shows the document's selected analysis, and asks for its results.
  void refresh();
  // The report as it may leave the program, unless it is out of date.
  std::shared_ptr<const Report> currentReport() const;
  void exportMainFigure();
  void guessRoles() { guesses_->guess(); }
  void focusLackingRole() { options_->focusLackingRole(); }

 signals:
  void helpRequested();
  void dataWanted();

 private:
  QWidget* makeResults();
  void connectEdits();
  void showState();
  std::vector<OtherAnalysis> otherAnalyses(const AnalysisNames& names) const;
  void showSliders(const AnalysisEntry& entry);
  void moveSlider(std::size_t index, double value);
  void setStudy(const QString& what, const Study& study);
  void receive(const std::string& id, const Outcome& outcome, bool current);
  void setOption(const std::string& name, const TreeValue& value, bool dragging);
  // As one step to undo.
  void setOptions(const std::string& label, const Fields& values);
  void exportFigure(const std::string& name);
  // Hands on a table or a figure of currentReport(), or says that the rules withhold it.
  template <typename Output, typename Use>
  void withReleased(std::vector<Output> Report::*outputs, const std::string& name, const Use& use);
  // For a file of one of its tables or figures.
  QString suggestedName(const std::string& exhibit) const;

  Document& document_;
  Worker& worker_;
  std::string id_;
  const Analysis* analysis_ = nullptr;
  std::shared_ptr<const Report> report_;
  bool dragging_ = false;                // the next refresh comes from a slider of the form
  std::vector<SliderBar::Line> pinned_;  // the options’, then the parameters’
  std::size_t optionSliders_ = 0;
  // A pinned slider is on the move. It shows its own value, and the form follows when it rests.
  bool sliding_ = false;
  ParameterSliders parameters_;

  OptionsPane* options_ = new OptionsPane;
  QLabel* title_ = makeLabel({}, TextLook::Title);
  QLabel* method_ = makeLabel({}, TextLook::Muted);
  QLabel* note_ = makeLabel({});
  StudyBar* study_ = new StudyBar;
  SliderBar* sliders_ = new SliderBar;
  GuessNotice* guesses_ = new GuessNotice(document_, worker_);
  Notice* notice_ = new Notice;
  QPushButton* rerun_ = makeButton("Run again");
  QPushButton* showData_ = makeButton("Go to the data set");
  QPushButton* openData_ = makeButton("Open data…", ButtonLook::Primary);
  DisclosureBar* disclosure_ = new DisclosureBar(document_);
  ReportView* view_ = new ReportView;
  QScrollArea* scroll_ = nullptr;
};

}  // namespace kinscope::ui
