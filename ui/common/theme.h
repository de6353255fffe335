#pragma once

#include <QColor>
#include <QFont>
#include <QIcon>
#include <array>

namespace kinscope::ui {

struct Theme {
  bool dark;
  QColor page;     // results and data
  QColor panel;    // options
  QColor sidebar;  // the navigator
  QColor field;
  QColor border;
  QColor text;
  QColor muted;
  QColor accent;
  QColor onAccent;
  QColor tint;  // a selection's background
  QColor warning, warningTint;
  QColor error, errorTint;
};

const Theme& theme();

// Sets the application's style, font, palette and style sheet (resources/theme/style.qss). Widgets
// that paint themselves get a palette change.
void applyTheme(bool dark);

// It has Greek letters, and digits of one width.
QFont productFont(double pixels);

// resources/icons/NAME.svg, in the text colour of whichever theme is current when it is painted.
QIcon icon(const QString& name);

// By ColumnType. Each call reads the files.
std::array<QIcon, 3> typeIcons();

}  // namespace kinscope::ui
