#include "ui/results/sheet_menu.h"

#include <QMenu>

#include "core/project/sheets.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {

void addFigureToSheet(Document& document, const AnalysisNames& names, const std::string& figure,
                      const QPoint& place) {
  const std::string analysis = document.selection().name;
  QMenu menu;
  for (const AnalysisEntry& entry : document.project().analyses) {
    if (entry.kind == kSheetKind)
      menu.addAction(buttonText(qs(names.of(entry.id))))->setData(qs(entry.id));
  }
  std::string sheet;
  if (!menu.isEmpty()) {
    menu.addSeparator();
    menu.addAction("A &new sheet");
    const QAction* chosen = menu.exec(place);
    if (chosen == nullptr) return;
    sheet = chosen->data().toString().toStdString();
  }
  document.changeAndSelect("Add the figure to a sheet", [&](Project& project) {
    return Selection::analysis(addToSheet(project, sheet, analysis, figure));
  });
}

}  // namespace kinscope::ui
