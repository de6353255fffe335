#include "ui/help/help_window.h"

#include <QDir>
#include <QEvent>
#include <QFile>

#include "core/analyses/catalog.h"
#include "core/analyses/option_help.h"
#include "core/report/markup_writers.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/common/widgets.h"
#include "ui/help/manual_text.h"

namespace kinscope::ui {
namespace {

QString manualPage(const QString& page) {
  QFile file(qsPath(manualFolder()) + "/" + page);
  if (file.open(QIODevice::ReadOnly)) return file.readAll();
  return "# " + page + "\n\nThis page of the manual is not installed.";
}

QString optionsSection(const OptionSet& options) {
  std::string markdown = "\n\n## Options\n\n| Option | Meaning |\n| --- | --- |\n";
  const ReportTable table = optionsTable(options);
  for (const auto& row : table.rows) {
    const auto cell = [&](const char* name) {
      return escapeMarkdown(row[table.columnIndex(name)].key());
    };
    const std::string fallback = cell("default");
    markdown += "| " + cell("label") + " (`" + row[table.columnIndex("name")].key() + "`) | " +
                cell("help") + " Takes " + cell("takes") + "." +
                (fallback.empty()         ? ""
                 : fallback == "required" ? " Required."
                                          : " Default: " + fallback + ".") +
                " |\n";
  }
  return qs(markdown);
}

}  // namespace

HelpWindow::HelpWindow(QWidget* parent) : QDialog(parent) {
  setObjectName("help");
  setWindowTitle("Kinscope manual");
  resize(std::min(1040, parent->width() - 60), parent->height() - 50);
  contents_->setAccessibleName("Contents");
  text_->setAccessibleName("Page");
  text_->setOpenLinks(false);
  auto* side = new QFrame;
  side->setProperty("look", "panel");
  side->setFixedWidth(250);
  makeColumn(side, 0, 8)->addWidget(contents_);
  auto* row = makeRow(this, 0);
  row->addWidget(side);
  row->addWidget(text_, 1);
  listPages();
  connect(contents_, &QListWidget::currentItemChanged, this,
          [this](const QListWidgetItem* item) { load(ItemList::keyOf(item).toString()); });
  connect(text_, &QTextBrowser::anchorClicked, this, &HelpWindow::follow);
}

QString HelpWindow::pageOf(const std::string& kind) { return "methods/" + qs(kind) + ".md"; }

void HelpWindow::listPages() {
  contents_->addHeading("Using Kinscope");
  QStringList pages = QDir(qsPath(manualFolder())).entryList({"*.md"}, QDir::Files, QDir::Name);
  if (pages.removeOne("window.md")) pages.prepend("window.md");
  for (const QString& page : pages) {
    contents_->addEntry(manualPage(page).section('\n', 0, 0).mid(2), {}, page);
  }
  std::optional<Topic> topic;
  for (const auto& analysis : catalog().analyses) {
    const Analysis::Description& about = analysis->description();
    if (std::exchange(topic, about.topic) != about.topic) {
      contents_->addHeading(qs(topicTitle(about.topic)));
    }
    contents_->addEntry(qs(about.question), qs(about.method), pageOf(about.kind));
  }
}

void HelpWindow::showPage(const QString& page) {
  const QSignalBlocker quiet(contents_);
  for (int row = 0; row < contents_->count(); ++row) {
    if (ItemList::keyOf(contents_->item(row)) == page) contents_->setCurrentRow(row);
  }
  load(page);
  show();
  contents_->scrollToItem(contents_->currentItem());
  raise();
  activateWindow();
  text_->setFocus();
}

void HelpWindow::load(const QString& page) {
  page_ = page;
  QString markdown = manualPage(page);
  if (const Analysis* analysis = catalog().findAnalysis(QFileInfo(page).baseName().toStdString())) {
    markdown += optionsSection(analysis->options());
  }
  typesetMarkdown(*text_->document(), markdown);
  text_->moveCursor(QTextCursor::Start);
}

// Only to other pages of the manual, since Kinscope never uses the network.
void HelpWindow::follow(const QUrl& link) {
  if (!link.isRelative() || !link.path().endsWith(".md")) return;
  showPage(QDir::cleanPath(QFileInfo(page_).path() + "/" + link.path()));
}

void HelpWindow::changeEvent(QEvent* event) {
  QDialog::changeEvent(event);
  if (event->type() == QEvent::StyleChange && !page_.isEmpty()) load(page_);
}

}  // namespace kinscope::ui
