#include "ui/results/report_view.h"

#include "core/base/text.h"
#include "core/report/figure_layers.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {
namespace {

bool picksWith(const Figure& figure, const std::string& option) {
  bool picks = false;
  forEachLayer(figure,
               [&](const Pickable auto& layer) { picks = picks || layer.pick.option == option; });
  return picks;
}

void scrollTo(QWidget& card) {
  for (QWidget* outer = &card; outer != nullptr; outer = outer->parentWidget()) {
    if (auto* area = qobject_cast<QScrollArea*>(outer))
      return area->ensureWidgetVisible(&card, 0, 0);
  }
}

}  // namespace

ReportView::ReportView()
    : notes_(selectable(makeLabel({}, TextLook::Muted))),
      cards_(makeColumn(nullptr, 16)),
      veil_(new QFrame(this)) {
  notes_->setObjectName("notes");
  veil_->setObjectName("veil");
  veil_->hide();
  new FlowLayout(followUps_, 8, 6);
  auto* column = makeColumn(this, 10);
  column->addWidget(warnings_);
  column->addWidget(values_);
  column->addWidget(followUps_);
  column->addLayout(cards_);
  column->addSpacing(4);
  column->addWidget(notes_);
  connect(warnings_, &WarningList::remedyChosen, this, &ReportView::remedyChosen);
  hurry_.setSingleShot(true);
  hurry_.setInterval(120);
  connect(&hurry_, &QTimer::timeout, this, [this] {
    if (std::exchange(lags_, false)) showReport();
    emit rested();
  });
}

void ReportView::display(const std::shared_ptr<const Report>& report, const AnalysisEntry& entry) {
  const bool same = std::exchange(report_, report) == report;
  if (std::exchange(entry_, entry).figures != entry.figures || !same || !report_) showReport();
}

bool ReportView::mayLag(const QWidget& part) {
  const bool may = hurry_.isActive() && part.isVisible() && part.visibleRegion().isEmpty();
  lags_ = lags_ || may;
  return may;
}

void ReportView::showReport() {
  static const Report kNothing;
  const Report& shown = report_ ? *report_ : kNothing;
  values_->display(shown.values);
  if (!mayLag(*notes_)) notes_->setText(qs(join(shown.notes, "\n")));
  warnings_->display(shown);
  showFollowUps();

  QList<QWidget*> cards;
  if (!shown.figures.empty()) cards << figureCard(shown.figures.front());
  const auto addFigures = [&](const auto& wanted) {
    for (std::size_t i = 1; i < shown.figures.size(); ++i) {
      const auto known = figures_.find(shown.figures[i].name);
      const bool placed = known != figures_.end() && cards.contains(known->second);
      if (!placed && wanted(shown.figures[i])) cards << figureCard(shown.figures[i]);
    }
  };
  // One that follows the picks in the main figure stands right beneath that.
  addFigures([&](const Figure& figure) { return picksWith(shown.figures.front(), figure.name); });
  for (const ReportTable& table : shown.tables) {
    if (table.microdata) continue;
    cards << tableCard(table);
    // The figure that follows the picked row, and is named after its option, stands right beneath.
    addFigures([&](const Figure& figure) { return figure.name == table.pickOption; });
  }
  addFigures([](const Figure&) { return true; });
  if (cards != arranged_) arrange(cards);
}

void ReportView::setStale(bool stale) {
  veil_->setVisible(stale && report_);
  veil_->raise();
}

void ReportView::resizeEvent(QResizeEvent* event) {
  QWidget::resizeEvent(event);
  veil_->setGeometry(rect());
}

QWidget* ReportView::figureCard(const Figure& figure) {
  FigureCard*& card = figures_[figure.name];
  if (card == nullptr) {
    card = new FigureCard;
    card->setObjectName("figure " + qs(figure.name));
    connect(card, &FigureCard::exportRequested, this,
            [this, name = figure.name] { emit figureExportRequested(name); });
    connect(card, &FigureCard::sheetRequested, this,
            [this, name = figure.name](const QPoint& place) {
              emit sheetRequested(std::string(name), place);
            });
    connect(&card->view(), &FigureView::optionChosen, this,
            [this](const std::string& option, const TreeValue& value) {
              const auto follower = figures_.find(option);
              if (value.text() != nullptr && follower != figures_.end())
                scrollTo(*follower->second);
              emit optionChosen(option, value);
            });
    connect(&card->view(), &FigureView::settled, this, &ReportView::settled);
  }
  if (!mayLag(*card)) card->display(figure, entry_.styleOf(figure.name));
  return card;
}

QWidget* ReportView::tableCard(const ReportTable& table) {
  TableCard*& card = tables_[table.name];
  if (card == nullptr) {
    card = new TableCard(table.folded);
    card->setObjectName("table " + qs(table.name));
    connect(card, &TableCard::edited, this, &ReportView::tableEdited);
    connect(card, &TableCard::rowPicked, this, &ReportView::rowPicked);
    connect(card, &TableCard::copyRequested, this,
            [this, name = table.name] { emit tableCopyRequested(name); });
    connect(card, &TableCard::exportRequested, this,
            [this, name = table.name] { emit tableExportRequested(name); });
  }
  if (!mayLag(*card)) card->display(table, entry_.options[table.pickOption].display());
  return card;
}

void ReportView::showFollowUps() {
  clearLayout(followUps_->layout());
  for (const FollowUp& followUp : report_ ? report_->followUps : std::vector<FollowUp>()) {
    QPushButton* button = makeButton(buttonText(qs(followUp.label)), ButtonLook::Primary);
    button->setObjectName("followUp");
    followUps_->layout()->addWidget(button);
    connect(button, &QPushButton::clicked, this,
            [this, followUp] { emit followUpChosen(followUp); });
  }
  followUps_->setVisible(followUps_->layout()->count() > 0);
}

void ReportView::arrange(const QList<QWidget*>& cards) {
  const auto discard = [&](const auto& item) {
    if (cards.contains(item.second)) return false;
    item.second->setParent(nullptr);
    item.second->deleteLater();
    return true;
  };
  std::erase_if(figures_, discard);
  std::erase_if(tables_, discard);
  while (cards_->count() > 0) delete cards_->takeAt(0);
  for (QWidget* card : cards) cards_->addWidget(card);
  arranged_ = cards;
  veil_->raise();
}

}  // namespace kinscope::ui
