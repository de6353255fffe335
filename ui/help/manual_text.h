#pragma once

#include <QTextDocument>

namespace kinscope::ui {

// Fills `document` from Markdown, with the product's type, spacing and ruled tables.
void typesetMarkdown(QTextDocument& document, const QString& markdown);

}  // namespace kinscope::ui
