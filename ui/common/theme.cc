#include "ui/common/theme.h"

#include <QApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QProxyStyle>
#include <QSvgRenderer>

#include "ui/common/qt_text.h"
#include "ui/common/resources.h"

namespace kinscope::ui {
namespace {

const Theme kLight{.dark = false,
                   .page = 0xffffff,
                   .panel = 0xf7f8fa,
                   .sidebar = 0xeef0f4,
                   .field = 0xffffff,
                   .border = 0xd0d5dd,
                   .text = 0x1b2129,
                   .muted = 0x5c6674,
                   .accent = 0x0068a5,
                   .onAccent = 0xffffff,
                   .tint = 0xd9eaf6,
                   .warning = 0x9a6200,
                   .warningTint = 0xfff5df,
                   .error = 0xb3261e,
                   .errorTint = 0xfdeceb};

const Theme kDark{.dark = true,
                  .page = 0x191c21,
                  .panel = 0x20242b,
                  .sidebar = 0x15171b,
                  .field = 0x2a2f38,
                  .border = 0x414955,
                  .text = 0xe6e9ee,
                  .muted = 0xa0a9b6,
                  .accent = 0x62b5ee,
                  .onAccent = 0x0c1620,
                  .tint = 0x24405a,
                  .warning = 0xf0b849,
                  .warningTint = 0x3a301a,
                  .error = 0xff9189,
                  .errorTint = 0x422323};

const Theme* currentTheme = &kLight;

QPalette paletteOf(const Theme& colors) {
  QPalette palette(colors.panel);
  palette.setColor(QPalette::Window, colors.panel);
  palette.setColor(QPalette::Base, colors.field);
  palette.setColor(QPalette::AlternateBase, colors.panel);
  palette.setColor(QPalette::Button, colors.field);
  palette.setColor(QPalette::Highlight, colors.accent);
  palette.setColor(QPalette::HighlightedText, colors.onAccent);
  palette.setColor(QPalette::Link, colors.accent);
  palette.setColor(QPalette::PlaceholderText, colors.muted);
  for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
    palette.setColor(role, colors.text);
    palette.setColor(QPalette::Disabled, role, colors.border.darker(colors.dark ? 60 : 135));
  }
  return palette;
}

QString styleSheetOf(const Theme& colors) {
  QString sheet = resourceBytes("theme/style.qss");
  const std::pair<const char*, QColor> tokens[] = {
      {"page", colors.page},   {"panel", colors.panel},        {"sidebar", colors.sidebar},
      {"field", colors.field}, {"border", colors.border},      {"text", colors.text},
      {"muted", colors.muted}, {"accent", colors.accent},      {"onAccent", colors.onAccent},
      {"tint", colors.tint},   {"warning", colors.warning},    {"warningTint", colors.warningTint},
      {"error", colors.error}, {"errorTint", colors.errorTint}};
  for (const auto& [name, color] : tokens) sheet.replace(QString("<%1>").arg(name), color.name());
  QColor veil = colors.page;
  veil.setAlpha(170);
  return sheet.replace("<veil>", veil.name(QColor::HexArgb))
      .replace("<folder>", qsPath(resourceFolder() / "theme"))
      .replace("<scheme>", colors.dark ? "dark" : "light");
}

// A click on a slider's groove puts the handle there.
class ProductStyle : public QProxyStyle {
 public:
  ProductStyle() : QProxyStyle("Fusion") {}
  int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                QStyleHintReturn* data) const override {
    if (hint == SH_Slider_AbsoluteSetButtons) return Qt::LeftButton;
    return QProxyStyle::styleHint(hint, option, widget, data);
  }
};

class ThemedIcon : public QIconEngine {
 public:
  explicit ThemedIcon(QByteArray svg) : svg_(std::move(svg)) {}

  void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State) override {
    const QColor color = mode == QIcon::Disabled ? theme().border : theme().muted;
    QSvgRenderer(QByteArray(svg_).replace("currentColor", color.name().toLatin1()))
        .render(painter, rect);
  }
  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
    if (size.isEmpty()) return {};
    QPixmap image(size);
    image.fill(Qt::transparent);
    QPainter painter(&image);
    paint(&painter, image.rect(), mode, state);
    return image;
  }
  QIconEngine* clone() const override { return new ThemedIcon(svg_); }

 private:
  QByteArray svg_;
};

}  // namespace

const Theme& theme() { return *currentTheme; }

void applyTheme(bool dark) {
  currentTheme = dark ? &kDark : &kLight;
  if (qApp->styleSheet().isEmpty()) QApplication::setStyle(new ProductStyle);
  QApplication::setFont(productFont(13));
  QApplication::setPalette(paletteOf(theme()));
  qApp->setStyleSheet(styleSheetOf(theme()));
}

QFont productFont(double pixels) {
  QFont font(QStringList{"Roboto", "Helvetica Neue", "Segoe UI", "DejaVu Sans"});
  font.setPixelSize(qRound(pixels));
  font.setHintingPreference(QFont::PreferVerticalHinting);
  return font;
}

QIcon icon(const QString& name) {
  return QIcon(new ThemedIcon(resourceBytes("icons/" + name + ".svg")));
}

std::array<QIcon, 3> typeIcons() { return {icon("number"), icon("text"), icon("date")}; }

}  // namespace kinscope::ui
