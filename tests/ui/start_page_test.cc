#include <QDir>
#include <QLabel>
#include <QSignalSpy>

#include "core/project/project_file.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/common/theme.h"
#include "ui/shell/gallery_pictures.h"

namespace kinscope {

using namespace testing;

class StartPageTest : public QObject {
  Q_OBJECT

  static QImage drawnPicture(const ui::GalleryItem& item) {
    ui::GalleryPictures pictures;
    QSignalSpy drawn(&pictures, &ui::GalleryPictures::drawn);
    const bool fresh = pictures.pictureOf(item, 1).isNull() && drawn.wait(120000);
    return fresh ? pictures.pictureOf(item, 1) : QImage();
  }

  static double inkShare(const QImage& picture) {
    const QImage grey = picture.convertToFormat(QImage::Format_Grayscale8);
    int inked = 0;
    for (int y = 0; y < grey.height(); ++y) {
      for (int x = 0; x < grey.width(); ++x) inked += qGray(grey.pixel(x, y)) < 200 ? 1 : 0;
    }
    return inked / static_cast<double>(grey.width() * grey.height());
  }

 private slots:
  void cleanup() { ui::applyTheme(false); }

  void realDataComeFirstAndNoCardCutsOffItsWords() {
    Driver user;
    QList<QPushButton*> cards =
        child<QWidget>(user.window(), "startPage")->findChildren<QPushButton*>();
    cards.removeIf(
        [](auto* card) { return card->property("look") != "gallery" || !card->isVisible(); });
    const auto placeOf = [&](const QWidget* card) {
      return card->mapTo(&user.window(), QPoint()).y();
    };
    std::ranges::stable_sort(cards, {}, placeOf);
    std::vector<bool> simulated;
    for (const QPushButton* card : cards) {
      const QList<QLabel*> labels = card->findChildren<QLabel*>();
      simulated.push_back(labels.front()->text().endsWith("Simulated"));
      for (const QLabel* label : labels)
        QVERIFY(label->heightForWidth(label->width()) <= label->height());
    }
    QVERIFY(!simulated.front() && simulated.back());
    QVERIFY(std::is_sorted(simulated.begin(), simulated.end()));
  }

  void aPictureIsKeptUntilItsExampleChanges() {
    const ScratchFolder folder;
    const auto file = ui::resourceFolder() / "examples" / "schooling-study.kinscope";
    ui::GalleryItem item{ui::qsPath(folder.write("mine.kinscope", "1")),
                         loadProject(file, ui::resourceFolder())};
    const QImage figure = drawnPicture(item);
    QCOMPARE(figure.size(), ui::GalleryPictures::kSize);
    QVERIFY(inkShare(figure) > 0.005 && inkShare(figure) < 0.5);
    QVERIFY(!ui::GalleryPictures().pictureOf(item, 1).isNull());

    ui::applyTheme(true);
    QVERIFY(inkShare(drawnPicture(item)) > 0.9);
    ui::applyTheme(false);

    folder.write("mine.kinscope", "22");
    std::swap(item.project.analyses.front(), *item.project.findAnalysis("table"));
    const QImage table = drawnPicture(item);
    QVERIFY(!table.isNull() && table != figure && inkShare(table) > 0.005);
  }
};

KINSCOPE_SUITE(StartPageTest)

}  // namespace kinscope

#include "start_page_test.moc"
