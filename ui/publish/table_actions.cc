#include "ui/publish/table_actions.h"

#include <QApplication>
#include <QClipboard>
#include <QMimeData>
#include <QToolTip>

#include "core/report/markup_writers.h"
#include "core/report/table_files.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {

void copyTable(const ReportTable& table) {
  auto* data = new QMimeData;
  data->setHtml(qs("<meta charset=\"utf-8\">" + htmlTable(table)));
  data->setText(qs(tabSeparatedTable(table)));
  QApplication::clipboard()->setMimeData(data);
  QToolTip::showText(QCursor::pos(), "Copied");
}

void exportTable(QWidget* parent, const ReportTable& table, const QString& suggestedName,
                 const std::string& firstEnding) {
  QStringList filters;
  for (const TableFormat& format : tableFormats()) {
    filters.insert(format.ending == firstEnding ? 0 : filters.size(),
                   qs(format.name + " (*" + format.ending + ")"));
  }
  const QString file = chooseFileToSave(parent, "Export the table", suggestedName, filters);
  if (file.isEmpty()) return;
  reportingErrors(parent, "The table was not saved",
                  [&] { writeReportTable(table, toPath(file)); });
}

}  // namespace kinscope::ui
