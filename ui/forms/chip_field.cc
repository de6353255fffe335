#include "ui/forms/chip_field.h"

#include <QAbstractItemView>
#include <QDropEvent>
#include <QMimeData>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {

ChipField::ChipField(std::size_t most)
    : most_(most), flow_(new FlowLayout(this, 4, 3)), entry_(new QLineEdit) {
  setProperty("chips", true);
  setAcceptDrops(true);
  setFocusProxy(entry_);
  flow_->setContentsMargins(3, 2, 3, 2);
  flow_->addWidget(entry_);
  entry_->setAcceptDrops(false);
  entry_->setMinimumWidth(20);
  entry_->installEventFilter(this);
  completer_.setWidget(entry_);
  completer_.setCaseSensitivity(Qt::CaseInsensitive);
  completer_.setFilterMode(Qt::MatchContains);
  completer_.setMaxVisibleItems(12);
  completer_.popup()->installEventFilter(this);
  connect(&completer_, qOverload<const QString&>(&QCompleter::activated), this, &ChipField::enter);
  connect(entry_, &QLineEdit::textEdited, this, &ChipField::listChoices);
}

void ChipField::display(const TreeValue& names, std::vector<Keyword> choices) {
  names_.clear();
  for (const TreeValue& name : names.items()) names_.push_back(name.display());
  choices_ = std::move(choices);
  showPrompt();

  QStringList wanted;
  for (const std::string& name : names_) {
    const auto choice = std::find_if(choices_.begin(), choices_.end(),
                                     [&](const Keyword& other) { return other.name == name; });
    wanted << qs(choice == choices_.end() ? name : choice->label)
           << (isWrong && isWrong(name) ? "wrongChip" : "chip");
  }
  if (std::exchange(shown_, wanted) == wanted) return;
  while (flow_->count() > 1) {
    const std::unique_ptr<QLayoutItem> item(flow_->takeAt(0));
    item->widget()->hide();
    item->widget()->deleteLater();
  }
  for (std::size_t i = 0; i < names_.size(); ++i)
    flow_->insertWidget(static_cast<int>(i), makeChip(i));
  updateGeometry();
}

void ChipField::setPrompt(const QString& prompt) {
  prompt_ = prompt;
  showPrompt();
}

void ChipField::showPrompt() { entry_->setPlaceholderText(names_.empty() ? prompt_ : ""); }

QWidget* ChipField::makeChip(std::size_t index) {
  auto* chip = new QFrame;
  chip->setProperty("look", shown_[2 * index + 1]);
  QLabel* label = makeLabel(fontMetrics().elidedText(shown_[2 * index], Qt::ElideMiddle, 190));
  label->setWordWrap(false);
  chip->setToolTip(tipText(qs(names_[index])));
  QToolButton* close = makeIconButton("close", "Remove " + shown_[2 * index]);
  close->setIconSize({12, 12});
  close->setFocusPolicy(Qt::NoFocus);
  auto* row = makeRow(chip, 0);
  row->setContentsMargins(7, 1, 1, 1);
  row->addWidget(label);
  row->addWidget(close);
  connect(close, &QToolButton::clicked, this, [=, this] { remove(index); });
  chip->setContextMenuPolicy(Qt::CustomContextMenu);
  connect(chip, &QWidget::customContextMenuRequested, this, [=, this](const QPoint& place) {
    QMenu menu(this);
    if (extendMenu) extendMenu(menu, index);
    menu.addAction("Remove", this, [=, this] { remove(index); });
    menu.exec(chip->mapToGlobal(place));
  });
  return chip;
}

void ChipField::add(const std::vector<std::string>& more) {
  std::vector<std::string> names = names_;
  for (const std::string& name : more) {
    if (std::find(names.begin(), names.end(), name) != names.end()) continue;
    if (names.size() >= most_) names.resize(most_ - 1);
    names.push_back(name);
  }
  emit changed(names);
}

void ChipField::replace(std::size_t index, const std::string& name) {
  std::vector<std::string> names = names_;
  names.at(index) = name;
  emit changed(names);
}

void ChipField::remove(std::size_t index) {
  std::vector<std::string> names = names_;
  names.erase(names.begin() + static_cast<std::ptrdiff_t>(index));
  emit changed(names);
}

void ChipField::enter(const QString& typed) {
  const QString text = typed.trimmed();
  completer_.popup()->hide();
  entry_->clear();
  if (text.isEmpty()) return;
  for (const auto sensitivity : {Qt::CaseSensitive, Qt::CaseInsensitive}) {
    for (const Keyword& choice : choices_) {
      if (text.compare(qs(choice.label), sensitivity) == 0) return add({choice.name});
    }
  }
  add({text.toStdString()});
}

void ChipField::listChoices() {
  const QString typed = entry_->text().trimmed();
  QStringList labels;
  for (const Keyword& choice : choices_) labels << qs(choice.label);
  // What Enter takes comes first: the name itself, then names that start so.
  const auto rank = [&](const QString& label) {
    return label.compare(typed, Qt::CaseInsensitive) == 0 ? 0
           : label.startsWith(typed, Qt::CaseInsensitive) ? 1
                                                          : 2;
  };
  std::stable_sort(labels.begin(), labels.end(),
                   [&](const QString& a, const QString& b) { return rank(a) < rank(b); });
  labels_.setStringList(labels);
  completer_.setCompletionPrefix(typed);
  completer_.complete(QRect(entry_->mapFrom(this, QPoint(0, 0)), size()));
  if (!typed.isEmpty())
    completer_.popup()->setCurrentIndex(completer_.completionModel()->index(0, 0));
}

bool ChipField::handleKey(int key) {
  const QAbstractItemView* popup = completer_.popup();
  const bool picked = popup->isVisible() && popup->currentIndex().isValid();
  if (key == Qt::Key_Return || key == Qt::Key_Enter ||
      (key == Qt::Key_Tab && !entry_->text().isEmpty())) {
    enter(picked ? popup->currentIndex().data().toString() : entry_->text());
  } else if (key == Qt::Key_Down && !popup->isVisible()) {
    listChoices();
  } else if (key == Qt::Key_Backspace && entry_->text().isEmpty() && !names_.empty()) {
    remove(names_.size() - 1);
  } else {
    return false;
  }
  return true;
}

bool ChipField::eventFilter(QObject* watched, QEvent* event) {
  if (event->type() == QEvent::KeyPress) return handleKey(static_cast<QKeyEvent*>(event)->key());
  if (watched != entry_) return false;
  if (event->type() == QEvent::FocusIn || event->type() == QEvent::FocusOut) {
    setLook(this, entry_->hasFocus() ? "focused" : "");
  } else if (event->type() == QEvent::MouseButtonRelease && entry_->text().isEmpty()) {
    listChoices();
  }
  return false;
}

void ChipField::mousePressEvent(QMouseEvent*) { entry_->setFocus(); }

void ChipField::dragEnterEvent(QDragEnterEvent* event) {
  if (event->mimeData()->hasFormat(kNamesMimeType)) event->acceptProposedAction();
}

void ChipField::dropEvent(QDropEvent* event) {
  event->acceptProposedAction();
  add(split(event->mimeData()->data(kNamesMimeType).toStdString(), '\n'));
}

}  // namespace kinscope::ui
