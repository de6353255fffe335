#include <fmt/format.h>

#include "core/base/overloaded.h"
#include "core/report/manuscript.h"
#include "core/report/markup_writers.h"

namespace kinscope {
namespace {

// As an image, an SVG cannot run a script or clash with another's ids.
std::string svgAddress(std::string_view svg) {
  std::string address = "data:image/svg+xml;charset=utf-8,";
  for (const char c : svg) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain = byte >= ' ' && byte < 127 && std::string_view("%#&<>\"").find(c) == svg.npos;
    address += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return address;
}

std::string htmlParagraph(const Paragraph& paragraph) {
  const std::string text = escapeHtml(paragraph.text);
  switch (paragraph.role) {
    case Paragraph::Role::Title:
      return "<h1>" + text + "</h1>\n";
    case Paragraph::Role::Heading:
      return "<h2>" + text + "</h2>\n";
    case Paragraph::Role::Warning:
      return "<p class=\"warning\">" + text + "</p>\n";
    case Paragraph::Role::Note:
      return "<p><small>" + text + "</small></p>\n";
    case Paragraph::Role::Body:
      break;
  }
  return "<p>" + text + "</p>\n";
}

std::string htmlContents(const Contents& contents) {
  std::string html = "<nav><h2>Contents</h2>\n";
  for (const Contents::Entry& entry : contents.entries) {
    html +=
        fmt::format("<p{}><a href=\"#part{}\">{}</a></p>\n",
                    entry.exhibit ? " class=\"exhibit\"" : "", entry.block, escapeHtml(entry.text));
  }
  return html + "</nav>\n";
}

}  // namespace

std::string htmlManuscript(const Manuscript& manuscript, const FigureRenderer& svg) {
  const auto figure = [&](const Illustration& picture) {
    return fmt::format(
        "<figure><p><b>{0}</b></p><img alt=\"{0}\" style=\"width:{1:.1f}cm\" src=\"{2}\">\n"
        "<figcaption><small>{3}</small></figcaption></figure>\n",
        escapeHtml(picture.figure.title), picture.style.widthCm, svgAddress(svg(picture)),
        escapeHtml(picture.figure.caption));
  };
  const Overloaded html{[](const Paragraph& paragraph) { return htmlParagraph(paragraph); },
                        [](const ReportTable& table) { return htmlTable(table); }, figure,
                        [](const Contents& contents) { return htmlContents(contents); }};
  std::string body;
  for (std::size_t i = 0; i < manuscript.blocks.size(); ++i) {
    body += fmt::format("<div id=\"part{}\">{}</div>\n", i, std::visit(html, manuscript.blocks[i]));
  }
  return htmlPage(manuscript.title, body);
}

}  // namespace kinscope
