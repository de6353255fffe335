#include <set>

#include "core/base/text.h"
#include "core/project/project_file.h"
#include "core/project/project_results.h"
#include "core/report/figure_layers.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class FigureLegendsTest : public QObject {
  Q_OBJECT

 private slots:
  void everyMarkHasALegendEntry_data() {
    QTest::addColumn<QString>("file");
    for (const char* folder : {"resources/examples", "resources/lessons"}) {
      for (const auto& entry : std::filesystem::directory_iterator(sourceFile(folder))) {
        if (entry.path().extension() != ".kinscope") continue;
        QTest::newRow(entry.path().stem().c_str()) << entry.path().c_str();
      }
    }
  }

  void everyMarkHasALegendEntry() {
    QFETCH(const QString, file);
    Runner runner;
    Progress progress;
    const Project project = loadProject(file.toStdString(), sourceFile("resources"));
    std::set<std::string> faults;
    for (const auto& [entry, outcome] : runProject(project, runner, progress).analyses) {
      QVERIFY2(outcome.report, outcome.message.c_str());
      for (const Figure& figure : outcome.report->figures) {
        const std::string place = entry.kind + "/" + figure.name;
        forEachLayer(figure, [&](const Labelled auto& layer) {
          if (layer.label.empty()) faults.insert(place);
        });
      }
    }
    QVERIFY2(faults.empty(), join({faults.begin(), faults.end()}, ", ").c_str());
  }
};

KINSCOPE_SUITE(FigureLegendsTest)

}  // namespace kinscope

#include "figure_legends_test.moc"
