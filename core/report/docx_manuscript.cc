#include <fmt/format.h>

#include <algorithm>

#include "core/base/overloaded.h"
#include "core/io/zip_writer.h"
#include "core/report/manuscript.h"
#include "core/report/markup_writers.h"
#include "core/report/word_markup.h"

// The parts and elements are those of ECMA-376. Lengths are in twips, 1,440 to the inch.
namespace kinscope {
namespace {

constexpr double kTextWidthCm = 17;
constexpr double kTextHeightCm = 22;
constexpr std::string_view kSchemas = "http://schemas.openxmlformats.org";
constexpr std::string_view kXmlStart = R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)";

std::string wordStyles() {
  constexpr std::string_view kArial = R"(<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>)";
  struct Style {
    const char *id, *name;
    int halfPoints, before, after;
    bool heading;
    const char* outline;
  };
  std::string xml =
      fmt::format(R"({}<w:styles xmlns:w="{}/wordprocessingml/2006/main">)", kXmlStart, kSchemas);
  for (const Style& style :
       {Style{"Normal", "Normal", 20, 0, 120, false, ""},
        Style{"Title", "Title", 40, 0, 200, true, ""},
        Style{"Heading1", "heading 1", 28, 480, 120, true, R"(<w:outlineLvl w:val="0"/>)"},
        Style{"TOCHeading", "TOC Heading", 24, 280, 80, true, ""},
        Style{"TOC1", "toc 1", 20, 80, 0, false, ""}, Style{"TOC2", "toc 2", 18, 0, 0, false, ""},
        Style{"Caption", "caption", 20, 280, 80, true, ""},
        Style{"Note", "Note", 16, 60, 80, false, ""},
        Style{"Cell", "Cell", 18, 25, 25, false, ""}}) {
    xml += fmt::format(
        R"(<w:style w:type="paragraph" w:styleId="{}"><w:name w:val="{}"/><w:pPr>{})"
        R"(<w:spacing w:before="{}" w:after="{}"/>{}</w:pPr><w:rPr>{}<w:sz w:val="{}"/>)"
        R"(<w:lang w:val="en-GB"/></w:rPr></w:style>)",
        style.id, style.name, style.heading ? "<w:keepNext/>" : "", style.before, style.after,
        style.outline, std::string(kArial) + (style.heading ? "<w:b/>" : ""), style.halfPoints);
  }
  return xml + "</w:styles>";
}

// A number that the word processor works out, such as a page's.
std::string wordField(std::string_view instruction) {
  return fmt::format(R"(<w:fldSimple w:instr="{}">{}</w:fldSimple>)", instruction, wordText(""));
}

std::string wordContents(const Contents& contents) {
  std::string xml = wordParagraph("TOCHeading", wordText("Contents"));
  for (const Contents::Entry& entry : contents.entries) {
    xml += wordParagraph(
        entry.exhibit ? "TOC2" : "TOC1",
        fmt::format(R"(<w:hyperlink w:anchor="part{}">{}</w:hyperlink><w:r><w:tab/></w:r>{})",
                    entry.block, wordText(entry.text),
                    wordField(fmt::format("PAGEREF part{} \\h", entry.block))),
        fmt::format(R"(<w:tabs><w:tab w:val="right" w:pos="{}"/></w:tabs><w:ind w:left="{}"/>)",
                    kTextTwips, entry.exhibit ? 280 : 0));
  }
  return xml;
}

// Marks the block's first paragraph, for the contents to refer to.
std::string bookmarked(std::string xml, std::size_t block) {
  constexpr std::string_view kProperties = "</w:pPr>";
  return xml.insert(
      xml.find(kProperties) + kProperties.size(),
      fmt::format(R"(<w:bookmarkStart w:id="{0}" w:name="part{0}"/><w:bookmarkEnd w:id="{0}"/>)",
                  block));
}

std::string wordPicture(const Illustration& picture, std::size_t number) {
  constexpr double kEmuPerCm = 360000;
  const double width = picture.style.widthCm;
  const double height = picture.style.heightCmOf(picture.figure);
  const double scale = kEmuPerCm * std::min({1.0, kTextWidthCm / width, kTextHeightCm / height});
  const std::string drawing = fmt::format(
      R"(<w:r><w:drawing><wp:inline><wp:extent {0}/><wp:docPr id="{1}" name="Figure {1}" descr="{2}"/>)"
      R"(<a:graphic><a:graphicData uri="{3}/drawingml/2006/picture"><pic:pic><pic:nvPicPr>)"
      R"(<pic:cNvPr id="{1}" name="figure{1}.png"/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill>)"
      R"(<a:blip r:embed="figure{1}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr>)"
      R"(<a:xfrm><a:off x="0" y="0"/><a:ext {0}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>)"
      "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>",
      fmt::format(R"(cx="{:.0f}" cy="{:.0f}")", width * scale, height * scale), number,
      escapeHtml(picture.figure.title), kSchemas);
  return wordParagraph("Caption", wordText(picture.figure.title)) +
         wordParagraph("Normal", drawing, "<w:keepNext/>") +
         wordParagraph("Note", wordText(picture.figure.caption));
}

const char* wordStyleOf(Paragraph::Role role) {
  return role == Paragraph::Role::Title     ? "Title"
         : role == Paragraph::Role::Heading ? "Heading1"
         : role == Paragraph::Role::Note    ? "Note"
                                            : "Normal";
}

std::string relationship(std::string_view id, std::string_view type, std::string_view target) {
  return fmt::format(
      R"(<Relationship Id="{}" Type="{}/officeDocument/2006/relationships/{}" Target="{}"/>)", id,
      kSchemas, type, target);
}

std::string relationships(std::string_view items) {
  return fmt::format(R"({}<Relationships xmlns="{}/package/2006/relationships">{}</Relationships>)",
                     kXmlStart, kSchemas, items);
}

std::string wordContentTypes() {
  return fmt::format(
      R"({0}<Types xmlns="{1}/package/2006/content-types">)"
      R"(<Default Extension="rels" ContentType="{2}-package.relationships+xml"/>)"
      R"(<Default Extension="png" ContentType="image/png"/>)"
      R"(<Override PartName="/word/document.xml" ContentType="{2}{3}.document.main+xml"/>)"
      R"(<Override PartName="/word/footer.xml" ContentType="{2}{3}.footer+xml"/>)"
      R"(<Override PartName="/word/styles.xml" ContentType="{2}{3}.styles+xml"/></Types>)",
      kXmlStart, kSchemas, "application/vnd.openxmlformats", "-officedocument.wordprocessingml");
}

std::string wordFooter() {
  return fmt::format(R"({}<w:ftr xmlns:w="{}/wordprocessingml/2006/main">{}</w:ftr>)", kXmlStart,
                     kSchemas,
                     wordParagraph("Note", wordField("PAGE"), R"(<w:jc w:val="center"/>)"));
}

std::string wordDocument(std::string_view body) {
  return fmt::format(
      R"({0}<w:document xmlns:w="{1}/wordprocessingml/2006/main")"
      R"( xmlns:r="{1}/officeDocument/2006/relationships" xmlns:a="{1}/drawingml/2006/main")"
      R"( xmlns:wp="{1}/drawingml/2006/wordprocessingDrawing" xmlns:pic="{1}/drawingml/2006/picture">)"
      R"(<w:body>{2}<w:sectPr><w:footerReference w:type="default" r:id="footer"/>)"
      R"(<w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1134" w:right="1134")"
      R"( w:bottom="1134" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/></w:sectPr>)"
      "</w:body></w:document>",
      kXmlStart, kSchemas, body);
}

}  // namespace

std::string docxManuscript(const Manuscript& manuscript, const FigureRenderer& png) {
  std::vector<ZipEntry> parts = {
      {"[Content_Types].xml", wordContentTypes()},
      {"_rels/.rels", relationships(relationship("main", "officeDocument", "word/document.xml"))},
      {"word/styles.xml", wordStyles()},
      {"word/footer.xml", wordFooter()}};
  std::string links = relationship("styles", "styles", "styles.xml") +
                      relationship("footer", "footer", "footer.xml");
  std::size_t pictures = 0;
  const Overloaded word{[](const Paragraph& paragraph) {
                          return wordParagraph(wordStyleOf(paragraph.role),
                                               wordText(paragraph.text));
                        },
                        [](const ReportTable& table) { return wordTable(table); },
                        [](const Contents& contents) { return wordContents(contents); },
                        [&](const Illustration& picture) {
                          const std::string id = fmt::format("figure{}", ++pictures);
                          links += relationship(id, "image", "media/" + id + ".png");
                          parts.push_back({"word/media/" + id + ".png", png(picture)});
                          return wordPicture(picture, pictures);
                        }};
  std::string body;
  for (std::size_t i = 0; i < manuscript.blocks.size(); ++i) {
    body += bookmarked(std::visit(word, manuscript.blocks[i]), i);
  }
  parts.push_back({"word/document.xml", wordDocument(body)});
  parts.push_back({"word/_rels/document.xml.rels", relationships(links)});
  return zipBytes(parts);
}

}  // namespace kinscope
