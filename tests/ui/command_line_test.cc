#include <QComboBox>
#include <QImage>
#include <QJsonDocument>
#include <QJsonObject>
#include <QMessageBox>
#include <QProcess>

#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"
#include "ui/common/qt_text.h"

namespace kinscope {

using namespace testing;

class CommandLineTest : public QObject {
  Q_OBJECT

  ScratchFolder folder_;
  QByteArray output_, errors_;

  int kinscope(const QStringList& arguments) {
    QProcess program;
    program.setWorkingDirectory(ui::qsPath(folder_.path()));
    program.start(QCoreApplication::applicationDirPath() + "/kinscope", arguments);
    program.waitForFinished(-1);
    output_ = program.readAllStandardOutput();
    errors_ = program.readAllStandardError();
    return program.exitStatus() == QProcess::NormalExit ? program.exitCode() : -1;
  }

 private slots:
  void initTestCase() {
    folder_.write("d.csv", "x,y\n1,2\n2,4\n3,7\n4,8\n");
    folder_.write("p.kinscope", R"({"format": 1, "data": {"d": {"path": "d.csv"}}, "analyses": [
      {"id": "../fit", "kind": "regression", "options": {"data": "d", "outcome": "y", "controls": ["x"]},
       "figures": {"coefficients": {"width_cm": 10.16, "height_cm": 5.08, "dpi": 100}}},
      {"id": "broken", "kind": "regression", "options": {"data": "d", "outcome": "yy"}}]})");
  }

  void oneFailureDoesNotStopTheRest() {
    QCOMPARE(kinscope({"run", "p.kinscope", "--json", "--out", "out"}), 1);
    CHECK_CONTAINS(errors_.toStdString(), "Did you mean “y”?");
    const QJsonValue analyses = QJsonDocument::fromJson(output_)["analyses"];
    QCOMPARE(analyses["broken"]["status"].toString(), "error");
    CHECK_NEAR(analyses["../fit"]["tables"]["coefficients"][0]["estimate"].toDouble(), 2.1, 1e-12);

    const std::string stem = "out/___fit-coefficients";
    QCOMPARE(QImage(ui::qsPath(folder_.path(stem + ".png"))).size(), QSize(400, 200));
    CHECK_CONTAINS(contentsOf(folder_.path(stem + ".pdf")),
                   "/MediaBox [0 0 288.000000 144.000000]");
    CHECK_CONTAINS(contentsOf(folder_.path(stem + ".svg")), R"(width="101.6mm" height="50.8mm")");
    for (const char* ending : {".tex", ".html", ".md", ".csv", "-numbers.csv"}) {
      CHECK_CONTAINS(contentsOf(folder_.path(stem + ending)), "2.");
    }
    QVERIFY(contentsOf(folder_.path("out/report.pdf")).starts_with("%PDF"));
    QVERIFY(contentsOf(folder_.path("out/report.docx")).starts_with("PK"));
  }

  void theWindowWritesTheSameReport() {
    QCOMPARE(kinscope({"run", "p.kinscope", "--out", "same"}), 1);
    Driver user;
    user.window().open(ui::qsPath(folder_.path("p.kinscope")));
    user.expectDialog([](QDialog& dialog) {
      child<QComboBox>(dialog, "length")->setCurrentIndex(1);
      dialog.accept();
    });
    user.expectFileDialog(folder_.path("window.html"));
    user.expectMessage(QMessageBox::Ok);
    user.trigger("Export a report");
    CHECK_CONTAINS(user.lastMessage(), "Mean of yy");
    QVERIFY(contentsOf(folder_.path("window.html")) ==
            contentsOf(folder_.path("same/report.html")));
  }

  void describesAndHelps() {
    QCOMPARE(kinscope({"describe", "d.csv", "--json"}), 0);
    QCOMPARE(QJsonDocument::fromJson(output_)["analyses"]["describe"]["values"]["n"].toInt(), 4);
    QCOMPARE(kinscope({"help", "regression"}), 0);
    CHECK_CONTAINS(output_.toStdString(), "endogenous");
    QCOMPARE(kinscope({"help", "mobility-curve"}), 0);
    CHECK_CONTAINS(output_.toStdString(), "second_bandwidth: a positive number\n");
    QCOMPARE(kinscope({"help", "twin-rates"}), 0);
    CHECK_CONTAINS(output_.toStdString(), "twins: one column; required where it applies\n");
    QCOMPARE(kinscope({"describe", "none.csv"}), 1);
  }

  void aWrongCallIsStatus2() {
    for (const QStringList& call : {QStringList{"run"}, QStringList{"run", "none.kinscope"},
                                    QStringList{"help", "regresion"}, QStringList{"--jsno"}}) {
      QCOMPARE(kinscope(call), 2);
      QVERIFY(output_.isEmpty() && !errors_.isEmpty());
    }
  }
};

KINSCOPE_SUITE(CommandLineTest)

}  // namespace kinscope

#include "command_line_test.moc"
