#include "ui/help/help_window.h"

#include <QAbstractTextDocumentLayout>
#include <QDir>
#include <QEvent>
#include <QRegularExpression>
#include <QScrollBar>
#include <QShortcut>
#include <QTextBlock>
#include <QTimer>
#include <algorithm>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/common/widgets.h"
#include "ui/help/manual_text.h"

namespace kinscope::ui {
namespace {

// The first block if there is no such heading.
QTextBlock headingAt(const QTextDocument& document, const QString& anchor) {
  for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
    if (block.blockFormat().headingLevel() > 0 && anchorOf(block.text()) == anchor) return block;
  }
  return document.begin();
}

}  // namespace

HelpWindow::HelpWindow(QWidget* parent) : QDialog(parent) {
  setObjectName("help");
  setWindowTitle("Kinscope manual");
  resize(std::min(1040, parent->width() - 60), parent->height() - 50);
  query_->setObjectName("helpSearch");
  contents_->setAccessibleName("Contents");
  text_->setAccessibleName("Page");
  text_->setOpenLinks(false);
  auto* side = new QFrame;
  side->setProperty("look", "panel");
  side->setFixedWidth(250);
  auto* column = makeColumn(side, 2, 8);
  column->addWidget(query_);
  column->addWidget(contents_);
  auto* row = makeRow(this, 0);
  row->addWidget(side);
  row->addWidget(text_, 1);
  list();
  connect(contents_, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* item) {
    if (item != nullptr) load(ItemList::keyOf(item).toString());
  });
  connect(text_, &QTextBrowser::anchorClicked, this, &HelpWindow::follow);
  // Typesetting a page at each letter would hold up the typing.
  auto* pause = new QTimer(this);
  pause->setSingleShot(true);
  connect(pause, &QTimer::timeout, this, &HelpWindow::list);
  connect(query_, &QLineEdit::textChanged, this, [this, pause](const QString& text) {
    if (!text.isEmpty()) return pause->start(250);
    pause->stop();
    list();
  });
  new QShortcut(QKeySequence::Find, this, this, &HelpWindow::startSearch);
}

void HelpWindow::list() {
  const QSignalBlocker quiet(contents_);
  contents_->clear();
  if (ManualSearch::wordsOf(query_->text()).isEmpty()) {
    QString chapter;
    for (const ManualEntry& entry : manualContents()) {
      if (std::exchange(chapter, entry.chapter) != entry.chapter) contents_->addHeading(chapter);
      contents_->addEntry(entry.title, entry.subtitle, entry.page);
    }
    text_->setExtraSelections({});
    return markCurrentPage();
  }
  if (!search_) search_.emplace();
  const std::vector<ManualHit> hits = search_->find(query_->text());
  contents_->addHeading(hits.empty() ? "Nothing found" : qs(counted(hits.size(), "section")));
  for (const ManualHit& hit : hits) {
    contents_->addEntry(hit.pageTitle, hit.heading == hit.pageTitle ? "" : hit.heading,
                        hit.page + "#" + anchorOf(hit.heading));
  }
  if (hits.empty()) return text_->setExtraSelections({});
  contents_->setCurrentRow(1);
  load(ItemList::keyOf(contents_->currentItem()).toString());
}

void HelpWindow::markCurrentPage() {
  const QSignalBlocker quiet(contents_);
  contents_->setCurrentItem(nullptr);
  for (int row = 0; row < contents_->count(); ++row) {
    const QVariant page = ItemList::keyOf(contents_->item(row));
    if (page.isValid() && page == place_.section('#', 0, 0)) contents_->setCurrentRow(row);
  }
  contents_->scrollToItem(contents_->currentItem());
}

void HelpWindow::showPage(const QString& place) {
  query_->clear();
  show();
  load(place);
  markCurrentPage();
  raise();
  activateWindow();
  text_->setFocus();
}

void HelpWindow::startSearch() {
  query_->setFocus();
  query_->selectAll();
}

void HelpWindow::load(const QString& place) {
  const QString page = place.section('#', 0, 0);
  QTextDocument& document = *text_->document();
  if (std::exchange(place_, place).section('#', 0, 0) != page) {
    text_->setExtraSelections({});
    typesetMarkdown(document, manualMarkdown(page));
  }
  const QTextBlock section = headingAt(document, place.section('#', 1));
  // Laying out the last block gives the scroll bar its whole range.
  document.documentLayout()->blockBoundingRect(document.lastBlock());
  text_->setTextCursor(QTextCursor(section));
  const double top = document.documentLayout()->blockBoundingRect(section).top();
  text_->verticalScrollBar()->setValue(qRound(top - document.documentMargin()));
  markWords(section);
}

// Of the search. The first in the section is brought into view.
void HelpWindow::markWords(const QTextBlock& section) {
  const QStringList words = ManualSearch::wordsOf(query_->text());
  if (words.isEmpty()) return;
  const QRegularExpression any = wordsStarting(words.join('|'));
  const QTextDocument& document = *text_->document();
  QTextCharFormat marked;
  marked.setBackground(theme().tint);
  QList<QTextEdit::ExtraSelection> marks;
  for (QTextCursor hit = document.find(any); !hit.isNull(); hit = document.find(any, hit)) {
    marks.append({hit, marked});
  }
  text_->setExtraSelections(marks);
  const QTextCursor first = document.find(any, section.position());
  if (first.isNull()) return;
  QScrollBar& bar = *text_->verticalScrollBar();
  const int below = text_->cursorRect(first).bottom() - 2 * text_->height() / 3;
  bar.setValue(bar.value() + std::max(below, 0));
}

// Only within the manual, since Kinscope never uses the network.
void HelpWindow::follow(const QUrl& link) {
  const QString page = place_.section('#', 0, 0), path = link.path();
  if (!link.isRelative() || !(path.isEmpty() || path.endsWith(".md"))) return;
  showPage((path.isEmpty() ? page : QDir::cleanPath(QFileInfo(page).path() + "/" + path)) + "#" +
           link.fragment());
}

void HelpWindow::changeEvent(QEvent* event) {
  QDialog::changeEvent(event);
  if (event->type() == QEvent::StyleChange && !place_.isEmpty()) load(std::exchange(place_, {}));
}

}  // namespace kinscope::ui
