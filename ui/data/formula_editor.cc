#include "ui/data/formula_editor.h"

#include <QAbstractItemView>
#include <QMimeData>
#include <QRegularExpression>
#include <QSyntaxHighlighter>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/forms/chip_field.h"

namespace kinscope::ui {
namespace {

constexpr int kSpellingRole = Qt::UserRole;
constexpr int kIsFunctionRole = Qt::UserRole + 1;

// The pieces of a formula, which may be unfinished. Each match has one of the named groups.
QRegularExpressionMatchIterator formulaPieces(const QString& formula) {
  static const QRegularExpression piece(
      R"((?<text>"[^"]*"?|'[^']*'?)|(?<number>\d[\w.]*|\.\d\w*)|(?<call>\w+(?=\s*\())|)"
      R"((?<name>`(?:[^`]|``)*`?|\w[\w.]*)|(?<bracket>[()]))",
      QRegularExpression::UseUnicodePropertiesOption);
  return piece.globalMatch(formula);
}

class FormulaColors : public QSyntaxHighlighter {
 public:
  using QSyntaxHighlighter::QSyntaxHighlighter;

 protected:
  void highlightBlock(const QString& text) override {
    for (const QRegularExpressionMatch& piece : formulaPieces(text)) {
      const bool literal = piece.hasCaptured("text") || piece.hasCaptured("number");
      if (!literal && !piece.hasCaptured("call")) continue;
      setFormat(static_cast<int>(piece.capturedStart()), static_cast<int>(piece.capturedLength()),
                literal ? theme().warning : theme().accent);
    }
  }
};

}  // namespace

FormulaEditor::FormulaEditor(const Table& table, const std::string& formula)
    : QPlainTextEdit(qs(formula)), columns_(table.columns()), announced_(toPlainText()) {
  setObjectName("formula");
  setFont(productFont(14));
  setTabChangesFocus(true);
  setFixedHeight(3 * fontMetrics().lineSpacing() + 14);
  moveCursor(QTextCursor::End);
  new FormulaColors(document());
  completer_.setWidget(this);
  completer_.setCompletionMode(QCompleter::UnfilteredPopupCompletion);
  completer_.setMaxVisibleItems(10);
  completer_.popup()->setIconSize({14, 14});
  connect(&completer_, qOverload<const QModelIndex&>(&QCompleter::activated), this,
          &FormulaEditor::complete);
  connect(this, &QPlainTextEdit::cursorPositionChanged, this, &FormulaEditor::hintAtCall);
  // Colouring counts as a change of the text too.
  connect(this, &QPlainTextEdit::textChanged, this, [this] {
    if (std::exchange(announced_, toPlainText()) == toPlainText()) return;
    markError(std::nullopt);
    emit edited();
  });
}

void FormulaEditor::insertNames(const std::vector<std::string>& names) {
  std::vector<std::string> spelled(names.size());
  std::transform(names.begin(), names.end(), spelled.begin(), formulaName);
  insertPlainText(qs(join(spelled, ", ")));
  setFocus();
}

void FormulaEditor::insertCall(const QString& function) {
  insertPlainText(function + "(" + textCursor().selectedText() + ")");
  moveCursor(QTextCursor::Left);
  setFocus();
}

void FormulaEditor::markError(std::optional<FormulaSpan> place) {
  if (!place || document()->isEmpty()) return setExtraSelections({});
  const std::string bytes = formula();
  const auto position = [&](std::size_t offset) {
    return static_cast<int>(qs(std::string_view(bytes).substr(0, offset)).size());
  };
  // What is lacking at the end is marked on the last character.
  const int begin = std::min(position(place->begin), position(bytes.size()) - 1);
  QTextEdit::ExtraSelection mark{QTextCursor(document())};
  mark.cursor.setPosition(begin);
  mark.cursor.setPosition(std::max(position(place->end), begin + 1), QTextCursor::KeepAnchor);
  mark.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
  mark.format.setUnderlineColor(theme().error);
  mark.format.setForeground(theme().error);
  mark.format.setBackground(theme().errorTint);
  setExtraSelections({mark});
}

void FormulaEditor::keyPressEvent(QKeyEvent* event) {
  const int key = event->key();
  // These are for the list of completions, or else for the dialog.
  if (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Escape ||
      key == Qt::Key_Tab || key == Qt::Key_Backtab) {
    return event->ignore();
  }
  if (key == Qt::Key_Space && event->modifiers() == Qt::ControlModifier) {
    return offerCompletions(true);
  }
  const QString before = toPlainText();
  if (event->text() == ")" && document()->characterAt(textCursor().position()) == ')' &&
      before.count(')') >= before.count('(') && !textCursor().hasSelection()) {
    moveCursor(QTextCursor::Right);  // a completion has typed it already
  } else {
    QPlainTextEdit::keyPressEvent(event);
  }
  const bool typed = !event->text().isEmpty() && event->text().front().isPrint();
  if (toPlainText() != before && (typed || completer_.popup()->isVisible())) {
    offerCompletions(false);
  } else if (key != Qt::Key_Shift) {
    completer_.popup()->hide();
  }
}

bool FormulaEditor::canInsertFromMimeData(const QMimeData* source) const {
  return source->hasFormat(kNamesMimeType) || source->hasText();
}

void FormulaEditor::insertFromMimeData(const QMimeData* source) {
  if (source->hasFormat(kNamesMimeType)) {
    return insertNames(split(source->data(kNamesMimeType).toStdString(), '\n'));
  }
  insertPlainText(source->text().left(kLongestFormula + 1).replace('\n', ' ').remove('\r'));
}

// Selects the name that ends at the cursor, or nothing.
QTextCursor FormulaEditor::nameAtCursor() const {
  QTextCursor cursor = textCursor();
  cursor.clearSelection();
  for (const QRegularExpressionMatch& piece :
       formulaPieces(toPlainText().left(cursor.position()))) {
    if (piece.hasCaptured("name") && piece.capturedEnd() == cursor.position()) {
      cursor.setPosition(static_cast<int>(piece.capturedStart()), QTextCursor::KeepAnchor);
    }
  }
  return cursor;
}

void FormulaEditor::offer(const QIcon& picture, const QString& text, const QString& spelling,
                          bool function) {
  constexpr int kMostOffers = 200;
  if (offers_.rowCount() == kMostOffers) return;
  auto* item = new QStandardItem(picture, text);
  item->setData(spelling, kSpellingRole);
  item->setData(function, kIsFunctionRole);
  offers_.appendRow(item);
}

void FormulaEditor::offerFunctions() {
  setFocus();
  offers_.clear();
  for (const FunctionHelp& function : formulaFunctions()) {
    offer(icon("function"), qs(function.call) + "  ·  " + qs(function.meaning), qs(function.name),
          true);
  }
  QTextCursor nothing = textCursor();
  nothing.clearSelection();
  showOffers(nothing);
}

void FormulaEditor::offerCompletions(bool asked) {
  const QString written = nameAtCursor().selectedText();
  const QString typed = QString(written).remove('`');
  offers_.clear();
  const auto icons = typeIcons();
  const auto offerColumns = [&](const std::function<bool(const QString&)>& fits) {
    for (const Column& column : columns_) {
      if (!fits(qs(column.name()))) continue;
      const std::string& label = column.labels().variable;
      offer(icons[static_cast<int>(column.type())],
            qs(column.name() + (label.empty() ? "" : "  ·  " + label)),
            qs(formulaName(column.name())), false);
    }
  };
  const auto at = [&](const QString& name) { return name.indexOf(typed, 0, Qt::CaseInsensitive); };
  offerColumns([&](const QString& name) { return at(name) == 0 && name.size() == typed.size(); });
  const bool whole = offers_.rowCount() > 0 && offers_.item(0)->data(kSpellingRole) == written;
  offerColumns([&](const QString& name) { return at(name) == 0 && name.size() > typed.size(); });
  for (const FunctionHelp& function : formulaFunctions()) {
    if (at(qs(function.name)) != 0) continue;
    offer(icon("function"), qs(function.call), qs(function.name), true);
  }
  offerColumns([&](const QString& name) { return at(name) > 0; });

  // After a whole name, Enter is for the dialog, and the next letter brings the list back.
  const bool finished = whole || typed == "_n" || typed == "_N";
  if (offers_.rowCount() == 0 || (!asked && (typed.isEmpty() || finished)))
    return completer_.popup()->hide();
  showOffers(nameAtCursor());
}

void FormulaEditor::showOffers(const QTextCursor& replaced) {
  replaced_ = replaced;
  QAbstractItemView* popup = completer_.popup();
  QRect place = cursorRect(replaced);
  place.setWidth(std::clamp(popup->sizeHintForColumn(0) + 24, 180, 520));
  completer_.complete(place);
  popup->setCurrentIndex(completer_.completionModel()->index(0, 0));
}

void FormulaEditor::complete(const QModelIndex& choice) {
  const QString spelling = choice.data(kSpellingRole).toString();
  const bool function = choice.data(kIsFunctionRole).toBool();
  replaced_.removeSelectedText();
  const bool open = document()->characterAt(textCursor().position()) == '(';
  function && !open ? insertCall(spelling) : insertPlainText(spelling);
}

void FormulaEditor::hintAtCall() {
  QStringList open;
  QString called;
  for (const auto& piece : formulaPieces(toPlainText().left(textCursor().position()))) {
    if (piece.captured() == "(")
      open.append(called.isEmpty() ? open.value(open.size() - 1) : called);
    if (piece.captured() == ")" && !open.isEmpty()) open.removeLast();
    called = piece.captured("call").toLower();
  }
  for (const FunctionHelp& function : formulaFunctions()) {
    if (open.isEmpty() || qs(function.name) != open.last()) continue;
    emit hinted(qs(function.call) + ": " + qs(function.meaning));
    return;
  }
  emit hinted({});
}

}  // namespace kinscope::ui
