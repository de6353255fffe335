#pragma once

#include <QByteArray>
#include <QImage>
#include <filesystem>

#include "core/report/figure_style.h"

// A figure at the size, resolution and font size of its style. All formats share one layout, made
// at 288 pixels to the inch, so that they agree and a font of 9 pt measures 9 pt. Failures are
// Errors.
namespace kinscope::ui {

inline constexpr double kCmPerInch = 2.54;

QSizeF inchesOf(const Figure& figure, const FigureStyle& style);

QByteArray figurePdf(const Figure& figure, const FigureStyle& style);
QByteArray figureSvg(const Figure& figure, const FigureStyle& style);
QImage figureImage(const Figure& figure, const FigureStyle& style);
QByteArray figurePng(const Figure& figure, const FigureStyle& style);

// As vectors, within a larger drawing.
void drawFigure(QPainter& painter, const QRectF& place, const Figure& figure,
                const FigureStyle& style);

// In the format that the file's ending names: .pdf, .svg or .png.
void exportFigure(const Figure& figure, const FigureStyle& style,
                  const std::filesystem::path& file);

}  // namespace kinscope::ui
