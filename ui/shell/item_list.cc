#include "ui/shell/item_list.h"

#include <QCoreApplication>
#include <QKeyEvent>
#include <QPainter>
#include <QStyledItemDelegate>

#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

constexpr int kLongTitle = 60;  // from about here on, the navigator may shorten it
constexpr int kKeyRole = Qt::UserRole;
constexpr int kBrokenRole = Qt::UserRole + 1;
constexpr int kSubtitleRole = Qt::AccessibleDescriptionRole;

class TwoLineDelegate : public QStyledItemDelegate {
 public:
  explicit TwoLineDelegate(QListWidget* list) : QStyledItemDelegate(list), list_(list) {}

  QSize sizeHint(const QStyleOptionViewItem&, const QModelIndex& index) const override {
    if (!index.flags().testFlag(Qt::ItemIsEnabled)) return {1, 32};
    return {1, titleHeight(index) + (index.data(kSubtitleRole).toString().isEmpty() ? 12 : 27)};
  }

  void paint(QPainter* painter, const QStyleOptionViewItem& option,
             const QModelIndex& index) const override {
    const QRect box = option.rect.adjusted(kPadding, 6, -kPadding, -6);
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    if (!index.flags().testFlag(Qt::ItemIsEnabled)) {
      QFont font = productFont(11);
      font.setWeight(QFont::Medium);
      font.setLetterSpacing(QFont::AbsoluteSpacing, 0.6);
      painter->setFont(font);
      painter->setPen(theme().muted);
      painter->drawText(box, Qt::AlignBottom, index.data().toString().toUpper());
      return painter->restore();
    }
    const bool selected = option.state.testFlag(QStyle::State_Selected);
    if (selected || option.state.testFlag(QStyle::State_MouseOver)) {
      QColor fill = theme().tint;
      fill.setAlphaF(selected ? 1 : 0.45F);
      painter->setBrush(fill);
      painter->setPen(selected && list_->hasFocus() ? QPen(theme().accent) : Qt::NoPen);
      painter->drawRoundedRect(QRectF(option.rect).adjusted(0.5, 1.5, -0.5, -0.5), 6, 6);
    }
    painter->setFont(productFont(13));
    painter->setPen(theme().text);
    painter->drawText(box, Qt::TextWordWrap, title(index));
    painter->setFont(productFont(12));
    const bool broken = index.data(kBrokenRole).toBool();
    const QRect line = box.adjusted(broken ? kMarkSize + 4 : 0, 0, 0, 0);
    painter->setPen(broken ? theme().error : theme().muted);
    painter->drawText(line, Qt::AlignBottom,
                      painter->fontMetrics().elidedText(index.data(kSubtitleRole).toString(),
                                                        Qt::ElideRight, line.width()));
    if (broken)
      paintMark(*painter, QRect(box.left(), box.bottom() - kMarkSize, kMarkSize, kMarkSize));
    painter->restore();
  }

 private:
  static constexpr int kPadding = 9;
  static constexpr int kMarkSize = 12;

  static void paintMark(QPainter& painter, const QRect& place) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(theme().error);
    painter.drawEllipse(place);
    QFont font = productFont(10);
    font.setBold(true);
    painter.setFont(font);
    painter.setPen(theme().page);
    painter.drawText(place, Qt::AlignCenter, "!");
  }

  int textWidth() const { return list_->viewport()->width() - 2 * kPadding; }

  // One long word, such as a file's name, cannot wrap.
  QString title(const QModelIndex& index) const {
    const QString text = index.data().toString();
    return QFontMetrics(productFont(13))
        .elidedText(text, Qt::ElideMiddle, textWidth() * (text.contains(' ') ? 3 : 1));
  }

  int titleHeight(const QModelIndex& index) const {
    return QFontMetrics(productFont(13))
        .boundingRect({0, 0, textWidth(), 0}, Qt::TextWordWrap, title(index))
        .height();
  }

  QListWidget* list_;
};

class SearchField : public QLineEdit {
 public:
  explicit SearchField(QListWidget* list) : list_(list) {}

 protected:
  void keyPressEvent(QKeyEvent* event) override {
    if (event->key() != Qt::Key_Up && event->key() != Qt::Key_Down) {
      return QLineEdit::keyPressEvent(event);
    }
    QCoreApplication::sendEvent(list_, event);
  }

 private:
  QListWidget* list_;
};

}  // namespace

ItemList::ItemList() {
  setProperty("look", "items");
  setItemDelegate(new TwoLineDelegate(this));
  setResizeMode(Adjust);
  setWordWrap(true);
  setMouseTracking(true);
  setVerticalScrollMode(ScrollPerPixel);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
}

QListWidgetItem* ItemList::addEntry(const QString& title, const QString& subtitle,
                                    const QVariant& key) {
  auto* item = new QListWidgetItem(title, this);
  item->setData(kKeyRole, key);
  if (title.size() > kLongTitle) item->setToolTip(tipText(title));
  setSubtitle(*item, subtitle);
  return item;
}

QListWidgetItem* ItemList::addHeading(const QString& title) {
  auto* item = new QListWidgetItem(title, this);
  item->setFlags(Qt::NoItemFlags);
  return item;
}

QLineEdit* ItemList::makeSearchField(const QString& prompt) {
  auto* field = new SearchField(this);
  field->setClearButtonEnabled(true);
  markAsSearch(*field, prompt);
  return field;
}

void ItemList::setSubtitle(QListWidgetItem& item, const QString& subtitle) {
  item.setData(kSubtitleRole, subtitle);
}

void ItemList::markBroken(QListWidgetItem& item) {
  item.setData(kBrokenRole, true);
  item.setToolTip(tipText(item.data(kSubtitleRole).toString()));
}

bool ItemList::isBroken(const QListWidgetItem& item) { return item.data(kBrokenRole).toBool(); }

QVariant ItemList::keyOf(const QListWidgetItem* item) {
  return item != nullptr ? item->data(kKeyRole) : QVariant();
}

}  // namespace kinscope::ui
