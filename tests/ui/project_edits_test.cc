#include <QListWidget>
#include <QMessageBox>
#include <QXmlStreamReader>

#include "core/project/project_file.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"
#include "ui/common/qt_text.h"
#include "ui/data/preview_dialog.h"
#include "ui/figures/figure_export.h"
#include "ui/lessons/stage.h"
#include "ui/shell/item_list.h"

namespace kinscope {

using namespace testing;

class ProjectEditsTest : public QObject {
  Q_OBJECT

  ScratchFolder folder_;

  void openStudy(Driver& user, const std::vector<LessonStep>& lesson = {}) {
    const Fields options = {{"data", "p"}, {"outcome", "y"}, {"controls", "lx"}};
    const auto data = folder_.write("p.csv", "x,y\n1,2\n2,3\n4,7\n8,6\n9,9\n");
    saveProject(
        {.data = {{.name = "p", .source = FileSource{data}, .computed = {{"lx", "ln(x)"}}}},
         .analyses = {{.id = "regression", .kind = "regression", .options = options},
                      {.id = "table",
                       .kind = "model-table",
                       .options = {{"analyses", "regression"}}},
                      {.id = "curve", .kind = "mobility-curve", .options = {{"data", "p"}}}},
         .lesson = lesson},
        folder_.path("study.kinscope"));
    QVERIFY(user.window().open(ui::qsPath(folder_.path("study.kinscope"))));
    user.settle();
  }

  static void show(Driver& user, const ui::Selection& selection) {
    user.window().document().select(selection);
    user.settle();
  }

  static QString marked(Driver& user) {
    user.settle();
    const auto* list = child<QListWidget>(*child<QWidget>(user.window(), "navigator"));
    QStringList names;
    for (int row = 0; row < list->count(); ++row) {
      const QListWidgetItem* item = list->item(row);
      if (ui::ItemList::isBroken(*item)) names << ui::ItemList::keyOf(item).toString();
    }
    return names.join(' ');
  }

  static void expectNewName(Driver& user, const QString& name) {
    user.expectDialog([name](QDialog& dialog) {
      auto* field = child<QLineEdit>(dialog, "name");
      field->selectAll();
      QTest::keyClicks(field, name);
      const auto& preview = dynamic_cast<ui::PreviewDialog&>(dialog);
      QTRY_VERIFY_WITH_TIMEOUT(!preview.isPending(), 60'000);
      click(child<QPushButton>(dialog, "accept"));
    });
  }

  static QString visibleText(const QWidget& parent) {
    QString text;
    for (const QLabel* label : parent.findChildren<QLabel*>()) {
      if (label->isVisible()) text += label->text() + "\n";
    }
    return text;
  }

 private slots:
  void aRemovedRegressionIsNotReplacedByTheNext() {
    Driver user;
    openStudy(user);
    user.expectMessage(QMessageBox::Cancel);
    user.trigger("Remove");
    CHECK_CONTAINS(user.lastMessage(), "the analysis “Table of");
    QCOMPARE(user.project().analyses.size(), 3U);
    user.expectMessage(QMessageBox::Yes);
    user.trigger("Remove");
    user.addAnalysis("regression");
    QCOMPARE(user.project().analyses.back().id, "regression_2");
    QCOMPARE(marked(user), "table");
    user.trigger("Remove");  // nothing needs it, so nothing is asked
    for (int i = 0; i < 3; ++i) user.trigger("Undo");
    QCOMPARE(marked(user), "");
  }

  void aRenamedColumnKeepsItsAnalyses() {
    Driver user;
    openStudy(user);
    const double slope = user.report()->models.at(0).coefficients.at(0).estimate;
    show(user, ui::Selection::data("p"));
    expectNewName(user, "y");
    user.expectMessage(QMessageBox::Ok);
    expectNewName(user, "log_x");
    QTest::keyClick(child<QWidget>(user.window(), "step1"), Qt::Key_Return);
    show(user, ui::Selection::analysis("regression"));
    QCOMPARE(user.notice(), "");
    QCOMPARE(user.report()->models.at(0).coefficients.at(0).term.key(), "log_x");
    QCOMPARE(user.report()->models.at(0).coefficients.at(0).estimate, slope);
    user.trigger("Undo");
    QVERIFY(!user.window().isWindowModified());
  }

  void removingAStepSaysWhatNeedsItAndMarksThat() {
    Driver user;
    openStudy(user);
    show(user, ui::Selection::data("p"));
    user.expectMessage(QMessageBox::Yes);
    QTest::keyClick(child<QWidget>(user.window(), "step1"), Qt::Key_Delete);
    CHECK_CONTAINS(user.lastMessage(), "the analysis “Y on lx”");
    QVERIFY(user.lastMessage().find("along") == std::string::npos);
    QCOMPARE(marked(user), "regression table");
  }

  void aPresentationShowsOnlyItsOwnAnalysis() {
    Driver user;
    openStudy(user);
    const auto* stage = child<ui::Stage>(user.window());
    const QString value = ui::qs(user.report()->values.at(0).title);
    for (const std::string id : {"regression", "table", "curve"}) {
      show(user, ui::Selection::analysis(id));
      user.trigger("Presentation");
      user.settle();
      QCOMPARE(visibleText(*stage).contains(value + "\n"), id == "regression");
      QCOMPARE(child<QLabel>(*stage, "stageTable")->isVisible(), id == "table");
      QVERIFY(!child<QWidget>(*stage, "newSample")->isVisible());
      QTest::keyClick(&user.window(), Qt::Key_Escape);
    }
  }

  void aLessonShowsImagesFromItsOwnFolderOnly() {
    const ScratchFolder elsewhere;
    const auto secret = elsewhere.path("secret.png");
    QImage image(4, 4, QImage::Format_RGB32);
    image.fill(Qt::red);
    QVERIFY(image.save(ui::qsPath(secret)) && image.save(ui::qsPath(folder_.path("own.png"))));
    std::filesystem::create_symlink(secret, folder_.path("link.png"));
    std::string text = "![own](own.png)";
    for (const std::string& path :
         {secret.string(), "file://" + secret.string(), std::string("link.png"),
          secret.lexically_relative(folder_.path()).string()}) {
      text += " ![other](" + path + ")";
    }
    Driver user;
    openStudy(user, {{.text = text + " <img src='own.png'>", .analysis = "regression"}});
    const QString shown = visibleText(*child<QWidget>(user.window(), "lessonText"));
    QCOMPARE(shown.count("<img"), 1);
    QCOMPARE(shown.count("<img src=\"data:image/png"), 1);
    QCOMPARE(shown.count("image in the project"), 4);
  }

  void anSvgIsWellFormedWhateverTheNames() {
    const std::string name = "a\xEF\xBF\xBF\x01z";
    const Panel panel{.x = {.title = name}, .layers = {Points{name, {0.4}, {1}}}};
    const QByteArray svg = ui::figureSvg({.title = name, .caption = name, .panels = {panel}}, {});
    QXmlStreamReader xml(svg);
    while (!xml.atEnd()) xml.readNext();
    QVERIFY2(!xml.hasError(), qPrintable(xml.errorString()));
    QVERIFY(!svg.contains("\xEF\xBF\xBF") && svg.count("a\xEF\xBF\xBD z") >= 3);
  }
};

KINSCOPE_SUITE(ProjectEditsTest)

}  // namespace kinscope

#include "project_edits_test.moc"
