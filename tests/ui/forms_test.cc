#include <QAbstractItemView>
#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QScrollBar>
#include <QStyleOptionComboBox>

#include "core/analyses/catalog.h"
#include "core/project/new_analysis.h"
#include "core/project/project_file.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/common/widgets.h"
#include "ui/forms/options_pane.h"

namespace kinscope {

using namespace testing;

class FormsTest : public QObject {
  Q_OBJECT

  static Project psidWith(const std::vector<AnalysisEntry>& analyses) {
    return {.data = {{"psid", FileSource{sourceFile("resources/examples/psid1976.csv")}}},
            .analyses = analyses};
  }

  static AnalysisEntry schooling(const char* id, const char* regressor) {
    return {.id = id,
            .kind = "regression",
            .options = {{"data", "psid"}, {"outcome", "education"}, {"controls", regressor}}};
  }

  static QStringList itemsOf(const QListWidget& list) {
    QStringList texts;
    for (int row = 0; row < list.count(); ++row) texts << list.item(row)->text();
    return texts;
  }

  static QString promptOf(Driver& user, const QString& role) {
    return child<QLineEdit>(*child<QWidget>(user.window(), role))->placeholderText();
  }

  // The choices that do not fit in the closed box, or in its list.
  static QStringList cutChoices(QComboBox& box) {
    QStyleOptionComboBox look;
    look.initFrom(&box);
    const int closed =
        box.style()
            ->subControlRect(QStyle::CC_ComboBox, &look, QStyle::SC_ComboBoxEditField, &box)
            .width();
    box.showPopup();
    const int open = box.view()->viewport()->width();
    box.hidePopup();
    QStringList cut;
    for (int i = 0; i < box.count(); ++i) {
      const int width = box.fontMetrics().horizontalAdvance(box.itemText(i));
      if (width > open || (width > closed && box.objectName() != "vary")) cut << box.itemText(i);
    }
    return cut;
  }

 private slots:
  void everyFormStartsShort() {
    constexpr int kMostUnfolded = 9;
    QStringList tooLong;
    for (const auto& kind : catalog().analyses) {
      AnalysisEntry entry = newAnalysis(*kind, "psid");
      entry.id = entry.kind;
      const Inputs inputs(kind->options(), entry.options,
                          [](const std::string&) { return std::make_shared<const Table>(); });
      const auto unfolded = std::ranges::count_if(kind->options().all(), [&](const Option* option) {
        return option->about().section.empty() && option->applies(inputs);
      });
      if (unfolded > kMostUnfolded) tooLong << ui::qs(entry.kind) + QString::number(unfolded);
    }
    QCOMPARE(tooLong.join(' '), "");
  }

  void noFormCutsOffAChoiceOrALabel() {
    Driver user;
    QStringList cut;
    for (const auto& kind : catalog().analyses) {
      AnalysisEntry entry = newAnalysis(*kind, "psid");
      entry.id = entry.kind;
      user.window().document().replace(psidWith({entry}));
      user.window().worker().cancel();
      const auto* page = child<QWidget>(user.window(), "analysisPage");
      const auto* pane = child<ui::OptionsPane>(*page);
      for (QToolButton* fold : pane->findChildren<QToolButton*>()) fold->setChecked(true);
      user.settle();
      for (QComboBox* box : page->findChildren<QComboBox*>()) {
        if (box->isVisible()) cut << cutChoices(*box);
      }
      for (const QAbstractButton* button : pane->findChildren<QAbstractButton*>()) {
        if (button->isVisible() && button->sizeHint().width() > button->width() + 4)
          cut << button->text();
      }
      for (const QLineEdit* field : pane->findChildren<QLineEdit*>()) {
        const QString prompt = field->placeholderText();
        if (field->isVisible() && field->fontMetrics().horizontalAdvance(prompt) > field->width())
          cut << prompt;
      }
    }
    QCOMPARE(cut.join(" | "), "");
  }

  // Each role of each example is emptied in turn, until its kind's roles have all been tried.
  void noRoleThatIsNeededIsCalledOptional() {
    QStringList wrong, tried;
    for (const auto& file :
         std::filesystem::directory_iterator(ui::resourceFolder() / "examples")) {
      if (file.path().extension() != ".kinscope") continue;
      const Project whole = loadProject(file.path(), ui::resourceFolder());
      Runner runner;
      Progress progress;
      const auto tables = [&](const std::string& name) {
        return runner.load(whole, name, progress).table;
      };
      for (const AnalysisEntry& entry : whole.analyses) {
        const OptionSet& options = catalog().analysis(entry.kind).options();
        for (const auto& given : entry.options.entries()) {
          const auto* role = dynamic_cast<const VariablesOption*>(options.find(given.name));
          const QString name = ui::qs(entry.kind + " " + given.name);
          Project project = whole;
          Fields& emptied = project.findAnalysis(entry.id)->options;
          emptied.set(given.name, {});
          if (role == nullptr || role->isNeeded({options, emptied, tables}) || tried.contains(name))
            continue;
          tried << name;
          if (runner.run(project, entry.id, progress).status == Outcome::Status::Incomplete)
            wrong << name;
        }
      }
    }
    QVERIFY(tried.size() > 10);
    QCOMPARE(wrong.join(" | "), "");
  }

  void aRolesPromptFollowsTheOtherOptions() {
    Driver user;
    user.window().document().replace(psidWith({schooling("a", "age")}));
    user.settle();
    QCOMPARE(promptOf(user, "instruments"), "Optional");
    user.assign("endogenous", "feducation");
    QCOMPARE(promptOf(user, "instruments"), "Drop or type a variable");
    user.addAnalysis("twin-iv");
    QCOMPARE(promptOf(user, "same_sex"), "Drop or type a variable");
  }

  void aListOfNumbersPromptsWithItsOwnDefault() {
    for (const auto& kind : catalog().analyses) {
      for (const Option* option : kind->options().all()) {
        if (dynamic_cast<const NumbersOption*>(option) == nullptr) continue;
        const std::unique_ptr<QWidget> editor(ui::makeEditor(*option));
        const std::string fallback = option->fallback().display();
        QCOMPARE(child<QLineEdit>(*editor)->placeholderText(),
                 fallback.empty() ? "Optional numbers" : ui::qs(fallback));
      }
    }
  }

  void aTickListOffersWhatItTakesAndKeepsItsPlace() {
    Driver user;
    const Fields check{{"data", "psid"}, {"other_fits", "a"}};
    user.window().document().replace(
        psidWith({{.id = "fit", .kind = "surname-fit", .options = check},
                  schooling("a", "age"),
                  schooling("b", "feducation"),
                  {"one", "kinship-fit", "One"},
                  {"two", "kinship-fit", "Two"},
                  {.id = "circle", .kind = "surname-fit", .options = {{"other_fits", "fit"}}}}));
    for (QToolButton* fold : user.window().findChildren<QToolButton*>()) fold->setChecked(true);
    user.settle();
    auto* list = child<QListWidget>(*child<QWidget>(user.window(), "other_fits"));
    QCOMPARE(itemsOf(*list), QStringList({"One", "Two", "Education on age"}));
    const QRect second = list->visualItemRect(list->item(1));
    QTest::mouseClick(list->viewport(), Qt::LeftButton, {}, second.topLeft() + QPoint(9, 9));
    QTest::keyClick(list, Qt::Key_Up);
    QTest::keyClick(list, Qt::Key_Space);
    QCOMPARE(user.project().analyses.front().options["other_fits"].display(), "a, two, one");
  }

  void anAnalysisNamesItselfUntilItIsGivenATitle() {
    Driver user;
    user.window().document().replace(psidWith({schooling("regression", "feducation")}));
    const auto* navigator = child<QListWidget>(*child<QWidget>(user.window(), "navigator"));
    user.trigger("Duplicate");
    user.trigger("Duplicate");
    typeInto(child<QLineEdit>(user.window(), "where"), "city == \"yes\"");
    QCOMPARE(itemsOf(*navigator).mid(4),
             QStringList({"Education on feducation", "Education on feducation (2)",
                          "Education on feducation, city only"}));
    const auto rename = [&](const QString& name) {
      user.expectDialog([name](QDialog& dialog) {
        child<QLineEdit>(dialog)->setText(name);
        dialog.accept();
      });
      user.trigger("Rename");
      return navigator->currentItem()->text();
    };
    QCOMPARE(rename("Towns"), "Towns");
    QCOMPARE(rename(""), "Education on feducation, city only");

    user.addAnalysis("combination");
    auto* formula = child<QPlainTextEdit>(user.window());
    formula->setPlainText(R"(b("Education on feducation, city only", "feducation"))");
    QTest::keyClick(formula, Qt::Key_Return);
    QVERIFY(user.report() != nullptr);
    CHECK_CONTAINS(user.project().analyses.back().options["formulas"].display(), "regression_2_2");
    QVERIFY(!formula->toPlainText().contains("regression_2"));
  }

  void guessedRolesAreShownAndCanBeUndone() {
    const ScratchFolder folder;
    Driver user;
    user.window().open(ui::qsPath(folder.write("pay.csv", "kid_pay,parent_pay\n1,2\n2,2\n4,3\n")));
    user.addAnalysis("mobility-summary");
    const auto* notice = static_cast<ui::Notice*>(child<QFrame>(user.window(), "guesses"));
    const auto parent = [&] { return user.project().analyses.back().options["parent"].display(); };
    CHECK_CONTAINS(notice->message().toStdString(), "Parent’s status: parent_pay");
    user.trigger("Undo");
    QVERIFY(parent().empty() && notice->isHidden());
    user.trigger("Redo");
    QVERIFY(parent() == "parent_pay" && notice->isVisible());
    click(child<QWidget>(*notice, "clearGuesses"));
    user.settle();
    QVERIFY(parent().empty() && notice->isHidden());
  }

  void aNewAnalysisIsFoundByTyping() {
    Driver user;
    user.expectDialog([](QDialog& dialog) {
      QTest::keyClicks(child<QLineEdit>(dialog), "twin ");
      QTest::keyClick(child<QLineEdit>(dialog), Qt::Key_Down);
      QTest::keyClick(child<QLineEdit>(dialog), Qt::Key_Return);
    });
    user.trigger("New analysis");
    QCOMPARE(user.project().analyses.at(0).kind, "twin-rates");
  }

  void aSearchFindsNoWordAcrossTheMethodAndTheKind() {
    Driver user;
    QString first;
    user.expectDialog([&](QDialog& dialog) {
      QTest::keyClicks(child<QLineEdit>(dialog), "ruletwin");
      first = child<QListWidget>(dialog)->item(0)->text();
      dialog.reject();
    });
    user.trigger("New analysis");
    QCOMPARE(first.toLower(), "nothing found");
  }

  void showingTheBootstrapAgainClearsItsProblem() {
    ui::BootstrapForm form;
    form.display(Bootstrap());
    const auto* problem = form.findChild<QLabel*>(QString(), Qt::FindDirectChildrenOnly);
    OptionSet options;
    const IntegerOption draws(options, {"resample_draws"}, {});
    emit child<ui::OptionForm>(form)->edited(draws, -1, false);
    QVERIFY(!problem->isHidden());
    form.display(Bootstrap());
    QVERIFY(problem->isHidden());
  }

  void aPreviewThatRunsOutOfMemorySaysSo() {
    ui::Worker worker;
    ui::Previewer previewer(worker);
    QString problem;
    connect(&previewer, &ui::Previewer::failed, this, [&](const QString& text) { problem = text; });
    previewer.start([](Progress&) -> ui::Previewer::Show { throw std::bad_alloc(); });
    QTRY_VERIFY(problem.startsWith("There is not enough memory."));
  }

  void theVariableListUsesItsRoom() {
    Driver user;
    user.window().document().replace(psidWith({schooling("a", "age")}));
    user.settle();
    const auto* list = child<QListWidget>(user.window(), "variables");
    int shown = 0;
    for (int row = 0; row < list->count(); ++row) {
      shown += list->viewport()->rect().contains(list->visualItemRect(list->item(row))) ? 1 : 0;
    }
    QVERIFY2(shown >= 18, qPrintable(QString::number(shown)));
  }

  void aPresentedWarningIsWhole() {
    Driver user;
    AnalysisEntry weak = schooling("a", "age");
    weak.options.set("endogenous", "feducation");
    weak.options.set("instruments", "hours");
    user.window().document().replace(psidWith({weak}));
    const std::vector<std::string> warnings = user.report()->warnings;
    user.trigger("Presentation");
    user.settle();
    user.settle();
    const auto* label = child<QLabel>(user.window(), "stageWarning");
    CHECK_CONTAINS(label->text().toStdString(), warnings.at(0));
    QVERIFY(label->heightForWidth(label->width()) > 1.5 * label->fontMetrics().height());
    QVERIFY(label->heightForWidth(label->width()) <= label->parentWidget()->height());
  }
};

KINSCOPE_SUITE(FormsTest)

}  // namespace kinscope

#include "forms_test.moc"
#include "ui/data/previewer.h"
#include "ui/forms/bootstrap_form.h"
