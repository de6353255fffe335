#pragma once

#include <QLabel>
#include <QWidget>
#include <vector>

#include "core/base/tree_value.h"
#include "core/report/figure_style.h"
#include "core/stats/inference.h"
#include "ui/figures/geometry.h"
#include "ui/figures/read_out.h"

namespace kinscope::ui {

class FigurePlot;

// A figure on screen, with a read-out under the pointer and zoom: drag a box or Ctrl+wheel, and
// double-click to reset. By keyboard: + and -, the arrows, and 0. Marks that the figure offers can
// be picked with a click, and rules dragged.
class FigureView : public QWidget {
  Q_OBJECT

 public:
  explicit FigureView(QWidget* parent = nullptr);

  // A zoom stays for as long as the figure has the same name and axes.
  void display(const Figure& figure, const FigureStyle& style);
  // As its style has it.
  const Figure& figure() const { return figure_; }
  void setFontPixels(double pixels);
  // The height that suits the figure at that width.
  int heightAt(int width) const;

  // Where that point of a panel was last painted.
  QPointF placeOf(std::size_t panel, double x, double y) const;

  bool isZoomed() const { return !zoom_.empty(); }
  void resetZoom();

 signals:
  void zoomChanged(bool zoomed);
  // A pick, or one move of a drag. Either ends with settled().
  void optionChosen(const std::string& option, const TreeValue& value);
  void settled();

 protected:
  bool event(QEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  // A rule that is held, with the scale along which it moves.
  struct Grip {
    Drag drag;
    bool upright = true;
    AxisScale scale;
    double value = 0;
  };

  void rebuild();
  void buildPlot();
  // Each returns whether the event was meant for a rule, and not for the zoom.
  bool press(const QMouseEvent& event);
  bool follow(const QMouseEvent& event);
  bool release(const QMouseEvent& event);
  std::optional<std::size_t> panelAt(const QPointF& pointer) const;
  std::optional<Grip> gripAt(const QPointF& pointer) const;
  ReadOut readOutUnder(const QPointF& pointer) const;
  void zoomTo(const QRect& box);
  void rememberZoom();
  void showReadOut(const ReadOut& found, const QPointF& pointer);
  void hideReadOut();

  Figure figure_;
  FigureStyle style_;
  double fontPixels_ = 12;
  bool outdated_ = false;
  std::vector<Interval> zoom_;  // x and y of each panel in turn
  QPointF pressedAt_;
  std::optional<Grip> grip_;
  FigurePlot* plot_;
  QLabel* readOut_;
  std::vector<QWidget*> marks_;
};

}  // namespace kinscope::ui
