#include "ui/results/analysis_page.h"

#include <QRegularExpression>
#include <QScrollBar>
#include <utility>

#include "core/analyses/catalog.h"
#include "core/project/new_analysis.h"
#include "core/project/parameters.h"
#include "core/project/references.h"
#include "core/project/sheets.h"
#include "core/report/table_files.h"
#include "ui/common/qt_text.h"
#include "ui/document/activity_bar.h"
#include "ui/figures/export_dialog.h"
#include "ui/forms/analyses_editor.h"
#include "ui/publish/table_actions.h"
#include "ui/results/result_picker.h"
#include "ui/results/sheet_menu.h"

namespace kinscope::ui {
namespace {

// The first data set of the selected analysis that could not be loaded; empty if there is none.
std::string firstFailedData(const Document& document, const Worker& worker) {
  const AnalysisEntry* entry = document.selectedAnalysis();
  const Analysis* analysis = entry != nullptr ? catalog().findAnalysis(entry->kind) : nullptr;
  if (analysis == nullptr) return {};
  for (const std::string& name : dataNames(analysis->options(), entry->options)) {
    const DataOutcome* loaded = worker.data(name);
    if (loaded != nullptr && !loaded->table && document.project().findData(name)) return name;
  }
  return {};
}

}  // namespace

template <typename Output, typename Use>
void AnalysisPage::withReleased(std::vector<Output> Report::*outputs, const std::string& name,
                                const Use& use) {
  const auto report = currentReport();
  if (!report) return;
  const auto found = std::ranges::find(*report.*outputs, name, &Output::name);
  if (found != (*report.*outputs).end()) return use(*found, report->simulated);
  showError(this, "It cannot leave Kinscope", "The project’s disclosure rules withhold all of it.");
}

AnalysisPage::AnalysisPage(Document& document, Worker& worker)
    : document_(document), worker_(worker) {
  setObjectName("analysisPage");
  setChildrenCollapsible(false);
  addWidget(options_);
  addWidget(makeResults());
  setStretchFactor(1, 1);
  setSizes({310, 740});
  connectEdits();

  connect(&document, &Document::replaced, this, [this] { id_.clear(); });
  connect(&worker, &Worker::dataLoaded, this, &AnalysisPage::showState);
  connect(&worker, &Worker::finished, this, &AnalysisPage::receive);
  connect(&worker, &Worker::sketched, this, [this](const std::string& id, const Outcome& outcome) {
    receive(id, outcome, false);
    if (id == id_) view_->setStale(true);
  });
  connect(&worker, &Worker::cancelled, this, [this] {
    if (isHidden()) return;
    notice_->say(Notice::Kind::Prompt,
                 report_ ? "Cancelled. The results below are out of date." : "Cancelled.");
    rerun_->show();
    view_->setStale(true);
  });
  connect(rerun_, &QPushButton::clicked, this, [this] {
    notice_->clear();
    refresh();
  });
  connect(showData_, &QPushButton::clicked, this,
          [this] { document_.select(Selection::data(firstFailedData(document_, worker_))); });
  connect(openData_, &QPushButton::clicked, this, &AnalysisPage::dataWanted);
  connect(view_, &ReportView::figureExportRequested, this, &AnalysisPage::exportFigure);
  connect(view_, &ReportView::sheetRequested, this,
          [this](const std::string& figure, const QPoint& place) {
            addFigureToSheet(document_, worker_.names(document_.project()), figure, place);
          });
  connect(view_, &ReportView::tableCopyRequested, this, [this](const std::string& name) {
    withReleased(&Report::tables, name, [](const ReportTable& table, bool simulated) {
      copyTable(markedSimulated(table, simulated));
    });
  });
  connect(view_, &ReportView::tableExportRequested, this, [this](const std::string& name) {
    withReleased(&Report::tables, name, [&](const ReportTable& table, bool simulated) {
      exportTable(this, markedSimulated(table, simulated), suggestedName(name));
    });
  });
  connect(disclosure_, &DisclosureBar::switched, this, [this] {
    report_ = disclosure_->shownReport();
    showState();
  });
}

QWidget* AnalysisPage::makeResults() {
  auto* results = new QFrame;
  results->setProperty("look", "page");
  results->setMinimumWidth(420);
  notice_->setObjectName("notice");
  notice_->addButton(rerun_);
  notice_->addButton(openData_);
  notice_->addButton(showData_);
  showData_->setObjectName("showData");
  showData_->hide();
  QToolButton* help = makeIconButton("help", "About this analysis (F1)");
  connect(help, &QToolButton::clicked, this, &AnalysisPage::helpRequested);

  auto* titles = makeColumn(nullptr, 0);
  titles->addWidget(title_);
  titles->addWidget(method_);
  auto* heading = makeRow(nullptr, 8);
  heading->addLayout(titles, 1);
  heading->addWidget(help, 0, Qt::AlignTop);
  auto* top = makeColumn(nullptr, 8);
  top->setContentsMargins(20, 12, 20, 6);
  top->addLayout(heading);
  top->addWidget(study_);
  top->addWidget(sliders_);
  top->addWidget(guesses_);
  top->addWidget(notice_);
  top->addWidget(disclosure_);

  auto* content = new QWidget;
  content->setMaximumWidth(1100);
  auto* body = makeColumn(content, 8);
  body->setContentsMargins(20, 2, 10, 24);
  body->addWidget(note_);
  body->addWidget(view_);
  body->addStretch();
  scroll_ = makeScrollArea(content);
  scroll_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
  auto* column = makeColumn(results, 0);
  column->addLayout(top);
  column->addWidget(scroll_, 1);
  connect(new ActivityBar(worker_, results), &ActivityBar::appeared, this,
          [this] { view_->setStale(true); });
  return results;
}

void AnalysisPage::connectEdits() {
  connect(options_, &OptionsPane::edited, this,
          [this](const Option& option, const TreeValue& value, bool dragging) {
            dragging_ = dragging;
            if (dragging) view_->hurry();
            setOption(option.name(), value, dragging);
            if (dynamic_cast<const DataOption*>(&option) != nullptr) guesses_->guess(&option);
          });
  connect(options_, &OptionsPane::settled, &document_, &Document::endGesture);
  connect(sliders_, &SliderBar::settled, &document_, &Document::endGesture);
  connect(view_, &ReportView::rested, this, [this] {
    if (std::exchange(sliding_, false)) showState();
  });
  connect(sliders_, &SliderBar::moved, this, &AnalysisPage::moveSlider);
  connect(study_, &StudyBar::edited, this, &AnalysisPage::setStudy);
  connect(options_, &OptionsPane::resampleEdited, this,
          [this](const std::optional<Bootstrap>& resample) {
            const AnalysisEntry* entry = document_.project().findAnalysis(id_);
            Study study = entry != nullptr ? entry->study : Study();
            study.resample = resample;
            setStudy("the bootstrap", study);
          });
  connect(
      view_, &ReportView::rowPicked, this,
      [this](const std::string& option, const std::string& key) { setOption(option, key, true); });
  connect(view_, &ReportView::optionChosen, this,
          [this](const std::string& option, const TreeValue& value) {
            setOption(option, value, true);
          });
  connect(view_, &ReportView::settled, &document_, &Document::endGesture);
  connect(options_, &OptionsPane::presetChosen, this,
          [this](const Preset& preset) { setOptions(preset.label, preset.values); });
  connect(view_, &ReportView::remedyChosen, this,
          [this](const Remedy& remedy) { setOptions(remedy.label, remedy.options); });
  connect(view_, &ReportView::tableEdited, this,
          [this](const std::string& what, const Fields& options) {
            document_.change(
                qs(what), [&](Project& project) { project.findAnalysis(id_)->options = options; });
          });
  connect(view_, &ReportView::followUpChosen, this, [this](const FollowUp& followUp) {
    document_.changeAndSelect(qs(followUp.label), [&](Project& project) {
      return Selection::analysis(addFollowUp(project, id_, followUp));
    });
  });
}

void AnalysisPage::refresh() {
  const AnalysisEntry* entry = document_.selectedAnalysis();
  if (entry == nullptr) return;
  const Analysis* analysis = catalog().findAnalysis(entry->kind);
  if (entry->id != id_ || analysis != analysis_) {
    id_ = entry->id;
    analysis_ = analysis;
    sliding_ = false;
    report_.reset();
    disclosure_->display({});
    notice_->clear();
    options_->setAnalysis(analysis);
    scroll_->verticalScrollBar()->setValue(0);
  }
  worker_.requestAnalysis(document_.project(), id_, std::exchange(dragging_, false));
  if (!sliding_) showState();
}

void AnalysisPage::showState() {
  const AnalysisEntry* entry = document_.selectedAnalysis();
  if (entry == nullptr || entry->id != id_) return;
  method_->setText(qs(analysis_ != nullptr ? analysis_->description().method : entry->kind) +
                   (report_ && report_->simulated ? "  ·  Simulated data" : ""));
  note_->setText(qs(entry->note));
  note_->setVisible(!entry->note.empty());
  view_->display(report_, *entry);

  showSliders(*entry);
  study_->setVisible(analysis_ != nullptr);
  if (sliding_) return;
  const AnalysisNames names = worker_.names(document_.project());
  title_->setText(qs(names.of(id_)));
  if (analysis_ == nullptr) return;
  const Inputs inputs(analysis_->options(), entry->options, worker_.loadedDataSets());
  FormState state{inputs, document_.project().dataNames(), report_.get(), otherAnalyses(names)};
  state.names = names;
  state.pickEstimate = [this, offered = offeredAnalyses({}, state)] {
    return askForEstimate(this, Project(document_.project()), worker_, offered);
  };
  std::vector<Keyword> drawing;
  for (const OtherAnalysis& other : state.analyses) {
    if (other.kind != kSheetKind) drawing.push_back({other.id, other.name});
  }
  state.pickFigure = [this, drawing] {
    return askForFigure(this, Project(document_.project()), worker_, drawing);
  };
  options_->display(state, entry->study.resample);
  study_->display(*analysis_, entry->study, state, parametersOf(document_.project(), *entry));
}

std::vector<OtherAnalysis> AnalysisPage::otherAnalyses(const AnalysisNames& names) const {
  const Project& project = document_.project();
  const std::set<ProjectItem> users = dependentsOf(project, ProjectItem::analysis(id_));
  std::vector<OtherAnalysis> others;
  for (const AnalysisEntry& other : project.analyses) {
    const Analysis* kind = catalog().findAnalysis(other.kind);
    if (kind == nullptr || other.id == id_ || users.contains(ProjectItem::analysis(other.id)))
      continue;
    others.push_back({other.id, names.of(other.id), other.kind, kind->hasEstimates(other.options)});
  }
  return others;
}

void AnalysisPage::showSliders(const AnalysisEntry& entry) {
  pinned_.clear();
  for (Slider slider : report_ ? report_->sliders : std::vector<Slider>()) {
    if (!slider.entry.empty()) continue;
    if (const double* typed = entry.options[slider.option].number()) slider.value = *typed;
    const auto* option =
        dynamic_cast<const NumberOptionBase*>(analysis_->options().find(slider.option));
    pinned_.push_back({slider, option != nullptr && option->isWhole()});
  }
  optionSliders_ = pinned_.size();
  for (const auto& [name, value] : parametersOf(document_.project(), entry)) {
    const std::optional<Variation>& vary = entry.study.vary;
    if (vary && vary->of == Variation::Of::Parameter && vary->name == name) continue;
    const ParameterSliders::Setting setting = parameters_.of(name, value);
    pinned_.push_back({setting.slider, setting.whole});
  }
  sliders_->display(pinned_);
}

void AnalysisPage::moveSlider(std::size_t index, double value) {
  const std::string name = pinned_[index].slider.option;
  sliding_ = true;
  view_->hurry();
  if (index < optionSliders_) return setOption(name, value, true);
  document_.change(
      "Change " + qs(name), [&](Project& project) { setParameter(project, name, value); },
      qs(name));
}

void AnalysisPage::setStudy(const QString& what, const Study& study) {
  document_.change("Change " + what, [&](Project& project) {
    if (AnalysisEntry* entry = project.findAnalysis(id_)) entry->study = study;
  });
}

void AnalysisPage::receive(const std::string& id, const Outcome& outcome, bool current) {
  if (isHidden() || id != id_ || (!current && !outcome.report)) return;
  if (outcome.report) {
    disclosure_->display(outcome);
    report_ = disclosure_->shownReport();
  }
  const bool incomplete = outcome.status == Outcome::Status::Incomplete;
  const bool noData = incomplete && document_.project().data.empty();
  QString message = noData ? "This project has no data yet." : qs(outcome.messageToShow());
  if (!outcome.report && report_) message += "\nThe results below are from earlier options.";
  notice_->say(incomplete ? Notice::Kind::Prompt : Notice::Kind::Error, message);
  rerun_->hide();
  openData_->setVisible(noData);
  showData_->setVisible(!outcome.report && !firstFailedData(document_, worker_).empty());
  showState();
  view_->setStale(!outcome.report);
}

std::shared_ptr<const Report> AnalysisPage::currentReport() const {
  return view_->isStale() ? nullptr : disclosure_->releasedReport();
}

void AnalysisPage::setOption(const std::string& name, const TreeValue& value, bool dragging) {
  const Option* option = analysis_->options().find(name);
  const auto edit = [&](Project& project) {
    if (AnalysisEntry* entry = project.findAnalysis(id_)) entry->options.set(name, value);
  };
  document_.change("Change " + qs(option != nullptr ? option->about().label : name), edit,
                   dragging ? qs(name) : QString());
}

void AnalysisPage::setOptions(const std::string& label, const Fields& values) {
  document_.change(qs(label), [&](Project& project) {
    for (const auto& entry : values.entries()) {
      project.findAnalysis(id_)->options.set(entry.name, entry.value);
    }
  });
}

QString AnalysisPage::suggestedName(const std::string& exhibit) const {
  constexpr int kLongest = 70;
  static const QRegularExpression kGaps(R"([^\p{L}\p{N}]+)");
  const QString name = title_->text().remove(u'’').remove('\'').left(kLongest);
  return (name + " " + qs(exhibit)).toLower().split(kGaps, Qt::SkipEmptyParts).join('-');
}

void AnalysisPage::exportMainFigure() {
  const auto report = currentReport();
  if (report && !report->figures.empty()) exportFigure(report->figures.front().name);
}

void AnalysisPage::exportFigure(const std::string& name) {
  std::optional<Figure> figure;
  withReleased(&Report::figures, name, [&](const Figure& released, bool) { figure = released; });
  const AnalysisEntry* entry = document_.selectedAnalysis();
  if (!figure || entry == nullptr) return;
  ExportDialog dialog(*figure, entry->styleOf(name), suggestedName(name), this);
  if (dialog.exec() != QDialog::Accepted) return;
  document_.change("Edit the figure", [&](Project& project) {
    auto& styles = project.findAnalysis(id_)->figures;
    styles[name] = dialog.figureStyle();
    if (styles[name] == FigureStyle()) styles.erase(name);
  });
}

}  // namespace kinscope::ui
