#include "core/project/project_file.h"
#include "core/report/figure_contents.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class FigureStyleTest : public QObject {
  Q_OBJECT

  static Figure stack() {
    const Panel effect{
        .y = {"Effect"},
        .layers = {Band{"Sons", {0, 1}, {0, 0}, {1, 1}}, Line{"Sons", {0, 1}, {0, 1}},
                   Line{"Daughters", {0, 1}, {1, 0}, Color::Orange},
                   Points{.label = "Means", .x = {0}, .y = {0}}}};
    const Panel rows{.x = {"Schooling", 0, 20}, .y = {"Rows"}, .layers = {Bars{"Sons", {0}, {5}}}};
    return {.panels = {effect, rows}};
  }

  // Qt's moc misreads a # in a raw string.
  static std::string colorEntry(const std::string& color) { return "\"color\": \"" + color + '"'; }

  static Project withStyle(const std::string& json) {
    return parseProject(
        R"({"format": 1, "analyses": [{"id": "a", "kind": "describe", "figures": {"f": )" + json +
            "}}]}",
        {});
  }
  static FigureStyle styleIn(const std::string& json) {
    return withStyle(json).analyses[0].styleOf("f");
  }

  static std::vector<std::string> seriesNames(const Figure& figure) {
    std::vector<std::string> names;
    for (const Series& series : seriesOf(figure)) names.push_back(series.name);
    return names;
  }

 private slots:
  void aSeriesIsRestyledInEveryPanel() {
    const std::string json =
        R"({"series": {"Sons": {"label": "Men", "stroke": "dotted", )" + colorEntry("#a51d2d") +
        R"(}, "Daughters": {"hidden": true}, "Means": {"marker": "triangle", "color": "black"}}})";
    const Figure figure = styled(stack(), styleIn(json));
    QCOMPARE(seriesNames(figure), (std::vector<std::string>{"Men", "Means"}));
    QCOMPARE(customRgb(std::get<Band>(figure.panels[0].layers[0]).color), 0xa51d2dU);
    QCOMPARE(customRgb(std::get<Bars>(figure.panels[1].layers[0]).color), 0xa51d2dU);
    QVERIFY(std::get<Line>(figure.panels[0].layers[1]).stroke == Stroke::Dotted);
    QVERIFY(std::get<Points>(figure.panels[0].layers[2]).marker == Marker::Triangle);
    QVERIFY(std::get<Points>(figure.panels[0].layers[2]).color == Color::Ink);
  }

  void aStyleFollowsItsSeriesAsOthersComeAndGo() {
    const FigureStyle style =
        styleIn(R"({"series": {"Daughters": {"color": "green"}, "Gone": {"hidden": true}},
                                          "panels": {"Gone": {"hidden": true}}})");
    Figure figure = stack();
    figure.panels[0].layers.erase(figure.panels[0].layers.begin(),
                                  figure.panels[0].layers.begin() + 2);
    figure = styled(figure, style);
    QCOMPARE(figure.panels.size(), 2U);
    QVERIFY(std::get<Line>(figure.panels[0].layers[0]).color == Color::Green);
    QVERIFY(std::get<Points>(figure.panels[0].layers[1]).color == Color::Blue);
  }

  void theSharedAxisOutlivesTheLastPanel() {
    const FigureStyle style = styleIn(R"({"x_max": 12, "panels": {"Rows": {"hidden": true}}})");
    const Figure figure = styled(stack(), style);
    QCOMPARE(figure.panels.size(), 1U);
    QCOMPARE(figure.panels[0].x.title, "Schooling");
    QCOMPARE(figure.panels[0].x.min, 0.0);
    QCOMPARE(figure.panels[0].x.max, 12.0);
    QVERIFY(figure.aspect < stack().aspect);
    CHECK_NEAR(style.heightCmOf(stack()), 16 * figure.aspect, 1e-12);
  }

  void aHiddenPanelTakesItsAxisTitleAlong() {
    const Figure figure = styled(stack(), styleIn(R"({"y_title": "Slope", "y_max": 1,
        "panels": {"Effect": {"hidden": true}, "Rows": {"title": "Sample", "y_min": 2}}})"));
    QCOMPARE(figure.panels.at(0).title, "Sample");
    QCOMPARE(figure.panels[0].y.title, "Rows");
    QCOMPARE(figure.panels[0].y.min, 2.0);
    QVERIFY(!figure.panels[0].y.max);
  }

  void aFigureNeverLosesAllItsPanels() {
    const FigureStyle style =
        styleIn(R"({"panels": {"Effect": {"hidden": true}, "Rows": {"hidden": true}}})");
    QCOMPARE(styled(stack(), style).panels.size(), 2U);
  }

  void panelsWithOneTitleAreToldApart() {
    const Figure figure{.panels = {{.y = {"Rows"}}, {.y = {"Rows"}}, {}}};
    QCOMPARE(panelNames(figure), (std::vector<std::string>{"Rows", "Rows (2)", "Panel"}));
  }

  void greyVariesTheLinesUnlessTheUserChose() {
    const auto strokeWith = [](const char* json) {
      return std::get<Line>(styled(stack(), styleIn(json)).panels[0].layers[2]).stroke;
    };
    QVERIFY(strokeWith("{}") == Stroke::Solid);
    QVERIFY(strokeWith(R"({"greyscale": true})") != Stroke::Solid);
    QVERIFY(strokeWith(R"({"greyscale": true, "series": {"Daughters": {"stroke": "solid"}}})") ==
            Stroke::Solid);
  }

  void theProjectFileKeepsEveryChoice() {
    const Project project = withStyle(
        R"({"font": "Liberation Serif", "series": {)"
        R"("A": {"hidden": true, "label": "", "marker": "dot", "stroke": "solid", )" +
        colorEntry("#000000") +
        R"(}, "B": {"color": "blue", "marker": "cross", "stroke": "dash-dotted"}},)"
        R"("panels": {"C": {"hidden": true, "title": "", "y_title": "y", "y_min": 0, "y_max": 1}}})");
    const FigureStyle style = project.analyses[0].styleOf("f");
    QVERIFY(style.series.at("A") ==
            (FigureStyle::SeriesStyle{true, "", customColor(0), Marker::Dot, Stroke::Solid}));
    QVERIFY(parseProject(projectText(project, {}), {}) == project);
  }

  void aWrongStyleSaysWhereItStands() {
    for (const std::string color : {"red", "#12345", "#12345g", "#-12345", ""}) {
      const std::string json = R"({"series": {"Sons": {)" + colorEntry(color) + "}}}";
      CHECK_ERROR(styleIn(json), "the series “Sons” of the figure “f”");
    }
    CHECK_ERROR(styleIn(R"({"series": {"Sons": {"marker": "star"}}})"), "triangle");
    CHECK_ERROR(styleIn(R"({"panels": {"Rows": {"hide": true}}})"), "hide");
  }

  void heatMapsShareTheRangeOfAllTheirValues() {
    Figure figure{.panels = {{.layers = {HeatMap{"Share", {0, 1}, {0}, {2, kMissing}}}},
                             {.layers = {HeatMap{"Share", {0, 1}, {0}, {-1, 0}}}}}};
    shareColorRange(figure);
    for (const Panel& panel : figure.panels) {
      QVERIFY(std::get<HeatMap>(panel.layers[0]).range == (ColorRange{-1, 2}));
    }
  }
};

KINSCOPE_SUITE(FigureStyleTest)

}  // namespace kinscope

#include "figure_style_test.moc"
