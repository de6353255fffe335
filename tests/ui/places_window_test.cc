#include <QComboBox>

#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"

namespace kinscope {

using namespace testing;

class PlacesWindowTest : public QObject {
  Q_OBJECT

 private slots:
  void bordersAreChosenAndFollowed() {
    const ScratchFolder folder;
    Driver user;
    const auto data = folder.write("d.csv", "country,slope,se\nNorway,0.2,0.01\nChad,0.5,0.1\n");
    user.window().document().replace({.data = {{"d", FileSource{data}}}});
    user.settle();
    user.addAnalysis("mobility-places");
    QCOMPARE(user.notice(), std::string());
    QVERIFY(user.report()->value("signal_sd") > 0);

    user.choose("borders", "Countries of the world");
    QCOMPARE(user.report()->figures.front().name, "map");

    user.expectFileDialog(folder.write("b.geojson", "{"));
    click(child<QWidget>(*child<QWidget>(user.window(), "borders"), "browse"));
    CHECK_CONTAINS(user.report()->warnings.at(0), "There is no map");
    QCOMPARE(child<QComboBox>(*child<QWidget>(user.window(), "borders"))->currentText(),
             "b.geojson");
    folder.write("b.geojson", contentsOf(sourceFile("resources/examples/world_countries.geojson")));
    QTRY_VERIFY_WITH_TIMEOUT(user.report()->warnings.empty(), 20000);
  }

  void rowsAreGuessed() {
    const ScratchFolder folder;
    Driver user;
    const auto data = folder.write("d.csv", "parent_rank,kid_rank,cell\n1,2,1\n2,1,1\n3,3,2\n");
    user.window().document().replace({.data = {{"d", FileSource{data}}}});
    user.settle();
    user.addAnalysis("mobility-places");
    QCOMPARE(user.notice(), std::string());
    QCOMPARE(user.report()->value("n"), 3.0);
  }
};

KINSCOPE_SUITE(PlacesWindowTest)

}  // namespace kinscope

#include "places_window_test.moc"
