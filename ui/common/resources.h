#pragma once

#include <QByteArray>
#include <QString>
#include <filesystem>

// The files that come with the program, in ../share/kinscope beside it.
namespace kinscope::ui {

std::filesystem::path resourceFolder();
std::filesystem::path manualFolder();

// A file in resourceFolder(); empty if it cannot be read.
QByteArray resourceBytes(const QString& name);

}  // namespace kinscope::ui
