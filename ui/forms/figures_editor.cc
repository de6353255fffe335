#include "ui/forms/figures_editor.h"

#include <QLineEdit>
#include <algorithm>

#include "core/report/figure_sheet.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"
#include "ui/forms/option_form.h"

namespace kinscope::ui {
namespace {

class FiguresEditor : public OptionEditor {
 public:
  explicit FiguresEditor(const FiguresOption& option) : option_(option) {
    add_->setObjectName("addFigure");
    auto* column = makeColumn(this, 4);
    column->addLayout(cards_);
    column->addWidget(add_, 0, Qt::AlignLeft);
    setFocusProxy(add_);
    connect(add_, &QPushButton::clicked, this, [this] {
      // The form may show anew while the dialog is open.
      const auto pick = pick_;
      if (const std::optional<TreeValue> picked = pick ? pick() : std::nullopt) {
        change([&](TreeValue::List& records) { records.push_back(*picked); });
      }
    });
  }

  void display(const FormState& state) override {
    pick_ = state.pickFigure;
    records_ = state.inputs.given(option_).items();
    add_->setEnabled(records_.size() < kMostSheetFigures);
    if (rows_.size() != records_.size()) {
      clearLayout(cards_);
      rows_.clear();
      while (rows_.size() < records_.size()) addCard();
      restoreTabOrder(*this);
    }
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Fields record = fieldsIn(records_[i]);
      const auto source = std::ranges::find(
          state.analyses, record[FigureRecord::kAnalysis].display(), &OtherAnalysis::id);
      const QString figure = qs(record[FigureRecord::kFigure].display()).replace('_', ' ');
      rows_[i].source->setText(
          (source != state.analyses.end() ? qs(source->name) : "An analysis that is gone") +
          (figure.isEmpty() ? "" : ": " + figure));
      if (!rows_[i].title->isModified())
        rows_[i].title->setText(qs(record[FigureRecord::kTitle].display()));
    }
  }

 private:
  struct Row {
    QLabel* source;
    QLineEdit* title;
  };

  void change(const std::function<void(TreeValue::List&)>& edit) {
    TreeValue::List records = records_;
    edit(records);
    if (records != records_) emit edited(records.empty() ? TreeValue() : records);
  }

  void addCard() {
    const std::size_t index = rows_.size();
    const QString letter = "(" + qs(partLetter(index)) + ")";
    const Row row = rows_.emplace_back(Row{makeLabel({}, TextLook::Help), new QLineEdit});
    row.title->setObjectName("Title of " + letter);
    row.title->setAccessibleName(row.title->objectName());
    row.title->setPlaceholderText("Title");
    auto* heading = makeRow(nullptr, 2);
    heading->addWidget(makeLabel(letter, TextLook::Strong));
    heading->addWidget(row.title, 1);
    const auto addTool = [&](const char* icon, const QString& name, bool enabled,
                             const auto& edit) {
      QToolButton* tool = makeIconButton(icon, name.arg(letter));
      tool->setObjectName(name.arg(letter));
      tool->setEnabled(enabled);
      heading->addWidget(tool);
      connect(tool, &QToolButton::clicked, this, [=, this] {
        commitTitles();
        change(edit);
      });
    };
    addTool("chevron-up", "Move %1 earlier", index > 0,
            [=](TreeValue::List& all) { std::swap(all[index], all[index - 1]); });
    addTool("chevron-down", "Move %1 later", index + 1 < records_.size(),
            [=](TreeValue::List& all) { std::swap(all[index], all[index + 1]); });
    addTool("close", "Remove %1", true, [=](TreeValue::List& all) {
      all.erase(all.begin() + static_cast<std::ptrdiff_t>(index));
    });
    auto* card = new QFrame;
    card->setProperty("look", "card");
    auto* column = makeColumn(card, 3, 6);
    column->addLayout(heading);
    column->addWidget(row.source);
    cards_->addWidget(card);
    connect(row.title, &QLineEdit::editingFinished, this, &FiguresEditor::commitTitles);
  }

  void commitTitles() {
    change([&](TreeValue::List& records) {
      for (std::size_t i = 0; i < std::min(rows_.size(), records.size()); ++i) {
        if (!rows_[i].title->isModified()) continue;
        rows_[i].title->setModified(false);
        const std::string typed = rows_[i].title->text().trimmed().toStdString();
        Fields record = fieldsIn(records_[i]);
        record.set(FigureRecord::kTitle, typed.empty() ? TreeValue() : typed);
        records[i] = record;
      }
    });
  }

  const FiguresOption& option_;
  TreeValue::List records_;
  std::vector<Row> rows_;
  std::function<std::optional<TreeValue>()> pick_;
  QVBoxLayout* cards_ = makeColumn(nullptr, 6);
  QPushButton* add_ = makeButton("Add a figure…", ButtonLook::Quiet, "plus");
};

}  // namespace

OptionEditor* makeFiguresEditor(const FiguresOption& option) { return new FiguresEditor(option); }

}  // namespace kinscope::ui
