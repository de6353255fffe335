#include "ui/lessons/prose.h"

#include <QBuffer>
#include <QFile>
#include <QRegularExpression>
#include <QTextBlock>
#include <QTextCursor>
#include <QUrl>

#include "ui/common/qt_text.h"

namespace kinscope::ui {
namespace {

constexpr int kWidestImage = 280;

// Links are followed before it is judged. Null if it lies elsewhere or is no plain picture: an SVG
// could name further files.
QImage imageWithin(const std::filesystem::path& folder, const QString& written) {
  if (folder.empty()) return {};
  std::error_code failure;
  const auto base = std::filesystem::canonical(folder, failure);
  if (failure) return {};
  const auto path = std::filesystem::canonical(
      base / toPath(QUrl::fromPercentEncoding(written.toUtf8())), failure);
  if (failure || !std::filesystem::is_regular_file(path, failure)) return {};
  const auto inside = path.lexically_relative(base);
  QFile file(qsPath(path));
  if (inside.empty() || *inside.begin() == ".." || !file.open(QIODevice::ReadOnly)) return {};
  const QByteArray bytes = file.read(32 << 20);
  const QImage png = QImage::fromData(bytes, "PNG");
  return png.isNull() ? QImage::fromData(bytes, "JPEG") : png;
}

void embedImage(QTextCursor& place, const std::filesystem::path& folder) {
  QTextImageFormat format = place.charFormat().toImageFormat();
  QImage image = imageWithin(folder, format.name());
  if (image.isNull()) {
    return place.insertText(
        "[“" + format.name() + "” is not a PNG or JPEG image in the project’s folder.]",
        QTextCharFormat());
  }
  format.setWidth(std::min(image.width(), kWidestImage));
  if (image.width() > 2 * kWidestImage) {
    image = image.scaledToWidth(2 * kWidestImage, Qt::SmoothTransformation);
  }
  QBuffer png;
  image.save(&png, "PNG");
  format.setName("data:image/png;base64," + QString::fromLatin1(png.data().toBase64()));
  place.insertImage(format);
}

}  // namespace

QString proseHtml(const std::string& markdown, const std::filesystem::path& folder) {
  QTextDocument document;
  document.setMarkdown(qs(markdown), QTextDocument::MarkdownNoHTML);
  for (int at = document.characterCount() - 1; at-- > 0;) {
    if (document.characterAt(at) != QChar::ObjectReplacementCharacter) continue;
    QTextCursor place(&document);
    place.setPosition(at);
    place.setPosition(at + 1, QTextCursor::KeepAnchor);
    if (place.charFormat().isImageFormat()) embedImage(place, folder);
  }
  for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
    QTextBlockFormat format = block.blockFormat();
    format.setTopMargin(block == document.begin() ? 0 : 10);
    format.setBottomMargin(0);
    format.setLineHeight(112, QTextBlockFormat::ProportionalHeight);
    QTextCursor(block).setBlockFormat(format);
  }
  // Without the document's own font, so that the label's applies.
  return document.toHtml().replace(QRegularExpression("<body[^>]*>"), "<body>");
}

}  // namespace kinscope::ui
