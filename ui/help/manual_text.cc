#include "ui/help/manual_text.h"

#include <QTextBlock>
#include <QTextTable>
#include <algorithm>

#include "ui/common/theme.h"
#include "ui/help/formulas.h"

namespace kinscope::ui {
namespace {

constexpr int kBodyPixels = 14;

void restyleWords(const QTextBlock& block, bool code) {
  const int level = block.blockFormat().headingLevel();
  for (const QTextLayout::FormatRange& range : block.textFormats()) {
    QTextCharFormat format = range.format;
    const bool fixed = code || format.fontFixedPitch();
    format.clearProperty(QTextFormat::FontSizeAdjustment);
    format.clearProperty(QTextFormat::FontPointSize);
    format.setProperty(QTextFormat::FontPixelSize, level > 0 ? std::max(kBodyPixels, 30 - 6 * level)
                                                             : kBodyPixels - (fixed ? 1 : 0));
    if (level > 0) format.setFontWeight(QFont::Medium);
    if (fixed) format.setFontFamilies({"DejaVu Sans Mono", "Menlo", "Consolas", "monospace"});
    if (format.isAnchor()) format.setForeground(theme().accent);
    QTextCursor words(block);
    words.setPosition(block.position() + range.start);
    words.setPosition(block.position() + range.start + range.length, QTextCursor::KeepAnchor);
    words.setCharFormat(format);
  }
}

void restyleBlock(const QTextBlock& block) {
  QTextCursor cursor(block);
  QTextBlockFormat format = block.blockFormat();
  const bool code = format.hasProperty(QTextFormat::BlockCodeLanguage);
  const bool tight = code || cursor.currentTable() != nullptr;
  format.setTopMargin(format.headingLevel() > 1 ? 20 : tight ? 0 : 8);
  format.setBottomMargin(tight ? 0 : block.textList() != nullptr ? 2 : 8);
  format.setLineHeight(118, QTextBlockFormat::ProportionalHeight);
  format.setNonBreakableLines(false);
  if (code) format.setLeftMargin(18);
  cursor.setBlockFormat(format);
  restyleWords(block, code);
}

void restyleTable(QTextTable& table) {
  QTextTableFormat format = table.format();
  format.setBorder(0);
  format.setBorderCollapse(true);
  format.setCellSpacing(0);
  format.setCellPadding(5);
  format.setTopMargin(6);
  format.setBottomMargin(10);
  table.setFormat(format);
  for (int row = 0; row < table.rows(); ++row) {
    for (int column = 0; column < table.columns(); ++column) {
      QTextTableCell cell = table.cellAt(row, column);
      QTextTableCellFormat ruled = cell.format().toTableCellFormat();
      ruled.setBottomBorder(1);
      ruled.setBottomBorderStyle(QTextFrameFormat::BorderStyle_Solid);
      ruled.setBottomBorderBrush(row == 0 ? theme().muted : theme().border);
      cell.setFormat(ruled);
    }
  }
}

}  // namespace

void typesetMarkdown(QTextDocument& document, QString markdown) {
  const std::vector<ManualFormula> formulas = takeFormulas(markdown);
  document.setDefaultFont(productFont(kBodyPixels));
  document.setIndentWidth(22);
  document.setMarkdown(markdown,
                       QTextDocument::MarkdownFeatures(QTextDocument::MarkdownDialectGitHub) |
                           QTextDocument::MarkdownNoHTML);
  QTextCursor edit(&document);
  edit.beginEditBlock();
  for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
    restyleBlock(block);
  }
  for (QTextFrame* frame : document.rootFrame()->childFrames()) {
    if (auto* table = qobject_cast<QTextTable*>(frame)) restyleTable(*table);
  }
  insertFormulas(document, formulas);
  edit.endEditBlock();
  document.setDocumentMargin(24);
}

}  // namespace kinscope::ui
