#include <QAbstractItemView>
#include <QApplication>
#include <QClipboard>
#include <QDropEvent>
#include <QHeaderView>
#include <QMessageBox>
#include <QMimeData>
#include <QTabBar>
#include <QTableWidget>

#include "core/io/read_table.h"
#include "core/io/xlsx_writer.h"
#include "core/io/zip_writer.h"
#include "core/project/project_file.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"
#include "tests/ui/support/driver.h"
#include "ui/common/qt_text.h"
#include "ui/data/column_picker.h"
#include "ui/data/formula_editor.h"
#include "ui/data/preview_dialog.h"

namespace kinscope {

using testing::child;
using testing::click;
using testing::typeInto;

class DataPageTest : public QObject {
  Q_OBJECT

  std::unique_ptr<testing::ScratchFolder> folder_;
  std::unique_ptr<testing::Driver> user_;

  QWidget& page() { return *child<QWidget>(user_->window(), "dataPage"); }

  void open(const char* name, std::string_view contents) {
    user_->expectFileDialog(folder_->write(name, contents));
    user_->trigger("Open data");
    user_->settle();
  }

  void openPeople() {
    open("people.csv",
         "id,father_id,mother_id,sex,net pay,town\n1,0,0,M,10,a\n2,1,9,M,20,a\n3,1,9,F,30,b\n"
         "4,1,9,M,40,c\n5,2,8,M,,b\n");
  }

  static std::string cellsIn(const QWidget& parent, const char* column = nullptr) {
    const TablePtr table = child<ui::DataGrid>(parent, "grid")->cells().table();
    if (!table) return "(no table)";
    return column != nullptr ? testing::cellsOf(table->column(column)) : testing::cellsOf(*table);
  }

  std::string shown(const char* column = nullptr) {
    user_->settle();
    return cellsIn(page(), column);
  }

  std::string pageNotice() {
    user_->settle();
    return static_cast<ui::Notice*>(child<QFrame>(page(), "dataNotice"))->message().toStdString();
  }

  std::string reportOf(const char* card) {
    user_->settle();
    return child<QLabel>(*child<QWidget>(page(), card), "report")->text().toStdString();
  }

  // What a dialog says once its preview has caught up.
  static std::string verdict(QDialog& dialog) {
    const auto& preview = dynamic_cast<ui::PreviewDialog&>(dialog);
    if (!QTest::qWaitFor([&] { return !preview.isPending(); }, 60'000)) return "(pending)";
    return static_cast<ui::Notice*>(child<QFrame>(dialog, "verdict"))->message().toStdString();
  }

  // Runs `edit` in the next dialog, and then presses its main button, or else cancels.
  void inDialog(const std::function<void(QDialog&)>& edit, bool accept = true) {
    user_->expectDialog([=](QDialog& dialog) {
      verdict(dialog);
      edit(dialog);
      verdict(dialog);
      if (accept && !QTest::currentTestFailed()) click(child<QPushButton>(dialog, "accept"));
      if (dialog.isVisible()) dialog.reject();
    });
  }

  static void pick(QDialog& dialog, const char* name, const QString& text) {
    auto* box = child<QComboBox>(dialog, name);
    box->showPopup();
    box->view()->setCurrentIndex(box->model()->index(box->findText(text), 0));
    QTest::keyClick(box->view(), Qt::Key_Return);
  }

  static void addChip(QDialog& dialog, const char* field, const QString& name) {
    typeInto(child<QLineEdit>(*child<QWidget>(dialog, field)), name);
  }

  static void write(QDialog& dialog, const char* field, const QString& text) {
    auto* widget = child<QWidget>(dialog, field);
    QTest::keyClick(widget, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(widget, text);
  }

  void compute(const QString& name, const QString& formula) {
    inDialog([=](QDialog& dialog) {
      write(dialog, "name", name);
      write(dialog, "formula", formula);
    });
    click(child<QPushButton>(page(), "Compute"));
  }

  void filter(const QString& formula) {
    inDialog([=](QDialog& dialog) { write(dialog, "formula", formula); });
    user_->trigger("Filter the rows");
  }

 private slots:
  void init() {
    folder_ = std::make_unique<testing::ScratchFolder>();
    user_ = std::make_unique<testing::Driver>();
  }
  void cleanup() { user_.reset(); }

  void thePreviewOffersOtherReadingsAtOneClick() {
    inDialog([](QDialog& dialog) {
      const auto choose = [&](const QString& label) {
        for (QPushButton* button : dialog.findChildren<QPushButton*>("otherReading")) {
          if (button->text() != label) continue;
          click(button);
          break;
        }
        verdict(dialog);
      };
      QVERIFY(child<QComboBox>(dialog, "encoding")->findText("CP850  ·  Muñoz") > 0);
      pick(dialog, "encoding", "CP850  ·  Muñoz");
      verdict(dialog);
      choose("Leave out the last row");
      choose("Read “None” as 0");
      QCOMPARE(child<QComboBox>(dialog, "footerRows")->currentText(), "Leave out 1");
      write(dialog, "commonCodes", "999,9");
    });
    QVERIFY(user_->window().open(ui::qsPath(folder_->write(
        "dos.csv", "name;kids;pay\nMu\xA4oz;None;0,5\nLi;2;999,9\nBo;1;2,5\nTotal;3;3\n"))));
    const std::string cells = "name: 'Muñoz' 'Li' 'Bo' | kids: 0 2 1 | pay: 0.5 . 2.5";
    QCOMPARE(shown(), cells);
    QCOMPARE(pageNotice(), "");
    Progress progress;
    const Project saved = parseProject(projectText(user_->project(), {}), {});
    CHECK_CELLS(*Runner().load(saved, "dos", progress).table, cells);
  }

  void aFixedWidthFileIsRuledInThePreview() {
    inDialog([](QDialog& dialog) {
      pick(dialog, "layoutSource", "Fixed width, ruled here");
      verdict(dialog);
      auto* fields = child<QTableWidget>(dialog, "fields");
      // After the fourth character, then after the sixth, and there again.
      for (const int x : {60, 86, 86}) {
        QTest::mouseClick(child<QWidget>(dialog, "ruler"), Qt::LeftButton, {}, {x, 50});
      }
      QCOMPARE(fields->item(1, 1)->text(), "5");
      fields->item(1, 0)->setText("pay");
      fields->item(1, 3)->setText("2");
      QCoreApplication::processEvents();
    });
    QVERIFY(user_->window().open(ui::qsPath(folder_->write(
        "ruled.dat", "1990000150\n1991000250\n1992000350\n1993000450\n1994000550\n"))));
    QCOMPARE(shown(), "v1: 1990 1991 1992 1993 1994 | pay: 1.5 2.5 3.5 4.5 5.5");
    QCOMPARE(pageNotice(), "");
  }

  void thePreviewFollowsTheFileChosenInAnArchive() {
    inDialog([](QDialog& dialog) {
      pick(dialog, "member", "b.dat");
      verdict(dialog);
      QCOMPARE(child<QComboBox>(dialog, "layoutSource")->currentText(), "Auto: b.dct");
      QVERIFY(dialog.findChild<QComboBox*>("separator") == nullptr);
    });
    QVERIFY(user_->window().open(ui::qsPath(
        folder_->write("two.zip", zipBytes({{"a.csv", "a,b\n1,2\n"},
                                            {"b.dat", "123\n"},
                                            {"b.dct", "infix dictionary {\n x 1 y 2-3\n}"}})))));
    QCOMPARE(shown(), "x: 1 | y: 23");
  }

  void aDoubtfulFileOpensThePreviewAndTheChoicesAreKept() {
    inDialog([](QDialog& dialog) {
      CHECK_CONTAINS(verdict(dialog), "The decimal mark is ambiguous");
      QCOMPARE(child<QComboBox>(dialog, "separator")->currentText(), "Auto: Semicolon");
      QCOMPARE(child<QComboBox>(dialog, "headerRow")->currentText(), "Auto: Row 2");
      QCOMPARE(child<QComboBox>(dialog, "encoding")->currentText(), "Auto: Windows-1252");
      pick(dialog, "decimalMark", "Point (1.5)");
      pick(dialog, "dateOrder", "Month first");
      CHECK_CONTAINS(verdict(dialog), "-9 in “age”");
      QCOMPARE(child<QPushButton>(dialog, "otherReading")->text(), "Declare the codes");
      click(child<QPushButton>(dialog, "otherReading"));
      auto* columns = child<QListWidget>(dialog, "columns");
      columns->setCurrentRow(4);
      pick(dialog, "type", "Text");
      columns->setCurrentRow(5, QItemSelectionModel::ClearAndSelect);
      QTest::keyClick(columns, Qt::Key_Space);
      write(dialog, "commonCodes", "refused");
    });
    QVERIFY(user_->window().open(ui::qsPath(
        folder_->write("survey.csv",
                       "Wave 1\nname;pay;age;born;zip;junk\nMu\xF1oz;1,234;-9;01/02/2001;100;x\n"
                       "refused;2,500;30;03/04/2002;200;x\n"))));
    const std::string cells =
        "name: 'Muñoz' . | pay: 1234 2500 | age: . 30 | born: 2001-01-02 2002-03-04 | zip: '100' "
        "'200'";
    QCOMPARE(shown(), cells);
    QCOMPARE(pageNotice(), "");

    Progress progress;
    const Project saved = parseProject(projectText(user_->project(), {}), {});
    CHECK_CELLS(*Runner().load(saved, "survey", progress).table, cells);
    inDialog([](QDialog&) {});
    user_->trigger("Import options");
    QCOMPARE(user_->window().document().undoStack().count(), 1);
  }

  void aSettingGoesToAllSelectedColumnsAndCanBeUndone() {
    open("a.csv", "a,b,c\n1,7,7\n7,2,3\n");
    inDialog([](QDialog& dialog) {
      auto* columns = child<QListWidget>(dialog, "columns");
      columns->setCurrentRow(0);
      QTest::keyClick(columns, Qt::Key_Down, Qt::ShiftModifier);
      write(dialog, "codes", "7 8");
    });
    click(child<QPushButton>(page(), "importOptions"));
    QCOMPARE(shown(), "a: 1 . | b: . 2 | c: 7 3");
    inDialog([](QDialog& dialog) {
      click(child<QPushButton>(dialog, "loadNone"));
      QCOMPARE(verdict(dialog), "Tick the columns to load.");
      pick(dialog, "headerRow", "No header");  // other names, so the choices for the old ones lapse
    });
    user_->trigger("Import options");
    QCOMPARE(shown("v3"), ". 7 3");
    user_->trigger("Undo");
    user_->trigger("Undo");
    QCOMPARE(shown(), "a: 1 7 | b: 7 2 | c: 7 3");
  }

  void importOptionsCanChangeUnderADesignThatNeedsAStep() {
    open("a.csv", "a,b\n1,7\n3,2\n");
    compute("w", "2 * a");
    user_->window().document().change(
        "Weigh", [](Project& project) { project.data.at(0).design.weights = "w"; });
    user_->settle();
    inDialog([](QDialog& dialog) { write(dialog, "commonCodes", "7"); });
    user_->trigger("Import options");
    QCOMPARE(shown(), "a: 1 3 | b: . 2 | w: 2 6");
  }

  void choosesASheet() {
    Progress progress;
    open("book.xlsx", xlsxBytes({{"First", testing::tableIn("a,b\n1,2\n")},
                                 {"Second", testing::tableIn("c,d\n3,4\n")}},
                                progress));
    inDialog([](QDialog& dialog) { pick(dialog, "sheet", "Second"); });
    user_->trigger("Import options");
    QCOMPARE(shown(), "c: 3 | d: 4");
  }

  void aBadFileLeavesTheProjectAlone() {
    openPeople();
    const Project before = user_->project();
    // The fault lies beyond the rows of the quick preview.
    const std::string rows = QByteArray("1,2\n").repeated(600'000).toStdString();
    inDialog([](QDialog& dialog) {
      CHECK_CONTAINS(verdict(dialog), "Line 600,002 has 3 cells");
      QVERIFY(child<QWidget>(dialog, "fileText")->isVisible());
    });
    QVERIFY(
        !user_->window().open(ui::qsPath(folder_->write("bad.csv", "a,b\n" + rows + "1,2,3\n"))));
    user_->expectMessage(QMessageBox::Ok);
    QVERIFY(!user_->window().open(ui::qsPath(folder_->write("a.RData", "RDX3\nX\n"))));
    CHECK_CONTAINS(user_->lastMessage(), "cut short");
    QVERIFY(user_->project() == before);
  }

  void thePreviewFollowsAFileThatIsMended() {
    inDialog([this](QDialog& dialog) {
      CHECK_CONTAINS(verdict(dialog), "Line 3");
      folder_->write("a.csv", "a,b\n1,2\n3,4\n");
      QTRY_COMPARE_WITH_TIMEOUT(verdict(dialog), "", 60'000);
      CHECK_CELLS(*child<ui::DataGrid>(dialog, "fileText")->cells().table(),
                  "Text: 'a,b' '1,2' '3,4'");
    });
    QVERIFY(user_->window().open(ui::qsPath(folder_->write("a.csv", "a,b\n1,2\n3,4,5\n"))));
    QCOMPARE(shown(), "a: 1 3 | b: 2 4");
  }

  void completesNamesAndPointsAtAnError() {
    openPeople();
    inDialog([](QDialog& dialog) {
      auto* editor = child<ui::FormulaEditor>(dialog);
      QAbstractItemView* offers = editor->completer().popup();
      write(dialog, "name", "root");
      for (const char* start : {"sq", "ne"}) {
        QTest::keyClicks(editor, start);
        QVERIFY(offers->isVisible());
        QTest::keyClick(offers, Qt::Key_Return);
      }
      QTest::keyClicks(editor, ") + ");
      QCOMPARE(editor->formula(), "sqrt(`net pay`) + ");
      editor->insertPlainText("strlen(\"ñ😀\") * twon");
      CHECK_CONTAINS(verdict(dialog), "Did you mean “town”?");
      QCOMPARE(editor->extraSelections().value(0).cursor.selectedText(), "twon");
      QVERIFY(!child<QPushButton>(dialog, "accept")->isEnabled());
      write(dialog, "formula", "`net pay` / 10");
      QCOMPARE(verdict(dialog), "Missing in 1 of 5 rows.");
      QVERIFY(editor->extraSelections().isEmpty());
      QVERIFY(cellsIn(dialog).starts_with("root: 1 2 3 4 . | net pay:"));
      editor->selectAll();
      click(child<QPushButton>(dialog, "functions"));
      QTest::keyClick(offers, Qt::Key_Return);
      QCOMPARE(editor->formula(), "ln(`net pay` / 10)");
      QTest::keyClick(editor, Qt::Key_Z, Qt::ControlModifier);
    });
    user_->trigger("Compute a column");
    QCOMPARE(shown("root"), "1 2 3 4 .");
  }

  void aNewColumnScrollsIntoView() {
    QVERIFY(
        user_->window().open(ui::qsPath(testing::sourceFile("resources/examples/psid1976.csv"))));
    user_->settle();
    compute("older", "age + 1");
    user_->settle();
    const auto* grid = child<ui::DataGrid>(page());
    QCOMPARE(grid->columnAt(grid->viewport()->width() - 20), grid->model()->columnCount() - 1);
  }

  void enterWaitsForTheVerdict() {
    openPeople();
    user_->expectDialog([](QDialog& dialog) {
      auto* editor = child<ui::FormulaEditor>(dialog);
      typeInto(editor, "id > ");
      verdict(dialog);
      QVERIFY(dialog.isVisible());
      typeInto(editor, "id > 3");
    });
    user_->trigger("Filter the rows");
    QCOMPARE(shown("id"), "4 5");
  }

  void stepsAreEditedMovedRemovedAndUndone() {
    openPeople();
    compute("n", "_N + 0");
    filter("`net pay` > 15");
    QCOMPARE(shown("n"), "5 5 5");
    QCOMPARE(reportOf("step2"), "Keeps 3 of 5 rows.");
    QTest::keyClick(child<QWidget>(page(), "step2"), Qt::Key_Up, Qt::ControlModifier);
    QCOMPARE(shown("n"), "3 3 3");
    inDialog([](QDialog& dialog) { write(dialog, "formula", "sex == \"F\""); });
    QTest::keyClick(child<QWidget>(page(), "step1"), Qt::Key_Return);
    QCOMPARE(shown("n"), "1");

    compute("m", "n + 1");
    user_->expectMessage(QMessageBox::Yes);
    click(child<QToolButton>(*child<QWidget>(page(), "step2"), "close"));
    CHECK_CONTAINS(user_->lastMessage(), "a later step");
    CHECK_CONTAINS(reportOf("step2"), "There is no column “n”");
    CHECK_CONTAINS(pageNotice(), "Step 2 has failed");
    QCOMPARE(shown("id"), "3");
    user_->trigger("Undo");
    QCOMPARE(shown("m"), "2");
    for (int i = 0; i < 5; ++i) user_->trigger("Undo");
    QVERIFY(user_->project().data.at(0).allSteps().empty());
  }

  void mergesAndAppendsWithAReport() {
    openPeople();
    user_->expectFileDialog(folder_->write("towns.csv", "town,size\na,100\nb,200\nz,300\n"));
    inDialog([](QDialog& dialog) {
      CHECK_CONTAINS(verdict(dialog), "4 of 5 rows matched; 1 did not, kept");
      pick(dialog, "match", "One to one");
      CHECK_CONTAINS(verdict(dialog), "The key is not unique here");
      pick(dialog, "match", "Many rows here to one there");
      pick(dialog, "keep", "Only the rows that match");
    });
    user_->trigger("Merge");
    QCOMPARE(shown("size"), "100 100 200 200");
    CHECK_CONTAINS(reportOf("step1"), "1 did not, dropped; 1 row is only there");
    inDialog([](QDialog& dialog) { write(dialog, "marker", "added"); });
    user_->trigger("Append");
    QCOMPARE(shown("added"), "0 0 0 0 1 1 1");
    CHECK_CONTAINS(reportOf("step2"), "Appended 3 rows of “towns” to 4");
  }

  void looksUpFathersAndUncles() {
    openPeople();
    inDialog([](QDialog& dialog) { addChip(dialog, "columns", "net pay"); });
    user_->trigger("Look up");
    QCOMPARE(shown("father_net pay"), ". 10 10 10 20");
    inDialog([](QDialog& dialog) {
      pick(dialog, "take", "The relative's first sibling");
      write(dialog, "among", "sex == \"M\"");
      addChip(dialog, "columns", "net pay");
      write(dialog, "prefix", "uncle_");
    });
    user_->trigger("Look up");
    QCOMPARE(shown("uncle_net pay"), ". . . . 40");
    CHECK_CONTAINS(reportOf("step2"), "A sibling has a value in 1 row.");
  }

  void pastesCellsIntoAFileAndCopiesThemBack() {
    QApplication::clipboard()->setText("hello");
    user_->expectMessage(QMessageBox::Ok);
    user_->trigger("Paste from");
    CHECK_CONTAINS(user_->lastMessage(), "holds no table");
    QApplication::clipboard()->setText("name\tpay\r\n=Öckert\t0,5\r\nLi\t12,25\r\n");
    user_->expectFileDialog(folder_->path("cells.tsv"));
    QTest::keyClick(&user_->window(), Qt::Key_V, Qt::ControlModifier);
    QCOMPARE(shown(), "name: '=Öckert' 'Li' | pay: 0.5 12.25");
    QVERIFY(projectText(user_->project(), {}).find("ckert") == std::string::npos);
    auto* grid = child<ui::DataGrid>(page());
    QCOMPARE(grid->model()->index(0, 1).data().toString(), "0.50");
    QTest::keyClick(grid, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClick(grid, Qt::Key_C, Qt::ControlModifier);
    QCOMPARE(QApplication::clipboard()->text(), "name\tpay\n'=Öckert\t0.5\nLi\t12.25\n");
  }

  void opensADroppedFile() {
    QMimeData files;
    files.setUrls({QUrl::fromLocalFile(
        ui::qsPath(folder_->write("a.csv.gz", testing::gzipped("x,y\n1,2\n"))))});
    QDragEnterEvent enter({600, 300}, Qt::CopyAction, &files, Qt::LeftButton, {});
    QDropEvent drop({600, 300}, Qt::CopyAction, &files, Qt::LeftButton, {});
    QApplication::sendEvent(&user_->window(), &enter);
    QApplication::sendEvent(&user_->window(), &drop);
    QTRY_COMPARE_WITH_TIMEOUT(user_->project().dataNames(), std::vector<std::string>{"a"}, 60'000);
    QCOMPARE(shown(), "x: 1 | y: 2");
  }

  void followsAChangedFileAndLocatesMovedOnes() {
    open("b.csv", "z,w\n5,6\n");
    open("a.csv", "x,y\n1,2\n");
    folder_->write("a.csv", "x,y\n1,2\n3,4\n");
    QTRY_COMPARE_WITH_TIMEOUT(shown("x"), "1 3", 60'000);
    CHECK_CONTAINS(child<QLabel>(page(), "sourceNotes")->text().toStdString(), "has changed");

    std::filesystem::create_directory(folder_->path("new"));
    for (const char* name : {"a.csv", "b.csv"}) {
      std::filesystem::rename(folder_->path(name), folder_->path("new") / name);
    }
    QTRY_COMPARE_WITH_TIMEOUT(shown(), "(no table)", 60'000);
    user_->addAnalysis("describe");
    click(child<QPushButton>(user_->window(), "showData"));
    QVERIFY(page().isVisible());
    CHECK_CONTAINS(pageNotice(), "Has it been moved");
    user_->expectFileDialog(folder_->path("new/a.csv"));
    click(child<QPushButton>(page(), "locate"));
    QCOMPARE(shown("x"), "1 3");
    QCOMPARE(std::get<FileSource>(user_->project().data[0].source).path,
             folder_->path("new/b.csv"));
    user_->trigger("Undo");
    QCOMPARE(shown(), "(no table)");
  }

  void exportsThePreparedDataButNotOverItsSource() {
    openPeople();
    filter("id < 3");
    for (const char* name : {"out.csv", "out.dta", "out.xlsx"}) {
      user_->expectFileDialog(folder_->path(name));
      user_->trigger("Export the prepared");
      CHECK_CELLS(testing::tableIn(testing::contentsOf(folder_->path(name))).column("id"), "1 2");
      CHECK_CONTAINS(child<QLabel>(page(), "status")->text().toStdString(), "Exported 2 rows");
    }
    user_->expectFileDialog(folder_->path("people.csv"));
    user_->expectMessage(QMessageBox::Yes);
    user_->expectMessage(QMessageBox::Ok);
    user_->trigger("Export the prepared");
    CHECK_CONTAINS(user_->lastMessage(), "would be lost");
  }

  void theTablesOfOneSimulationShareItsSettings() {
    user_->trigger("Incomes of fathers");
    const std::size_t tables = user_->project().data.size();
    user_->trigger("Incomes of fathers");
    user_->settle();
    typeInto(child<QLineEdit>(*child<QWidget>(page(), "n")), "123");
    user_->settle();
    QCOMPARE(child<ui::DataGrid>(page())->model()->rowCount(), 123);
    QVERIFY(tables > 1);
    for (std::size_t i = 0; i < 2 * tables; ++i) {
      const auto& source = std::get<SimulationSource>(user_->project().data.at(i).source);
      QCOMPARE(source.options["n"].number() != nullptr, i >= tables);
    }
    QTest::keyClick(child<QWidget>(page(), "together"), Qt::Key_Space);
    typeInto(child<QLineEdit>(*child<QWidget>(page(), "n")), "456");
    const auto rowsOf = [&](std::size_t i) {
      return std::get<SimulationSource>(user_->project().data.at(i).source).options["n"].display();
    };
    QCOMPARE(rowsOf(tables) + " " + rowsOf(tables + 1), "456 123");
  }

  void aTableIsReshapedAndCollapsed() {
    open("panel.csv", "id,born,inc1,inc2\n1,50,2,4\n2,60,5,\n");
    inDialog([](QDialog& dialog) { CHECK_CONTAINS(verdict(dialog), "Turned 2 rows into 4"); });
    user_->trigger("Reshape to long");
    inDialog([](QDialog& dialog) { addChip(dialog, "columns", "inc"); });
    user_->trigger("Reshape to wide");
    QCOMPARE(shown(), "id: 1 2 | born: 50 60 | inc_1: 2 5 | inc_2: 4 .");
    user_->trigger("Undo");
    inDialog([](QDialog& dialog) {
      QCOMPARE(child<QLineEdit>(*child<QWidget>(dialog, "of"))->placeholderText(), "Type a column");
      addChip(dialog, "of", "inc");
      pick(dialog, "statistic", "Count");
      addChip(dialog, "of", "inc");
    });
    user_->trigger("Collapse");
    QCOMPARE(shown(), "id: 1 2 | inc: 3 5 | inc_count: 2 1");
  }

  void aVariableIsEditedSortedAndDropped() {
    openPeople();
    compute("twice", "2 * `net pay`");
    const auto fromMenu = [&](int column, const QString& item) {
      user_->settle();
      QHeaderView* header = child<ui::DataGrid>(page(), "grid")->horizontalHeader();
      emit header->customContextMenuRequested({header->sectionViewportPosition(column) + 5, 5});
      auto* menu = child<QMenu>(page(), "columnMenu");
      for (QAction* action : menu->actions()) {
        if (action->text().remove('&').startsWith(item)) action->trigger();
      }
      menu->close();
      QApplication::processEvents();
    };
    inDialog([](QDialog& dialog) {
      write(dialog, "name", "pay");
      write(dialog, "missingCodes", "10, 40");
      write(dialog, "valueLabels", "20 = low");
    });
    fromMenu(4, "Rename");
    QCOMPARE(shown("twice"), ". 40 60 . .");
    fromMenu(4, "Sort descending");
    QCOMPARE(shown("id"), "3 2 1 4 5");
    fromMenu(1, "Drop");
    child<QTabBar>(page(), "dataViews")->setCurrentIndex(1);
    user_->settle();
    const QAbstractItemModel* list = child<QTableView>(page(), "variables")->model();
    QTRY_COMPARE(list->index(3, 5).data().toString(), "60.0%");
    QCOMPARE(list->index(3, 4).data().toString(), "20 (low) to 30");
    QCOMPARE(list->rowCount(), 6);
  }

  void aCodeThatTheReaderSuspectsIsDeclaredOnImport() {
    user_->expectFileDialog(folder_->write("ages.csv", "id,age\n1,30\n2,refused\n3,41\n4,52\n"));
    inDialog([](QDialog&) {});
    user_->trigger("Open data");
    CHECK_CONTAINS(pageNotice(), "refused");
    inDialog([](QDialog& dialog) { write(dialog, "missingCodes", "refused, 52"); });
    emit child<ui::DataGrid>(page(), "grid")->horizontalHeader()->sectionDoubleClicked(1);
    QApplication::processEvents();
    QCOMPARE(shown("age") + pageNotice(), "30 . 41 .");
    QCOMPARE(user_->project().data.at(0).stepCount(), 0U);
  }

  void aRecipeLeadsFromBirthsToTheTwinInstrument() {
    open("births.csv",
         "caseid,b3,b4,v001,v005,v022\n1,10,m,1,1,1\n1,30,f,1,1,1\n1,30,m,1,1,1\n2,12,f,2,3,1\n2,"
         "40,f,2,3,1\n");
    inDialog([](QDialog& dialog) {
      CHECK_CONTAINS(verdict(dialog), "Of 2 mothers, 2 reach that birth. 1 have twins");
    });
    user_->trigger("Mothers from");
    QCOMPARE(user_->project().data.at(0).design.strata, "v022");
    QCOMPARE(user_->project().analyses.at(0).options["same_sex"].display(), "same_sex");
    user_->trigger("Undo");
    QVERIFY(user_->project().analyses.empty() && user_->project().data.at(0).stepCount() == 0);
  }

  void aLongTableIsShownInPages() {
    std::string text = "n,twice\n";
    for (int i = 1; i <= 250'000; ++i)
      text += std::to_string(i) + "," + std::to_string(2 * i) + "\n";
    open("long.csv", text);
    auto* grid = child<ui::DataGrid>(page());
    QCOMPARE(grid->model()->rowCount(), 100'000);
    click(child<QPushButton>(page(), "nextRows"));
    QCOMPARE(grid->currentIndex().data().toString(), "100001");
    typeInto(child<QLineEdit>(page(), "goTo"), "234,567");
    typeInto(child<QLineEdit>(page(), "goTo"), "twice");
    QCOMPARE(grid->currentIndex().data().toString(), "469134");
    QVERIFY(!child<QPushButton>(page(), "nextRows")->isEnabled());
  }
};

KINSCOPE_SUITE(DataPageTest)

}  // namespace kinscope

#include "data_page_test.moc"
