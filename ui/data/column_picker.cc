#include "ui/data/column_picker.h"

#include <QKeyEvent>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/common/widgets.h"
#include "ui/data/grid_model.h"
#include "ui/data/typed_codes.h"

namespace kinscope::ui {
namespace {

void addCodes(std::vector<std::string>& codes, const std::vector<std::string>& more) {
  for (const std::string& code : more) {
    if (std::find(codes.begin(), codes.end(), code) == codes.end()) codes.push_back(code);
  }
}

}  // namespace

ColumnPicker::ColumnPicker(ReadOptions options) : initial_(std::move(options)) {
  std::vector<std::string> common;
  for (const MissingCodes& rule : initial_->missingCodes) {
    if (rule.columns.empty()) addCodes(common, rule.codes);
  }
  commonCodes_->setText(qs(join(common, ", ")));
  layOut();
  connect(commonCodes_, &QLineEdit::textEdited, this, &ColumnPicker::edited);
  connect(search_, &QLineEdit::textChanged, this, &ColumnPicker::showChoices);
  connect(list_, &QListWidget::itemSelectionChanged, this, &ColumnPicker::showSelection);
  connect(list_, &QListWidget::currentRowChanged, this, [this](int row) {
    if (row >= 0) emit pointedAt(names_[row]);
  });
  connect(list_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
    const bool loaded = item->checkState() == Qt::Checked;
    change({list_->row(item)}, [=](Choice& choice) { choice.loaded = loaded; });
  });
  connect(type_, &QComboBox::activated, this, [this](int index) {
    const auto type = index == 0 ? std::nullopt : std::optional(static_cast<ColumnType>(index - 1));
    change(selectedRows(), [=](Choice& choice) { choice.type = type; });
  });
  connect(codes_, &QLineEdit::textEdited, this, [this](const QString& text) {
    change(selectedRows(),
           [codes = codesIn(text, decimalMark_)](Choice& choice) { choice.codes = codes; });
  });
  showSelection();
}

void ColumnPicker::layOut() {
  commonCodes_->setObjectName("commonCodes");
  commonCodes_->setPlaceholderText("Such as -9, 999, refused");
  search_->setObjectName("findColumn");
  markAsSearch(*search_, "Find");
  search_->setAccessibleName("Find a column");
  list_->setObjectName("columns");
  list_->setAccessibleName("Columns to load");
  list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
  list_->setUniformItemSizes(true);
  list_->setIconSize({14, 14});
  list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  list_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
  list_->setMinimumHeight(100);
  list_->installEventFilter(this);
  type_->setObjectName("type");
  type_->addItems({"Detected", "Number", "Text", "Date"});
  type_->setPlaceholderText("Various");
  codes_->setObjectName("codes");

  auto* bar = makeRow(nullptr, 2);
  bar->addWidget(search_, 1);
  for (const bool loaded : {true, false}) {
    QPushButton* button = makeButton(loaded ? "All" : "None", ButtonLook::Quiet);
    button->setObjectName(loaded ? "loadAll" : "loadNone");
    button->setToolTip(loaded ? "Load the listed columns" : "Leave out the listed columns");
    connect(button, &QPushButton::clicked, this,
            [=, this] { change(listedRows(), [=](Choice& choice) { choice.loaded = loaded; }); });
    bar->addWidget(button);
  }
  auto* settings = makeRow(nullptr, 8);
  settings->addWidget(labelledField("Type", type_), 1);
  settings->addWidget(labelledField("Missing codes", codes_), 1);
  auto* column = makeColumn(this, 3);
  column->addWidget(labelledField("Missing codes in every column", commonCodes_));
  column->addSpacing(6);
  column->addWidget(makeLabel("Columns to load", TextLook::Strong));
  column->addLayout(bar);
  column->addWidget(list_, 1);
  column->addSpacing(3);
  column->addLayout(settings);
  column->addWidget(makeLabel("Of the selected columns; Shift selects several.", TextLook::Help));
}

void ColumnPicker::adoptInitial(const Table& table) {
  const auto choiceFor = [&](const std::string& name) -> Choice& {
    const Column* column = table.find(name);
    return choices_[column != nullptr ? column->name() : name];
  };
  if (!initial_) return;
  for (const Column& column : table.columns()) {
    choices_[column.name()].loaded = initial_->columns.empty();
  }
  for (const std::string& name : initial_->columns) choiceFor(name).loaded = true;
  for (const auto& typed : initial_->types) choiceFor(typed.first).type = typed.second;
  for (const MissingCodes& rule : initial_->missingCodes) {
    for (const std::string& name : rule.columns) addCodes(choiceFor(name).codes, rule.codes);
  }
  initial_.reset();
}

void ColumnPicker::setColumns(const Table& table) {
  adoptInitial(table);
  detected_.clear();
  for (const Column& column : table.columns()) detected_.push_back(column.type());
  if (table.names() != names_) {
    const QSignalBlocker quiet(list_);
    names_ = table.names();
    for (const std::string& name : names_) choices_.try_emplace(name);
    list_->clear();
    list_->addItems(qsList(names_));
    showSelection();
  }
  showChoices();
}

void ColumnPicker::adopt(const ReadOptions& options) {
  for (const auto& typed : options.types) choices_[typed.first].type = typed.second;
  for (const MissingCodes& rule : options.missingCodes) {
    for (const std::string& name : rule.columns) addCodes(choices_[name].codes, rule.codes);
  }
  showChoices();
  showSelection();
}

void ColumnPicker::fill(ReadOptions& options) const {
  options.types.clear();
  options.columns.clear();
  options.missingCodes = {{codesIn(commonCodes_->text(), decimalMark_)}};
  std::vector<MissingCodes>& rules = options.missingCodes;
  for (const std::string& name : names_) {
    const Choice& choice = choices_.at(name);
    if (choice.loaded) options.columns.push_back(name);
    if (choice.type) options.types[name] = *choice.type;
    auto rule = std::find_if(rules.begin() + 1, rules.end(), [&](const MissingCodes& other) {
      return other.codes == choice.codes;
    });
    if (rule == rules.end()) rule = rules.insert(rule, {choice.codes});
    rule->columns.push_back(name);
  }
  std::erase_if(rules, [](const MissingCodes& rule) { return rule.codes.empty(); });
  if (options.columns.size() == names_.size()) options.columns.clear();
}

bool ColumnPicker::loadsNothing() const {
  return std::none_of(names_.begin(), names_.end(),
                      [this](const std::string& name) { return choices_.at(name).loaded; });
}

bool ColumnPicker::eventFilter(QObject*, QEvent* event) {
  if (event->type() != QEvent::KeyPress || static_cast<QKeyEvent*>(event)->key() != Qt::Key_Space) {
    return false;
  }
  const std::vector<int> rows = selectedRows();
  if (rows.empty()) return false;
  const bool loaded = !choices_[names_[rows.front()]].loaded;
  change(rows, [=](Choice& choice) { choice.loaded = loaded; });
  return true;
}

std::vector<int> ColumnPicker::listedRows() const {
  std::vector<int> rows;
  for (int row = 0; row < list_->count(); ++row) {
    if (!list_->isRowHidden(row)) rows.push_back(row);
  }
  return rows;
}

std::vector<int> ColumnPicker::selectedRows() const {
  std::vector<int> rows = listedRows();
  std::erase_if(rows, [this](int row) { return !list_->item(row)->isSelected(); });
  return rows;
}

void ColumnPicker::change(const std::vector<int>& rows, const std::function<void(Choice&)>& edit) {
  for (const int row : rows) edit(choices_[names_[row]]);
  showChoices();
  emit edited();
}

void ColumnPicker::showChoices() {
  const QSignalBlocker quiet(list_);
  const auto icons = typeIcons();
  for (int row = 0; row < list_->count(); ++row) {
    const Choice& choice = choices_[names_[row]];
    QString text = qs(names_[row]);
    list_->setRowHidden(row, !text.contains(search_->text(), Qt::CaseInsensitive));
    if (choice.type) text += "  ·  as " + typeWord(*choice.type);
    if (!choice.codes.empty()) text += "  ·  missing: " + qs(join(choice.codes, ", "));
    QListWidgetItem* item = list_->item(row);
    item->setText(text);
    item->setIcon(icons[static_cast<int>(choice.type.value_or(detected_[row]))]);
    item->setCheckState(choice.loaded ? Qt::Checked : Qt::Unchecked);
  }
}

void ColumnPicker::showSelection() {
  const std::vector<int> rows = selectedRows();
  const Choice first = rows.empty() ? Choice() : choices_[names_[rows.front()]];
  const auto agree = [&](auto field) {
    return std::all_of(rows.begin(), rows.end(),
                       [&](int row) { return choices_[names_[row]].*field == first.*field; });
  };
  const int type = first.type ? static_cast<int>(*first.type) + 1 : 0;
  type_->setCurrentIndex(agree(&Choice::type) ? type : -1);
  codes_->setText(agree(&Choice::codes) ? qs(join(first.codes, ", ")) : "");
  codes_->setPlaceholderText(agree(&Choice::codes) ? "None" : "Various");
  type_->setEnabled(!rows.empty());
  codes_->setEnabled(!rows.empty());
}

}  // namespace kinscope::ui
