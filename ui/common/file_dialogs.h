#pragma once

#include <QString>
#include <QStringList>
#include <QWidget>
#include <functional>

// File dialogs that start where the last one ended. Each gives nothing if the user cancels.
namespace kinscope::ui {

// A filter is such as "PDF (*.pdf)".
QStringList chooseFilesToOpen(QWidget* parent, const QString& title, const QStringList& filters);
QString chooseFileToOpen(QWidget* parent, const QString& title, const QStringList& filters);
QString chooseFolderToOpen(QWidget* parent, const QString& title);

// A name without one of the filters' endings gets that of the chosen filter.
QString chooseFileToSave(QWidget* parent, const QString& title, const QString& suggestedStem,
                         const QStringList& filters);

// Runs `work`, and shows any Error in a dialog. True if it succeeded.
bool reportingErrors(QWidget* parent, const QString& heading, const std::function<void()>& work);

}  // namespace kinscope::ui
