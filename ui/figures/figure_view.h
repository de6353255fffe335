#pragma once

#include <QLabel>
#include <QWidget>
#include <vector>

#include "core/report/figure_style.h"
#include "core/stats/inference.h"

namespace kinscope::ui {

class FigurePlot;

// A figure on screen, with a read-out under the pointer and zoom: drag a box or Ctrl+wheel, and
// double-click to reset. By keyboard: + and -, the arrows, and 0.
class FigureView : public QWidget {
  Q_OBJECT

 public:
  explicit FigureView(QWidget* parent = nullptr);

  // A zoom stays for as long as the figure has the same name and axes.
  void display(const Figure& figure, const FigureStyle& style);
  const Figure& figure() const { return figure_; }
  void setFontPixels(double pixels);
  // The height that suits the figure at that width.
  int heightAt(int width) const;

  bool isZoomed() const { return !zoom_.empty(); }
  void resetZoom();

 signals:
  void zoomChanged(bool zoomed);

 protected:
  bool event(QEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  void rebuild();
  void zoomTo(const QRect& box);
  void rememberZoom();
  void showReadOut(const QPointF& pointer);
  void hideReadOut();

  Figure figure_;
  FigureStyle style_;
  double fontPixels_ = 12;
  bool outdated_ = false;
  std::vector<Interval> zoom_;  // x and y of each panel in turn
  FigurePlot* plot_;
  QLabel* readOut_;
  std::vector<QWidget*> marks_;
};

}  // namespace kinscope::ui
