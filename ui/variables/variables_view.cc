#include "ui/variables/variables_view.h"

#include <QHeaderView>
#include <QPainter>
#include <QShortcut>
#include <QStyledItemDelegate>

#include "core/base/parallel.h"
#include "ui/common/theme.h"
#include "ui/common/widgets.h"
#include "ui/variables/column_menu.h"

namespace kinscope::ui {
namespace {

class VariableCells : public QStyledItemDelegate {
 public:
  using QStyledItemDelegate::QStyledItemDelegate;

  void paint(QPainter* painter, const QStyleOptionViewItem& option,
             const QModelIndex& index) const override {
    if (option.state.testFlag(QStyle::State_Selected)) painter->fillRect(option.rect, theme().tint);
    painter->setPen(theme().border);
    painter->drawLine(option.rect.bottomLeft(), option.rect.bottomRight());
    const QRect box = option.rect.adjusted(7, 5, -7, -5);
    if (index.column() == VariablesModel::Distribution) {
      return paintBars(*painter, box, index.data(VariablesModel::kBarsRole).value<QList<double>>());
    }
    const QString text = index.data().toString();
    QFont font = option.font;
    if (index.column() == VariablesModel::Name) font.setWeight(QFont::Medium);
    painter->setFont(font);
    painter->setPen(index.column() == VariablesModel::Type || text == "0%" ? theme().muted
                                                                           : theme().text);
    painter->drawText(box, index.data(Qt::TextAlignmentRole).toInt() | Qt::TextSingleLine,
                      painter->fontMetrics().elidedText(text, Qt::ElideRight, box.width()));
  }

 private:
  // A bar with any row in it can be seen.
  static void paintBars(QPainter& painter, const QRect& box, const QList<double>& bars) {
    if (bars.isEmpty()) return;
    const double tallest = *std::max_element(bars.begin(), bars.end());
    const int width = std::clamp(box.width() / static_cast<int>(bars.size()), 2, 16);
    for (int i = 0; i < bars.size(); ++i) {
      const int height = static_cast<int>(std::ceil(box.height() * bars[i] / tallest));
      painter.fillRect(box.left() + i * width, box.bottom() + 1 - height, width - 1, height,
                       theme().accent);
    }
  }
};

}  // namespace

VariablesView::VariablesView(Worker& worker, StepActions& actions)
    : actions_(actions), background_(worker) {
  found_.setSourceModel(&model_);
  found_.setFilterRole(VariablesModel::kSearchRole);
  found_.setFilterCaseSensitivity(Qt::CaseInsensitive);
  list_->setObjectName("variables");
  list_->setAccessibleName("Variables");
  list_->setModel(&found_);
  list_->setItemDelegate(new VariableCells(list_));
  list_->setSelectionBehavior(QAbstractItemView::SelectRows);
  list_->setShowGrid(false);
  list_->setTabKeyNavigation(false);
  list_->setContextMenuPolicy(Qt::CustomContextMenu);
  list_->verticalHeader()->hide();
  list_->verticalHeader()->setDefaultSectionSize(32);
  QHeaderView* header = list_->horizontalHeader();
  header->setHighlightSections(false);
  header->resizeSection(VariablesModel::Name, 130);
  header->resizeSection(VariablesModel::Type, 70);
  header->resizeSection(VariablesModel::Distribution, 120);
  header->resizeSection(VariablesModel::Missing, 68);
  for (const int field : {VariablesModel::Label, VariablesModel::Values}) {
    header->setSectionResizeMode(field, QHeaderView::Stretch);
  }
  auto* search = new QLineEdit;
  search->setObjectName("findVariable");
  markAsSearch(*search, "Find a name or label");
  search->setFixedWidth(190);
  auto* column = makeColumn(this, 8);
  column->addWidget(list_, 1);
  column->addWidget(search);
  setFocusProxy(list_);

  connect(search, &QLineEdit::textChanged, &found_, &QSortFilterProxyModel::setFilterFixedString);
  connect(list_, &QTableView::doubleClicked, this, &VariablesView::edit, Qt::QueuedConnection);
  connect(list_, &QWidget::customContextMenuRequested, this, [this](const QPoint& place) {
    if (selectedNames().empty()) return;
    showColumnMenu(actions_, selectedNames(), list_, list_->viewport()->mapToGlobal(place));
  });
  const auto onKey = [this](Qt::Key key, auto act) {
    connect(new QShortcut(key, list_, nullptr, nullptr, Qt::WidgetShortcut), &QShortcut::activated,
            this, act);
  };
  for (const Qt::Key key : {Qt::Key_Return, Qt::Key_Enter})
    onKey(key, [this] { edit(list_->currentIndex()); });
  onKey(Qt::Key_Delete, [this] {
    if (!selectedNames().empty()) actions_.drop(selectedNames());
  });
  connect(&background_, &Previewer::failed, this, [this](const QString& problem) {
    showError(this, "The variables could not be summarised", problem);
  });
}

void VariablesView::display(TablePtr table) {
  wanted_ = std::move(table);
  if (isVisible()) return profile();
  if (model_.table() == wanted_) return;
  background_.cancel();
  model_.setTable(nullptr);
}

void VariablesView::showEvent(QShowEvent*) { profile(); }

void VariablesView::profile() {
  if (model_.table() == wanted_) return;
  background_.cancel();
  model_.setTable(wanted_);
  if (!wanted_) return;
  background_.start([this, table = wanted_](Progress& progress) {
    std::vector<ColumnProfile> profiles(table->columns().size());
    parallelFor(profiles.size(), [&](std::size_t j) {
      progress.check();
      profiles[j] = profileOf(table->columns()[j]);
    });
    return [this, profiles] { model_.setProfiles(profiles); };
  });
}

std::vector<std::string> VariablesView::selectedNames() const {
  std::vector<std::string> names;
  for (const QModelIndex& cell : list_->selectionModel()->selectedRows(VariablesModel::Name)) {
    names.push_back(cell.data().toString().toStdString());
  }
  return names;
}

void VariablesView::edit(const QModelIndex& cell) {
  constexpr const char* kFields[] = {"name", "label",       "type",
                                     "name", "valueLabels", "missingCodes"};
  if (!cell.isValid()) return;
  actions_.editColumn(cell.siblingAtColumn(VariablesModel::Name).data().toString().toStdString(),
                      kFields[cell.column()]);
}

}  // namespace kinscope::ui
