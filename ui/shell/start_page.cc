#include "ui/shell/start_page.h"

#include <QDir>
#include <QPainter>
#include <QPainterPath>
#include <QTabBar>
#include <algorithm>

#include "core/analyses/catalog.h"
#include "core/project/project_file.h"
#include "ui/common/flow_layout.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/common/theme.h"
#include "ui/common/widgets.h"
#include "ui/shell/project_files.h"

namespace kinscope::ui {
namespace {

std::vector<GalleryItem> galleryItems(const QString& folder) {
  std::vector<GalleryItem> items;
  for (const QFileInfo& file : QDir(qsPath(resourceFolder()) + "/" + folder)
                                   .entryInfoList({"*.kinscope"}, QDir::Files, QDir::Name)) {
    try {
      items.push_back({file.filePath(), loadProject(toPath(file.filePath()), resourceFolder())});
    } catch (const std::exception& error) {
      items.push_back({file.filePath(), {file.fileName().toStdString(), error.what()}});
    }
  }
  // Lessons go by their numbers: 9 before 10.
  std::ranges::stable_sort(items, {}, [](const GalleryItem& item) {
    return QFileInfo(item.file).fileName().section('-', 0, 0).toInt();
  });
  return items;
}

// The first that is more than description or a table.
Topic topicOf(const GalleryItem& item) {
  for (const AnalysisEntry& entry : item.project.analyses) {
    const Analysis* kind = catalog().findAnalysis(entry.kind);
    if (kind != nullptr && kind->description().topic != Topic::Data)
      return kind->description().topic;
  }
  return Topic::Data;
}

bool isSimulated(const GalleryItem& item) {
  return item.project.data.empty() || std::ranges::any_of(item.project.data, [](const auto& set) {
           return std::holds_alternative<SimulationSource>(set.source);
         });
}

// It asks for its picture when it is painted, so those that are out of view cost nothing.
class CardPicture : public QWidget {
 public:
  CardPicture(GalleryItem item, GalleryPictures& pictures)
      : item_(std::move(item)), pictures_(pictures) {
    setFixedSize(GalleryPictures::kSize);
    connect(&pictures, &GalleryPictures::drawn, this, qOverload<>(&QWidget::update));
  }

 protected:
  void paintEvent(QPaintEvent*) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    QPainterPath frame;
    frame.addRoundedRect(rect(), 4, 4);
    painter.fillPath(frame, theme().page);
    painter.setClipPath(frame);
    painter.drawImage(rect(), pictures_.pictureOf(item_, devicePixelRatioF()));
  }

 private:
  GalleryItem item_;
  GalleryPictures& pictures_;
};

QPushButton* makeCard(const GalleryItem& item, GalleryPictures& pictures) {
  auto* card = new QPushButton;
  card->setProperty("look", "gallery");
  card->setObjectName(QFileInfo(item.file).completeBaseName());
  card->setAccessibleName(qs(item.project.title));
  card->setAccessibleDescription(qs(item.project.description));
  card->setCursor(Qt::PointingHandCursor);
  auto* words = makeColumn(nullptr, 2, 4);
  const QString caption =
      qs(topicTitle(topicOf(item))) + (isSimulated(item) ? "  ·  Simulated" : "");
  words->addWidget(makeLabel(caption, TextLook::Section));
  words->addWidget(makeLabel(qs(item.project.title), TextLook::Heading));
  words->addWidget(makeLabel(qs(item.project.description), TextLook::Help), 1, Qt::AlignTop);
  auto* column = makeColumn(card, 3, 8);
  column->addWidget(new CardPicture(item, pictures));
  column->addLayout(words, 1);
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
  QWidget* examples = makeExamples();
  QWidget* lessons = makeGallery(galleryItems("lessons"));
  connect(tabs, &QTabBar::currentChanged, this, [=, this](int tab) {
    pictures_.pause();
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

QWidget* StartPage::makeExamples() {
  std::vector<GalleryItem> items = galleryItems("examples");
  // Real data come first, and then each topic in turn, with the plain regressions last.
  std::ranges::stable_sort(items, {}, [](const GalleryItem& item) {
    return std::tuple(isSimulated(item), topicOf(item) == Topic::Data, topicOf(item));
  });
  const auto simulated = std::ranges::find_if(items, isSimulated);
  auto* examples = new QWidget;
  auto* column = makeColumn(examples, 8);
  column->addWidget(makeLabel("On real data", TextLook::Heading));
  column->addWidget(makeGallery({items.begin(), simulated}));
  column->addSpacing(12);
  column->addWidget(makeLabel("On simulated data, where the truth is known", TextLook::Heading));
  column->addWidget(makeGallery({simulated, items.end()}));
  return examples;
}

QWidget* StartPage::makeGallery(const std::vector<GalleryItem>& items) {
  constexpr int kWidth = GalleryPictures::kSize.width() + 16;
  auto* gallery = new QWidget;
  auto* flow = new FlowLayout(gallery, 12, 12);
  QList<QWidget*> cards;
  int height = 0;
  for (const GalleryItem& item : items) {
    QPushButton* card = makeCard(item, pictures_);
    flow->addWidget(card);
    card->ensurePolished();
    height = std::max(height, card->layout()->totalHeightForWidth(kWidth));
    cards << card;
    connect(card, &QPushButton::clicked, this,
            [this, file = item.file] { emit projectChosen(file); });
  }
  for (QWidget* card : cards) card->setFixedSize(kWidth, height);
  return gallery;
}

void StartPage::hideEvent(QHideEvent* event) {
  QFrame::hideEvent(event);
  pictures_.pause();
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
