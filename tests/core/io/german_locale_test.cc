#include <QCoreApplication>
#include <QProcess>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <clocale>

#include "tests/support/suite.h"

namespace kinscope {

// Runs the suites of reading and writing again where the system's decimal mark is a comma.
class GermanLocaleTest : public QObject {
  Q_OBJECT

  QTemporaryDir locales_;

  void runInGerman(const QStringList& arguments) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("LOCPATH", locales_.path());
    environment.insert("LC_ALL", "de_DE.UTF-8");
    QProcess suite;
    suite.setProcessEnvironment(environment);
    suite.start(QCoreApplication::applicationFilePath(), arguments);
    QVERIFY(suite.waitForFinished(-1));
    QVERIFY2(suite.exitStatus() == QProcess::NormalExit && suite.exitCode() == 0,
             suite.readAllStandardOutput());
  }

  static bool isTheChild() {
    return qEnvironmentVariableIsSet("LOCPATH") && qgetenv("LC_ALL") == "de_DE.UTF-8";
  }

 private slots:
  void initTestCase() {
    if (isTheChild()) return;
    if (QStandardPaths::findExecutable("localedef").isEmpty()) QSKIP("There is no localedef here.");
    QCOMPARE(QProcess::execute("localedef",
                               {"-i", "de_DE", "-f", "UTF-8", locales_.filePath("de_DE.UTF-8")}),
             0);
  }

  void theLocaleTakesEffect() {
    if (!isTheChild()) return runInGerman({"german_locale", "theLocaleTakesEffect"});
    QCOMPARE(*std::localeconv()->decimal_point, ',');
  }

  void suitesPass_data() {
    QTest::addColumn<int>("unused");
    for (const char* suite : {"csv_forms", "csv_values", "refusals", "stat_files", "xlsx", "export",
                              "formula", "combining", "data_steps", "kinship_correlations"}) {
      QTest::newRow(suite) << 0;
    }
  }
  void suitesPass() { runInGerman({QTest::currentDataTag()}); }
};

KINSCOPE_SUITE(GermanLocaleTest)

}  // namespace kinscope

#include "german_locale_test.moc"
