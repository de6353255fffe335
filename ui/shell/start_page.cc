#include "ui/shell/start_page.h"

#include <QDir>
#include <QTabBar>

#include "core/analyses/catalog.h"
#include "core/base/error.h"
#include "core/project/project_file.h"
#include "ui/common/flow_layout.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/common/widgets.h"
#include "ui/shell/project_files.h"

namespace kinscope::ui {
namespace {

struct GalleryItem {
  QString file;
  Project project;
  Topic topic = Topic::Data;
};

std::vector<GalleryItem> galleryItems(const QString& folder) {
  std::vector<GalleryItem> items;
  for (const QFileInfo& file : QDir(qsPath(resourceFolder()) + "/" + folder)
                                   .entryInfoList({"*.kinscope"}, QDir::Files, QDir::Name)) {
    try {
      const Project project = loadProject(toPath(file.filePath()), resourceFolder());
      items.push_back({file.filePath(), project,
                       catalog().analysis(project.analyses.at(0).kind).description().topic});
    } catch (const std::exception& error) {
      items.push_back({file.filePath(), {file.fileName().toStdString(), error.what()}});
    }
  }
  return items;
}

QString captionOf(const GalleryItem& item) {
  const auto& data = item.project.data;
  const bool simulated =
      data.empty() || std::any_of(data.begin(), data.end(), [](const DataSet& set) {
        return std::holds_alternative<SimulationSource>(set.source);
      });
  return qs(topicTitle(item.topic)) + (simulated ? "  ·  Simulated" : "");
}

QPushButton* makeCard(const GalleryItem& item) {
  auto* card = new QPushButton;
  card->setProperty("look", "gallery");
  card->setObjectName(QFileInfo(item.file).completeBaseName());
  card->setAccessibleName(qs(item.project.title));
  card->setCursor(Qt::PointingHandCursor);
  card->setFixedSize(290, 112);
  auto* column = makeColumn(card, 3, 12);
  column->addWidget(makeLabel(captionOf(item), TextLook::Section));
  column->addWidget(makeLabel(qs(item.project.title), TextLook::Heading));
  column->addWidget(makeLabel(qs(item.project.description), TextLook::Help), 1, Qt::AlignTop);
  return card;
}

}  // namespace

StartPage::StartPage() : recent_(new QWidget) {
  setObjectName("startPage");
  setProperty("look", "page");
  auto* content = new QWidget;
  auto* column = makeColumn(content, 8);
  column->setContentsMargins(36, 26, 20, 28);
  QLabel* name = makeLabel("Kinscope", TextLook::Title);
  name->setObjectName("productName");
  column->addWidget(name);
  column->addWidget(makeLabel("Measure what families pass on. Your data never leave this computer.",
                              TextLook::Muted));

  QPushButton* data = makeButton("Open data…", ButtonLook::Primary);
  QPushButton* project = makeButton("Open a project…");
  data->setObjectName("openDataButton");
  connect(data, &QPushButton::clicked, this, &StartPage::dataWanted);
  connect(project, &QPushButton::clicked, this, &StartPage::projectWanted);
  auto* buttons = makeRow(nullptr, 8);
  buttons->addWidget(data);
  buttons->addWidget(project);
  buttons->addSpacing(6);
  buttons->addWidget(makeLabel("or drop a file on the window", TextLook::Muted), 1);
  column->addSpacing(6);
  column->addLayout(buttons);
  new FlowLayout(recent_, 2, 0);
  column->addWidget(recent_);
  auto* tabs = new QTabBar;
  tabs->setObjectName("galleries");
  tabs->setDrawBase(false);
  tabs->setExpanding(false);
  tabs->addTab("Examples");
  tabs->addTab("Lessons");
  QWidget* examples = makeGallery("examples");
  QWidget* lessons = makeGallery("lessons");
  connect(tabs, &QTabBar::currentChanged, this, [=](int tab) {
    (tab == 0 ? lessons : examples)->hide();
    (tab == 0 ? examples : lessons)->show();
  });
  column->addSpacing(8);
  column->addWidget(tabs, 0, Qt::AlignLeft);
  column->addSpacing(4);
  column->addWidget(examples);
  column->addWidget(lessons);
  lessons->hide();
  setTabOrder(project, tabs);
  column->addStretch();
  makeColumn(this, 0)->addWidget(makeScrollArea(content));
  setFocusProxy(data);
}

QWidget* StartPage::makeGallery(const QString& folder) {
  std::vector<GalleryItem> items = galleryItems(folder);

  // Lessons keep the order of their numbers. Examples go by topic, the plain regressions last.
  const auto rank = [&](const GalleryItem& item) {
    return folder == "lessons" ? 0 : item.topic == Topic::Data ? 9 : static_cast<int>(item.topic);
  };
  std::stable_sort(items.begin(), items.end(),
                   [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
  auto* gallery = new QWidget;
  auto* flow = new FlowLayout(gallery, 12, 12);
  for (const GalleryItem& item : items) {
    QPushButton* card = makeCard(item);
    flow->addWidget(card);
    connect(card, &QPushButton::clicked, this,
            [this, file = item.file] { emit projectChosen(file); });
  }
  return gallery;
}

void StartPage::showEvent(QShowEvent* event) {
  QFrame::showEvent(event);
  clearLayout(recent_->layout());
  const QStringList files = ProjectFiles::recent();
  recent_->setVisible(!files.isEmpty());
  QLabel* caption = makeLabel("Recent:", TextLook::Section);
  caption->setMinimumHeight(26);
  recent_->layout()->addWidget(caption);
  for (const QString& file : files) {
    QPushButton* button =
        makeButton(buttonText(QFileInfo(file).completeBaseName()), ButtonLook::Quiet);
    button->setToolTip(tipText(file));
    recent_->layout()->addWidget(button);
    connect(button, &QPushButton::clicked, this, [this, file] { emit projectChosen(file); });
  }
}

}  // namespace kinscope::ui
