#include "ui/shell/gallery_pictures.h"

#include <QCoreApplication>
#include <QDateTime>
#include <QDir>
#include <QSaveFile>
#include <QStandardPaths>
#include <algorithm>

#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/figures/figure_view.h"
#include "ui/results/built_table_view.h"
#include "ui/results/table_view.h"

namespace kinscope::ui {
namespace {

constexpr const char* kMadeFrom = "Made from";
// In milliseconds, so that the window is up, and whoever leaves the page at once starts nothing.
constexpr int kPatience = 150;

QString cacheFileOf(const GalleryItem& item, double ratio) {
  return QString("%1/gallery/%2-%3-%4.png")
      .arg(QStandardPaths::writableLocation(QStandardPaths::CacheLocation),
           QFileInfo(item.file).completeBaseName(), theme().dark ? "dark" : "light")
      .arg(qRound(100 * ratio));
}

// Of all that the picture depends on.
QString stampOf(const GalleryItem& item) {
  QStringList files = {QCoreApplication::applicationFilePath(), item.file}, stamps;
  for (const DataSet& data : item.project.data) {
    if (const auto* file = std::get_if<FileSource>(&data.source)) files << qsPath(file->path);
  }
  for (const QString& file : files) {
    const QFileInfo info(file);
    stamps << QString("%1@%2").arg(info.size()).arg(info.lastModified().toMSecsSinceEpoch());
  }
  return stamps.join(' ');
}

LessonStep openingOf(const Project& project) {
  if (!project.lesson.empty()) return project.lesson.front();
  return {.analysis = project.analyses.empty() ? "" : project.analyses.front().id};
}

// Laid out larger than the card, so that its type has its usual proportions.
QImage photograph(QWidget& view, double enlargement = 1.7) {
  QFrame page;
  page.setProperty("look", "page");
  page.setAttribute(Qt::WA_DontShowOnScreen);
  page.setAttribute(Qt::WA_QuitOnClose, false);
  page.resize(GalleryPictures::kSize * enlargement);
  view.setParent(&page);
  view.setGeometry(page.rect().adjusted(6, 6, -6, 0));
  page.show();
  QImage image = page.grab().toImage();
  view.setParent(nullptr);
  return image;
}

QImage exhibitOf(const Project& project, const Report& report) {
  const LessonStep opening = openingOf(project);
  const auto figure = std::ranges::find_if(report.figures, [&](const Figure& one) {
    return opening.figure.empty() || one.name == opening.figure;
  });
  if (figure != report.figures.end()) {
    FigureStyle style = project.findAnalysis(opening.analysis)->styleOf(figure->name);
    style.legend = LegendPlace::Hidden;
    style.title.clear();
    FigureView view;
    view.display(*figure, style);
    return photograph(view, figure->panels.size() > 1 ? 2.5 : 1.7);
  }
  const auto table = std::ranges::find(report.tables, false, &ReportTable::microdata);
  if (table == report.tables.end()) return {};
  if (table->layout) {
    BuiltTableView built;
    built.display(*table);
    return photograph(built);
  }
  TableView view;
  view.display(*table, table->rows.size());
  view.setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  view.setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  return photograph(view);
}

// A cache that cannot be written only costs the time of another run.
void keepOnDisk(const QImage& picture, const QString& name) {
  QSaveFile file(name);
  if (QDir().mkpath(QFileInfo(name).path()) && file.open(QIODevice::WriteOnly) &&
      picture.save(&file, "PNG")) {
    file.commit();
  }
}

}  // namespace

GalleryPictures::GalleryPictures() {
  idle_.setSingleShot(true);
  connect(&idle_, &QTimer::timeout, this, &GalleryPictures::runNext);
}

QImage GalleryPictures::pictureOf(const GalleryItem& item, double ratio) {
  const QString name = cacheFileOf(item, ratio);
  if (const auto known = pictures_.find(name); known != pictures_.end()) return known->second;
  if (std::ranges::any_of(waiting_, [&](auto& one) { return one.item.file == item.file; }))
    return {};
  if (const QImage kept(name); kept.text(kMadeFrom) == stampOf(item)) return pictures_[name] = kept;
  waiting_.push_back({item, ratio});
  if (waiting_.size() == 1) idle_.start(kPatience);
  return {};
}

void GalleryPictures::pause() {
  waiting_.clear();
  if (worker_) worker_->forget();
  idle_.start(kPatience);
}

void GalleryPictures::runNext() {
  if (waiting_.empty()) {
    // With the worker go the tables that it remembers.
    return worker_ && worker_->busy() ? idle_.start(kPatience) : worker_.reset();
  }
  if (!worker_) {
    worker_ = std::make_unique<Worker>();
    connect(worker_.get(), &Worker::finished, this,
            [this](const std::string&, const Outcome& outcome) { receive(outcome); });
  }
  const Project& project = waiting_.front().item.project;
  worker_->forget();
  worker_->requestAnalysis(project, openingOf(project).analysis);
}

void GalleryPictures::receive(const Outcome& outcome) {
  const auto [item, ratio] = waiting_.front();
  waiting_.pop_front();
  const QString name = cacheFileOf(item, ratio);
  QImage& picture = pictures_[name];
  if (outcome.report) picture = exhibitOf(item.project, *outcome.report);
  if (!picture.isNull()) {
    picture = picture.scaled(kSize * ratio, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
    picture.setText(kMadeFrom, stampOf(item));
    keepOnDisk(picture, name);
  }
  idle_.start(0);
  emit drawn();
}

}  // namespace kinscope::ui
