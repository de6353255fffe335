#pragma once

#include <QTextDocument>
#include <vector>

// The manual's mathematics: TeX in a ```math block or between dollar signs. packaging/formulas.js
// draws each formula into resources/formulas, and finds and names them by the same rules.
namespace kinscope::ui {

struct ManualFormula {
  QString tex;
  bool displayed = false;  // on a line of its own

  // Within resourceFolder().
  QString picture() const;
};

// Leaves in `markdown` one mark for each formula that it takes out.
std::vector<ManualFormula> takeFormulas(QString& markdown);

// Puts the formulas in the place of their marks, as outlines in the theme's colour that are sharp
// at any scale. One that has no picture shows its TeX.
void insertFormulas(QTextDocument& document, const std::vector<ManualFormula>& formulas);

}  // namespace kinscope::ui
