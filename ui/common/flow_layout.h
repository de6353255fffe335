#pragma once

#include <QLayout>
#include <QList>

namespace kinscope::ui {

// Sets items side by side like words, starting a new line when one is full. An item that expands
// horizontally takes the rest of its line.
class FlowLayout : public QLayout {
 public:
  FlowLayout(QWidget* parent, int across, int down);
  ~FlowLayout() override;

  void insertWidget(int index, QWidget* widget);
  void addItem(QLayoutItem* item) override { items_.append(item); }
  int count() const override { return static_cast<int>(items_.size()); }
  QLayoutItem* itemAt(int index) const override { return items_.value(index); }
  QLayoutItem* takeAt(int index) override;

  Qt::Orientations expandingDirections() const override { return {}; }
  bool hasHeightForWidth() const override { return true; }
  int heightForWidth(int width) const override { return arrange({0, 0, width, 0}, false); }
  QSize sizeHint() const override { return minimumSize(); }
  QSize minimumSize() const override;
  void setGeometry(const QRect& rect) override;

 private:
  // Returns the height that it takes.
  int arrange(const QRect& outer, bool move) const;

  QList<QLayoutItem*> items_;
  int across_, down_;
};

}  // namespace kinscope::ui
