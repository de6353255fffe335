#include "ui/results/cards.h"

#include "core/base/text.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {

FigureCard::FigureCard()
    : title_(makeLabel({}, TextLook::Heading)),
      view_(new FigureView),
      caption_(selectable(makeLabel({}, TextLook::Help))) {
  QPushButton* reset = makeButton("Reset zoom", ButtonLook::Quiet, "reset");
  QPushButton* save = makeButton("Edit and export…", ButtonLook::Quiet, "export");
  reset->setObjectName("resetZoom");
  save->setObjectName("exportFigure");
  toSheet_->setObjectName("addToSheet");
  toSheet_->setToolTip("Set it beside other figures, as (a), (b), (c)");
  reset->hide();
  caption_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  auto* heading = makeRow(nullptr, 4);
  heading->addWidget(title_, 1);
  heading->addWidget(reset);
  heading->addWidget(toSheet_);
  heading->addWidget(save);
  auto* column = makeColumn(this, 2);
  column->addLayout(heading);
  column->addWidget(view_);
  column->addWidget(caption_);
  connect(view_, &FigureView::zoomChanged, reset, &QWidget::setVisible);
  connect(reset, &QPushButton::clicked, view_, &FigureView::resetZoom);
  connect(save, &QPushButton::clicked, this, &FigureCard::exportRequested);
  connect(toSheet_, &QPushButton::clicked, this,
          [this] { emit sheetRequested(toSheet_->mapToGlobal(toSheet_->rect().bottomLeft())); });
}

void FigureCard::display(const Figure& figure, const FigureStyle& style) {
  title_->setText(qs(figure.title));
  caption_->setText(qs(figure.caption));
  caption_->setVisible(!figure.caption.empty());
  toSheet_->setVisible(figure.parts.empty());
  view_->display(figure, style);
  fit();
}

void FigureCard::resizeEvent(QResizeEvent* event) {
  QWidget::resizeEvent(event);
  fit();
}

void FigureCard::fit() {
  // A figure of ordinary shape is seen whole, however low the window is.
  const int lowest = view_->heightAt(0);
  const int room = view_->figure().aspect < 0.9 ? window()->height() - 290 : QWIDGETSIZE_MAX;
  view_->setFixedHeight(std::max(lowest, std::min(view_->heightAt(width()), std::max(room, 300))));
}

TableCard::TableCard(bool folded)
    : view_(new TableView),
      notes_(selectable(makeLabel({}, TextLook::Help))),
      more_(makeButton({}, ButtonLook::Quiet)) {
  more_->setObjectName("moreRows");
  more_->setCheckable(true);
  more_->hide();
  auto* body = new QWidget;
  auto* column = makeColumn(body, 4);
  column->addWidget(view_);
  column->addWidget(more_, 0, Qt::AlignLeft);
  column->addWidget(notes_);
  fold_ = new Fold({}, body, !folded);
  fold_->header()->setProperty("large", true);
  QToolButton* copy = makeIconButton("copy", "Copy the table, for Word or a spreadsheet");
  QToolButton* save = makeIconButton("export", "Export the table");
  fold_->addTool(copy);
  fold_->addTool(save);
  makeColumn(this, 0)->addWidget(fold_);
  setTabOrder(save, view_);
  connect(copy, &QToolButton::clicked, this, &TableCard::copyRequested);
  connect(view_, &TableView::copyRequested, this, &TableCard::copyRequested);
  connect(save, &QToolButton::clicked, this, &TableCard::exportRequested);
  connect(fold_->header(), &QToolButton::toggled, this, &TableCard::fill);
  connect(more_, &QPushButton::toggled, this, &TableCard::fill);
  connect(view_, &TableView::rowChosen, this, [this](int row) {
    if (table_.pickOption.empty()) return;
    const std::string key = table_.rows[row].at(table_.columnIndex(table_.pickColumn)).key();
    emit rowPicked(std::string(table_.pickOption), key);
  });
}

void TableCard::display(const ReportTable& table, const std::string& picked) {
  table_ = table;
  picked_ = picked;
  fold_->header()->setText(buttonText(qs(table.title)));
  fill();
}

void TableCard::fill() {
  if (!fold_->header()->isChecked()) return;
  notes_->setText(qs(join(table_.notes, " ")));
  notes_->setVisible(!table_.notes.empty());
  view_->setVisible(!table_.layout);
  if (built_ != nullptr) built_->setVisible(table_.layout != nullptr);
  if (table_.layout) return showBuilt();
  const std::size_t rows = table_.rows.size(),
                    open = std::min(rows, table_.openRows.value_or(rows));
  more_->setVisible(open < rows);
  more_->setText(more_->isChecked() ? "Show fewer rows"
                                    : qs("Show " + counted(rows - open, "more row")));
  view_->display(table_, more_->isChecked() ? rows : open);
  if (table_.pickOption.empty()) return;
  const std::size_t column = table_.columnIndex(table_.pickColumn);
  const auto row = std::find_if(table_.rows.begin(), table_.rows.end(), [&](const auto& cells) {
    return cells.at(column).key() == picked_;
  });
  view_->markRow(row == table_.rows.end() ? -1 : static_cast<int>(row - table_.rows.begin()));
}

void TableCard::showBuilt() {
  if (built_ == nullptr) {
    built_ = new BuiltTableView;
    static_cast<QVBoxLayout*>(view_->parentWidget()->layout())->insertWidget(0, built_);
    view_->parentWidget()->layout()->addWidget(makeLabel(
        "Double-click a label or a heading to change it. Right-click to move, hide or add.",
        TextLook::Muted));
    connect(built_, &BuiltTableView::edited, this, &TableCard::edited);
    connect(built_, &BuiltTableView::copyRequested, this, &TableCard::copyRequested);
  }
  built_->display(table_);
}

ValueStrip::ValueStrip() : flow_(new FlowLayout(this, 28, 6)) {}

void ValueStrip::display(const std::vector<Value>& values) {
  std::size_t used = 0;
  for (const Value& value : values) {
    if (value.title.empty()) continue;
    if (used == items_.size()) {
      auto* item = new QWidget;
      items_.emplace_back(makeLabel({}, TextLook::Help),
                          selectable(makeLabel({}, TextLook::Display)));
      items_.back().first->setWordWrap(false);
      auto* column = makeColumn(item, 0);
      column->addWidget(items_.back().first);
      column->addWidget(items_.back().second);
      flow_->addWidget(item);
    }
    const auto& [title, number] = items_[used++];
    title->setText(qs(value.title));
    number->setText(qs(formatNumber(value.number, value.format)));
  }
  for (std::size_t i = 0; i < items_.size(); ++i)
    items_[i].first->parentWidget()->setVisible(i < used);
  setVisible(used > 0);
}

}  // namespace kinscope::ui
