#pragma once

#include <QTextDocument>

namespace kinscope::ui {

// Fills `document` from Markdown, with the product's type, spacing, ruled tables and formulas.
void typesetMarkdown(QTextDocument& document, QString markdown);

}  // namespace kinscope::ui
