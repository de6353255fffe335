#include "ui/help/formulas.h"

#include <QAbstractTextDocumentLayout>
#include <QCryptographicHash>
#include <QFontMetrics>
#include <QRegularExpression>
#include <QSvgRenderer>
#include <QTextCursor>
#include <algorithm>
#include <cmath>

#include "ui/common/resources.h"
#include "ui/common/theme.h"

namespace kinscope::ui {
namespace {

constexpr char16_t kFormulaMark = 0xE000;  // for private use
constexpr int kFormulaObject = QTextFormat::UserObject;
constexpr int kSvgProperty = QTextFormat::UserProperty;
constexpr int kBoxProperty = QTextFormat::UserProperty + 1;
constexpr double kFormulaIndent = 24;

// Qt centres an object this far above the baseline.
double axisOf(const QTextFormat& format) {
  return QFontMetrics(format.toCharFormat().font()).xHeight() / 4.0;
}

// Where the formula lies about its baseline, in pixels. It shrinks if the page is too narrow.
QRectF boxOf(const QTextDocument& document, const QTextFormat& format) {
  constexpr double kUnitsPerEm = 1000, kEnlargement = 1.12;  // TeX's letters are small for their em
  const QRectF box = format.property(kBoxProperty).toRectF();
  const double room = document.textWidth() - 2 * document.documentMargin() - kFormulaIndent;
  double scale = document.defaultFont().pixelSize() * kEnlargement / kUnitsPerEm;
  if (room > 0) scale = std::min(scale, room / box.width());
  return {box.topLeft() * scale, box.size() * scale};
}

class FormulaPainter : public QObject, public QTextObjectInterface {
 public:
  using QObject::QObject;

  // How a layout finds the interface, in a class that needs nothing else from moc.
  void* qt_metacast(const char* name) override {
    const bool wanted = qstrcmp(name, qobject_interface_iid<QTextObjectInterface*>()) == 0;
    return wanted ? static_cast<QTextObjectInterface*>(this) : QObject::qt_metacast(name);
  }

  QSizeF intrinsicSize(QTextDocument* document, int, const QTextFormat& format) override {
    const QRectF box = boxOf(*document, format).translated(0, axisOf(format));
    return {box.width(), 2 * std::max(-box.top(), box.bottom())};
  }

  void drawObject(QPainter* painter, const QRectF& place, QTextDocument* document, int,
                  const QTextFormat& format) override {
    QByteArray svg = format.property(kSvgProperty).toByteArray();
    svg.replace("currentColor", theme().text.name().toLatin1());
    const QPointF baseline(place.left(), std::round(place.center().y() + axisOf(format)));
    QSvgRenderer(svg).render(painter, boxOf(*document, format).translated(baseline));
  }
};

}  // namespace

QString ManualFormula::picture() const {
  const QString key = (displayed ? "$$" : "$") + tex.simplified();
  return "formulas/" +
         QCryptographicHash::hash(key.toUtf8(), QCryptographicHash::Sha1).toHex().left(12) + ".svg";
}

std::vector<ManualFormula> takeFormulas(QString& markdown) {
  // A math block, any other code, or mathematics within a line.
  static const QRegularExpression kFormula(
      R"(```math\n([^`]*)```|```[\s\S]*?```|`[^`\n]*`|\$([^\s$`](?:[^$`\n]*[^\s$`])?)\$(?!\d))");
  std::vector<ManualFormula> formulas;
  QString rest;
  qsizetype done = 0;
  for (const QRegularExpressionMatch& match : kFormula.globalMatch(markdown)) {
    const bool displayed = match.hasCaptured(1);
    if (!displayed && !match.hasCaptured(2)) continue;
    formulas.push_back({match.captured(displayed ? 1 : 2), displayed});
    const QString gap = displayed ? "\n\n" : "";
    rest += markdown.mid(done, match.capturedStart() - done) + gap + QChar(kFormulaMark) + gap;
    done = match.capturedEnd();
  }
  markdown = rest + markdown.mid(done);
  return formulas;
}

void insertFormulas(QTextDocument& document, const std::vector<ManualFormula>& formulas) {
  QAbstractTextDocumentLayout* layout = document.documentLayout();
  if (layout->handlerForObject(kFormulaObject) == nullptr) {
    layout->registerHandler(kFormulaObject, new FormulaPainter(layout));
  }
  QTextCursor mark(&document);
  for (const ManualFormula& formula : formulas) {
    mark = document.find(QString(QChar(kFormulaMark)), mark);
    const QByteArray svg = resourceBytes(formula.picture());
    if (svg.isEmpty()) {
      mark.insertText(formula.tex.simplified());
      continue;
    }
    QTextCharFormat format = mark.charFormat();
    format.setObjectType(kFormulaObject);
    format.setVerticalAlignment(QTextCharFormat::AlignMiddle);
    format.setProperty(kSvgProperty, svg);
    format.setProperty(kBoxProperty, QSvgRenderer(svg).viewBoxF());
    mark.insertText(QString(QChar::ObjectReplacementCharacter), format);
    if (!formula.displayed) continue;
    QTextBlockFormat block;
    block.setLeftMargin(kFormulaIndent);
    block.setLineHeight(100, QTextBlockFormat::ProportionalHeight);
    mark.mergeBlockFormat(block);
  }
}

}  // namespace kinscope::ui
