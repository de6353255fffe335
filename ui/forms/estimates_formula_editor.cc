#include "ui/forms/estimates_formula_editor.h"

#include <QKeyEvent>
#include <QPlainTextEdit>

#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

class EstimatesFormulaEditor : public OptionEditor {
 public:
  explicit EstimatesFormulaEditor(const EstimatesFormulaOption& option) : option_(option) {
    text_->setPlaceholderText("Insert estimates, and type + − * / between them");
    text_->setTabChangesFocus(true);
    text_->setFixedHeight(6 * fontMetrics().lineSpacing() + 14);
    text_->installEventFilter(this);
    QPushButton* insert = makeButton("Insert an estimate…", ButtonLook::Quiet, "plus");
    insert->setObjectName("insertEstimate");
    auto* column = makeColumn(this, 2);
    column->addWidget(text_);
    column->addWidget(insert, 0, Qt::AlignLeft);
    setFocusProxy(text_);
    connect(insert, &QPushButton::clicked, this, [this] {
      // The form may show anew while the dialog is open.
      const auto pick = pick_;
      const std::optional<std::string> call = pick ? pick() : std::nullopt;
      if (!call) return;
      text_->insertPlainText(qs(*call));
      text_->setFocus();
      commit();
    });
  }

  void display(const FormState& state) override {
    pick_ = state.pickEstimate;
    names_ = state.names;
    const QString formula = qs(names_.withNames(state.inputs.given(option_).display()));
    if (std::exchange(shown_, formula) == formula || text_->toPlainText() == formula) return;
    text_->setPlainText(formula);
    text_->moveCursor(QTextCursor::End);
  }

 protected:
  bool eventFilter(QObject*, QEvent* event) override {
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    const bool entered = key == Qt::Key_Return || key == Qt::Key_Enter;
    if (entered || event->type() == QEvent::FocusOut) commit();
    return entered;
  }

 private:
  void commit() {
    const QString formula = text_->toPlainText();
    if (formula == shown_) return;
    emit edited(formula.isEmpty() ? TreeValue() : names_.withIds(formula.toStdString()));
  }

  const EstimatesFormulaOption& option_;
  QPlainTextEdit* text_ = new QPlainTextEdit;
  AnalysisNames names_;
  QString shown_;
  std::function<std::optional<std::string>()> pick_;
};

}  // namespace

OptionEditor* makeEstimatesFormulaEditor(const EstimatesFormulaOption& option) {
  return new EstimatesFormulaEditor(option);
}

}  // namespace kinscope::ui
