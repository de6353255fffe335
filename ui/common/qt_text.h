#pragma once

#include <QString>
#include <QStringList>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

// Between the core's UTF-8 and Qt's strings.
namespace kinscope::ui {

inline QString qs(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

inline QStringList qsList(const std::vector<std::string>& texts) {
  QStringList list;
  for (const std::string& text : texts) list.append(qs(text));
  return list;
}

inline QString qsPath(const std::filesystem::path& path) {
  return QString::fromStdU16String(path.generic_u16string());
}

inline std::filesystem::path toPath(const QString& text) { return {text.toStdU16String()}; }

// For a tool tip, which Qt would otherwise read as HTML if it looked like HTML.
inline QString tipText(const QString& text) {
  return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

// For a button or a menu, where & would mark a shortcut.
inline QString buttonText(QString text) { return text.replace('&', "&&"); }

}  // namespace kinscope::ui
