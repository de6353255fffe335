#include "ui/shell/main_window.h"

#include <QCloseEvent>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QStatusBar>

#include "core/base/version.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/data/data_page.h"
#include "ui/disclosure/disclosure_actions.h"
#include "ui/help/help_window.h"
#include "ui/lessons/lesson_page.h"
#include "ui/publish/report_actions.h"
#include "ui/results/analysis_page.h"
#include "ui/shell/changed_file_notice.h"
#include "ui/shell/navigator.h"
#include "ui/shell/recovery.h"
#include "ui/shell/start_page.h"

namespace kinscope::ui {

MainWindow::MainWindow()
    : splitter_(new QSplitter),
      pages_(new QStackedWidget),
      startPage_(new StartPage),
      dataPage_(new DataPage(document_, worker_, dataActions_)),
      analysisPage_(new AnalysisPage(document_, worker_)),
      lessonPage_(new LessonPage(document_, worker_)) {
  // Before the navigator listens, so that the work has begun by the time that it follows.
  connect(&document_, &Document::replaced, &worker_, &Worker::forget);
  connect(&document_, &Document::changed, this, &MainWindow::showSelection);
  auto* addData = new QMenu(this);
  dataActions_.fillAddMenu(*addData);
  navigator_ = new Navigator(document_, worker_, addData, itemActions_.newAnalysisAction(),
                             itemActions_.menu());
  for (QWidget* page : QList<QWidget*>{startPage_, dataPage_, analysisPage_, lessonPage_}) {
    pages_->addWidget(page);
  }
  splitter_->addWidget(navigator_);
  splitter_->addWidget(pages_);
  splitter_->setStretchFactor(1, 1);
  splitter_->setChildrenCollapsible(false);
  setCentralWidget(new QWidget);
  auto* column = makeColumn(centralWidget(), 0);
  column->addWidget(new ChangedFileNotice(document_, files_, this));
  column->addWidget(splitter_, 1);
  setAcceptDrops(true);

  addFileMenu();
  addEditMenu();
  addDataMenu();
  addViewMenu();
  addHelpMenu();
  connect(startPage_, &StartPage::dataWanted, &dataActions_, &DataActions::chooseAndOpen);
  connect(startPage_, &StartPage::projectWanted, this, [this] { files_.chooseAndOpen(); });
  connect(startPage_, &StartPage::projectChosen, this, &MainWindow::open);
  connect(analysisPage_, &AnalysisPage::dataWanted, &dataActions_, &DataActions::chooseAndOpen);
  connect(dataPage_, &DataPage::analysisWanted, itemActions_.newAnalysisAction(),
          &QAction::trigger);
  connect(&itemActions_, &ItemActions::analysisAdded, analysisPage_, &AnalysisPage::guessRoles);
  // A recipe can end in a new analysis too.
  for (QAction* action : dataActions_.steps().adders() + QList{itemActions_.newAnalysisAction()}) {
    connect(action, &QAction::triggered, analysisPage_, [this] {
      if (analysisPage_->isVisible()) analysisPage_->focusLackingRole();
    });
  }
  connect(analysisPage_, &AnalysisPage::helpRequested, this, &MainWindow::showHelp);
  connect(lessonPage_, &LessonPage::presentationToggled, this, &MainWindow::togglePresentation);
  connect(&autosave_, &Autosave::troubleChanged, this, [this](const QString& cause) {
    statusBar()->showMessage("Autosave is failing, so save often. " + cause);
    statusBar()->setVisible(!cause.isEmpty());
  });
  connect(&document_, &Document::saved, this, &MainWindow::showTitle);
  connect(&document_.undoStack(), &QUndoStack::cleanChanged, this, &MainWindow::showTitle);
  restoreLayout();
  showSelection();
}

// The pages refer to the members, so they go first.
MainWindow::~MainWindow() {
  document_.undoStack().disconnect(this);
  document_.blockSignals(true);
  centralWidget()->hide();
  delete centralWidget();
}

bool MainWindow::open(const QString& file) {
  return file.endsWith(".kinscope", Qt::CaseInsensitive) ? files_.open(file)
                                                         : dataActions_.open(file);
}

void MainWindow::start(const QString& file) {
  if (!offerRecovery(autosave_, this) && !file.isEmpty()) open(file);
}

void MainWindow::addFileMenu() {
  QMenu* menu = menuBar()->addMenu("&File");
  menu->addAction("&New project", QKeySequence::New, this, [this] { files_.startNew(); });
  menu->addAction("&Open a project…", QKeySequence::Open, this, [this] { files_.chooseAndOpen(); });
  QMenu* recent = menu->addMenu("Open &recent");
  connect(menu, &QMenu::aboutToShow, this, [this, recent] {
    recent->clear();
    for (const QString& file : ProjectFiles::recent()) {
      recent->addAction(buttonText(file), this, [this, file] { files_.open(file); });
    }
    recent->setEnabled(!recent->isEmpty());
  });
  menu->addAction("&Save", QKeySequence::Save, this, [this] { files_.save(); });
  menu->addAction("Save &as…", QKeySequence("Ctrl+Shift+S"), this, [this] { files_.saveAs(); });
  menu->addSeparator();
  QAction* figure = menu->addAction("Export the main &figure…", QKeySequence("Ctrl+E"),
                                    analysisPage_, &AnalysisPage::exportMainFigure);
  QAction* report = menu->addAction("Export a re&port…", QKeySequence("Ctrl+Shift+E"), this,
                                    [this] { chooseAndExportReport(document_, worker_, this); });
  QAction* folder = menu->addAction("Export &everything to a folder…", this,
                                    [this] { chooseAndExportFolder(document_, worker_, this); });
  const auto enable = [=, this] {
    figure->setEnabled(document_.selectedAnalysis() != nullptr);
    for (QAction* action : {report, folder})
      action->setEnabled(!document_.project().analyses.empty());
  };
  connect(&document_, &Document::changed, this, enable);
  enable();
  menu->addSeparator();
  addDisclosureActions(*menu, document_, worker_, this);
  menu->addSeparator();
  menu->addAction("&Quit", QKeySequence("Ctrl+Q"), this, &QWidget::close);
}

void MainWindow::addEditMenu() {
  QMenu* menu = menuBar()->addMenu("&Edit");
  QAction* undo = document_.undoStack().createUndoAction(this, "&Undo");
  QAction* redo = document_.undoStack().createRedoAction(this, "&Redo");
  undo->setShortcut(QKeySequence::Undo);
  redo->setShortcuts({QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")});
  menu->addActions({undo, redo});
  menu->addSeparator();
  menu->addActions(itemActions_.menu()->actions());
}

void MainWindow::addDataMenu() {
  QMenu* data = menuBar()->addMenu("&Data");
  dataActions_.fillAddMenu(*data);
  data->addSeparator();
  dataActions_.fillDataSetMenu(*data);
  QMenu* analysis = menuBar()->addMenu("&Analysis");
  analysis->addAction(itemActions_.newAnalysisAction());
  analysis->addAction("&Cancel the run", QKeySequence("Ctrl+."), &worker_, &Worker::cancel);
}

void MainWindow::addViewMenu() {
  QMenu* menu = menuBar()->addMenu("&View");
  menu->addAction("&Start page", QKeySequence("Alt+Home"), this, [this] { document_.select({}); });
  menu->addAction("Go to the &navigator", Qt::Key_F6, this, [this] { navigator_->setFocus(); });
  QAction* present =
      menu->addAction("&Presentation", Qt::Key_F5, this, &MainWindow::togglePresentation);
  present->setEnabled(false);
  connect(&document_, &Document::changed, present, [this, present] {
    present->setEnabled(document_.selectedAnalysis() != nullptr ||
                        document_.selection().kind == Selection::Kind::Lesson);
  });
  QAction* dark = menu->addAction("&Dark theme", this, [](bool on) {
    QSettings().setValue("dark", on);
    applyTheme(on);
  });
  dark->setCheckable(true);
  dark->setChecked(theme().dark);
}

void MainWindow::addHelpMenu() {
  QMenu* menu = menuBar()->addMenu("&Help");
  menu->addAction("&Help on this page", Qt::Key_F1, this, &MainWindow::showHelp);
  menu->addAction("&Search the manual…", QKeySequence("Shift+F1"), this, [this] {
    showHelp();
    help_->startSearch();
  });
  menu->addAction("&About Kinscope", this, [this] {
    QMessageBox::about(
        this, "About Kinscope",
        "Kinscope " + qs(version()) +
            " measures what families pass on.\n\nIt is free software under the GNU "
            "General Public License, version 3 or later, and never uses the network.");
  });
}

void MainWindow::showSelection() {
  showTitle();
  const Project& project = document_.project();
  const Selection::Kind kind = document_.selection().kind;
  if (beforePresenting_ && (kind == Selection::Kind::Start || kind == Selection::Kind::Data)) {
    return togglePresentation();
  }
  navigator_->setVisible(!beforePresenting_ &&
                         (!project.data.empty() || !project.analyses.empty()));
  switch (beforePresenting_ ? Selection::Kind::Lesson : kind) {
    case Selection::Kind::Start:
      return pages_->setCurrentWidget(startPage_);
    case Selection::Kind::Lesson:
      lessonPage_->refresh();
      return pages_->setCurrentWidget(lessonPage_);
    case Selection::Kind::Data:
      dataPage_->refresh();
      return pages_->setCurrentWidget(dataPage_);
    case Selection::Kind::Analysis:
      analysisPage_->refresh();
      return pages_->setCurrentWidget(analysisPage_);
  }
}

void MainWindow::showHelp() {
  if (help_ == nullptr) help_ = new HelpWindow(this);
  const AnalysisEntry* entry = document_.selectedAnalysis();
  const bool lesson = document_.selection().kind == Selection::Kind::Lesson;
  help_->showPage(entry != nullptr                      ? manualPageOf(entry->kind)
                  : document_.selectedData() != nullptr ? "preparing-data.md"
                  : lesson                              ? "lessons.md"
                                                        : "window.md");
}

void MainWindow::togglePresentation() {
  const bool starting = !beforePresenting_;
  const Qt::WindowStates state = beforePresenting_.value_or(Qt::WindowFullScreen);
  beforePresenting_ = starting ? std::optional(windowState()) : std::nullopt;
  menuBar()->setVisible(!starting);
  lessonPage_->setPresenting(starting);
  setWindowState(state);
  showSelection();
  pages_->currentWidget()->setFocus();
}

void MainWindow::showTitle() {
  setWindowTitle(document_.displayName() + "[*] – Kinscope");
  setWindowModified(document_.isModified());
}

void MainWindow::restoreLayout() {
  const QSettings settings;
  if (!restoreGeometry(settings.value("window/geometry").toByteArray())) {
    resize(1280, 720);
    // On a screen of just that size, the title bar would push its foot out of sight. Wayland
    // ends a program that is maximised on a screen too small for it.
    const int height = screen()->availableSize().height();
    if (height >= 680 && height < 780) setWindowState(Qt::WindowMaximized);
  }
  if (!splitter_->restoreState(settings.value("window/navigator").toByteArray())) {
    splitter_->setSizes({210, 1070});
  }
  analysisPage_->restoreState(settings.value("window/options").toByteArray());
}

void MainWindow::closeEvent(QCloseEvent* event) {
  if (!files_.mayDiscard()) return event->ignore();
  if (beforePresenting_) togglePresentation();
  worker_.cancel();
  QSettings settings;
  settings.setValue("window/geometry", saveGeometry());
  settings.setValue("window/navigator", splitter_->saveState());
  settings.setValue("window/options", analysisPage_->saveState());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  const QList<QUrl> urls = event->mimeData()->urls();
  if (!urls.isEmpty() && urls.front().isLocalFile()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
  event->acceptProposedAction();
  // Later, so that a dialog does not hold up the program that the files came from.
  QMetaObject::invokeMethod(
      this,
      [this, urls = event->mimeData()->urls()] {
        for (const QUrl& url : urls) open(url.toLocalFile());
      },
      Qt::QueuedConnection);
}

}  // namespace kinscope::ui
