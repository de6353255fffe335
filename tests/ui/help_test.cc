#include <QDirIterator>
#include <QLineEdit>
#include <QPainter>
#include <QScrollBar>
#include <QSvgRenderer>
#include <QTextBrowser>

#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/common/theme.h"
#include "ui/help/formulas.h"
#include "ui/help/manual.h"
#include "ui/help/manual_text.h"
#include "ui/shell/item_list.h"

namespace kinscope {

using namespace testing;

class HelpTest : public QObject {
  Q_OBJECT

  static QString firstHit(const QString& query) {
    const std::vector<ui::ManualHit> hits = ui::ManualSearch().find(query);
    return hits.empty() ? "" : hits.front().page + ": " + hits.front().heading;
  }

  // How many pixels of the page have exactly the colour of the theme's text.
  static int inkOf(const QString& markdown, int scale) {
    QTextDocument document;
    ui::typesetMarkdown(document, markdown);
    document.setTextWidth(600);
    QImage image(QSize(600, 200) * scale, QImage::Format_RGB32);
    image.fill(ui::theme().page);
    QPainter painter(&image);
    painter.scale(scale, scale);
    document.drawContents(&painter);
    const auto* pixels = reinterpret_cast<const QRgb*>(image.constBits());
    return std::count(pixels, pixels + image.sizeInBytes() / 4, ui::theme().text.rgb());
  }

 private slots:
  void cleanup() { ui::applyTheme(false); }

  void everyFormulaHasItsPictureAndNoPictureIsLeftOver() {
    QSet<QString> used;
    QDirIterator pages(ui::qsPath(ui::manualFolder()), {"*.md"}, QDir::Files,
                       QDirIterator::Subdirectories);
    while (pages.hasNext()) {
      QFile page(pages.next());
      QVERIFY(page.open(QIODevice::ReadOnly));
      QString markdown = page.readAll();
      for (const ui::ManualFormula& formula : ui::takeFormulas(markdown)) {
        const QByteArray svg = ui::resourceBytes(formula.picture());
        QVERIFY2(!svg.isEmpty() && QSvgRenderer(svg).isValid(),
                 qPrintable("Run ./dev formulas for " + formula.tex + " in " + page.fileName()));
        used << formula.picture();
      }
      QVERIFY2(!markdown.contains("```math") && !markdown.contains("$$"),
               qPrintable(page.fileName()));
    }
    QCOMPARE(QDir(ui::qsPath(ui::resourceFolder() / "formulas")).entryList(QDir::Files).size(),
             used.size());
  }

  void moneyAndCodeAreNoFormulas() {
    QString text = "From $5 to $10, `$a$`, and\n```sh\n$b$\n```\nbut $x_i$ and\n```math\ny\n```\n";
    const std::vector<ui::ManualFormula> found = ui::takeFormulas(text);
    QCOMPARE(found.size(), 2);
    QVERIFY(found[0].tex == "x_i" && !found[0].displayed && found[1].displayed);
  }

  void aFormulaIsDrawnInTheThemesInkAtAnyScale() {
    QString page = ui::manualMarkdown(ui::manualPageOf("regression"));
    const std::vector<ui::ManualFormula> formulas = ui::takeFormulas(page);
    const QString formula =
        "```math\n" + std::ranges::find(formulas, true, &ui::ManualFormula::displayed)->tex + "```";
    for (const bool dark : {false, true}) {
      ui::applyTheme(dark);
      // Outlines gain solid pixels faster than area; an enlarged bitmap would not.
      QVERIFY(inkOf(formula, 2) > std::max(200, 5 * inkOf(formula, 1)));
    }
  }

  void theContentsHaveNoPageForDevelopers() {
    QStringList pages;
    for (const ui::ManualEntry& entry : ui::manualContents()) {
      QVERIFY2(QFileInfo::exists(ui::qsPath(ui::manualFolder()) + "/" + entry.page),
               qPrintable(entry.page));
      pages << entry.page;
    }
    QVERIFY(pages.front() == "window.md" && pages.contains("lessons.md"));
    for (const char* page : {"architecture.md", "audit.md", "installing.md", "performance.md"}) {
      QVERIFY(!pages.contains(page));
    }
  }

  void aSearchFindsTheLikeliestSection() {
    QCOMPARE(firstHit("survey designs"), "studies.md: Survey designs");
    QCOMPARE(firstHit("AUTOSAV"), "window.md: Safe work");
    QCOMPARE(firstHit("wu-hausman"), "methods/regression.md: Results");
    QCOMPARE(firstHit("ThreadSanitizer"), "");
    QCOMPARE(firstHit("(*["), "");
  }

  void aSearchOpensItsFirstHitAndMarksTheWords() {
    Driver user;
    user.trigger("Search the manual");
    auto* query = child<QLineEdit>(user.window(), "helpSearch");
    const auto* text = child<QTextBrowser>(user.window());
    QTest::keyClicks(query, "sargan");
    QTRY_VERIFY(text->toPlainText().startsWith("How does one variable depend"));
    const QTextCursor mark = text->extraSelections().at(0).cursor;
    QCOMPARE(mark.selectedText(), "Sargan");
    QVERIFY(text->viewport()->rect().contains(text->cursorRect(mark)));
    query->clear();
    QVERIFY(text->extraSelections().isEmpty());
    QCOMPARE(ui::ItemList::keyOf(child<QListWidget>(*query->window())->currentItem()),
             "methods/regression.md");
  }
};

KINSCOPE_SUITE(HelpTest)

}  // namespace kinscope

#include "help_test.moc"
