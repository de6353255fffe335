#include "ui/publish/table_actions.h"

#include <QApplication>
#include <QClipboard>
#include <QMimeData>
#include <QToolTip>

#include "core/base/atomic_file.h"
#include "core/report/markup_writers.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {

void copyTable(ReportTable table, bool simulated) {
  if (simulated) table.notes.emplace_back("Simulated data.");
  auto* data = new QMimeData;
  data->setHtml(qs("<meta charset=\"utf-8\">" + htmlTable(table)));
  data->setText(qs(tabSeparatedTable(table)));
  QApplication::clipboard()->setMimeData(data);
  QToolTip::showText(QCursor::pos(), "Copied");
}

void exportTable(QWidget* parent, ReportTable table, bool simulated, const QString& suggestedName) {
  if (simulated) table.notes.emplace_back("Simulated data.");
  const QString file =
      chooseFileToSave(parent, "Export the table", suggestedName, {"LaTeX (*.tex)"});
  if (file.isEmpty()) return;
  reportingErrors(parent, "The table was not saved",
                  [&] { writeAtomically(toPath(file), latexTable(table)); });
}

}  // namespace kinscope::ui
