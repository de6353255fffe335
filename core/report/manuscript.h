#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "core/report/figure_style.h"
#include "core/report/report_table.h"

namespace kinscope {

struct Paragraph {
  enum class Role { Title, Heading, Body, Warning, Note };
  Role role = Role::Body;
  std::string text;
};

struct Illustration {
  Figure figure;
  FigureStyle style;
};

// A table of contents. Each writer links its entries to their blocks, or gives their pages.
struct Contents {
  struct Entry {
    std::size_t block = 0;
    std::string text;
    bool exhibit = false;  // a table or figure, as opposed to a heading
  };
  std::vector<Entry> entries;
};

// A document as plain data, from which the HTML, Word and PDF reports are all made.
struct Manuscript {
  std::string title;
  std::vector<std::variant<Paragraph, ReportTable, Illustration, Contents>> blocks;
};

// Gives an image file's bytes. The core has no means to draw.
using FigureRenderer = std::function<std::string(const Illustration&)>;

// One page with its figures inside it.
std::string htmlManuscript(const Manuscript& manuscript, const FigureRenderer& svg);
// A Word file on A4, with real headings and tables.
std::string docxManuscript(const Manuscript& manuscript, const FigureRenderer& png);

}  // namespace kinscope
