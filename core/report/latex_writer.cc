#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/base/text.h"
#include "core/report/column_widths.h"
#include "core/report/markup_writers.h"

namespace kinscope {
namespace {

// What pdfLaTeX cannot set, or would misread, without further packages.
const std::map<std::string_view, std::string>& latexSpellings() {
  static const auto kSpellings = [] {
    // clang-format off
    std::map<std::string_view, std::string> all = {
        {"\\", "\\textbackslash{}"}, {"{", "\\{"}, {"}", "\\}"}, {"$", "\\$"}, {"&", "\\&"},
        {"#", "\\#"}, {"%", "\\%"}, {"_", "\\_"}, {"^", "\\textasciicircum{}"},
        {"~", "\\textasciitilde{}"}, {"|", "\\textbar{}"}, {"[", "{[}"}, {"]", "{]}"}, {"*", "{*}"},
        {"\"", "''"}, {"“", "``"}, {"”", "''"}, {"‘", "`"}, {"’", "'"}, {"–", "--"}, {"—", "---"},
        {"…", "\\dots{}"}, {"\n", " "}, {"\r", " "}, {"\u2009", "\\,"}, {"\u202f", "\\,"}};
    const std::pair<std::string_view, const char*> math[] = {
        {"<", "<"}, {">", ">"}, {"−", "-"}, {"∞", "\\infty"}, {"±", "\\pm"}, {"×", "\\times"},
        {"·", "\\cdot"}, {"≤", "\\leq"}, {"≥", "\\geq"}, {"≈", "\\approx"}, {"≠", "\\neq"},
        {"→", "\\to"}, {"√", "\\surd"}, {"′", "'"}, {"²", "^2"}, {"³", "^3"}, {"⁻", "^-"},
        {"¹", "^1"}, {"⁴", "^4"}, {"⁵", "^5"}, {"✓", "\\surd"}, {"ᵢ", "_i"}, {"ₙ", "_n"},
        {"₀", "_0"}, {"₁", "_1"}, {"₂", "_2"}, {"₃", "_3"}, {"ₘ", "_m"}, {"α", "\\alpha"},
        {"β", "\\beta"}, {"γ", "\\gamma"}, {"δ", "\\delta"}, {"ε", "\\varepsilon"}, {"ζ", "\\zeta"},
        {"η", "\\eta"}, {"θ", "\\theta"}, {"ι", "\\iota"}, {"κ", "\\kappa"}, {"λ", "\\lambda"},
        {"μ", "\\mu"}, {"ν", "\\nu"}, {"ξ", "\\xi"}, {"π", "\\pi"}, {"ρ", "\\rho"},
        {"σ", "\\sigma"}, {"τ", "\\tau"}, {"υ", "\\upsilon"}, {"φ", "\\phi"}, {"χ", "\\chi"},
        {"ψ", "\\psi"}, {"ω", "\\omega"}, {"Γ", "\\Gamma"}, {"Δ", "\\Delta"}, {"Θ", "\\Theta"},
        {"Λ", "\\Lambda"}, {"Π", "\\Pi"}, {"Σ", "\\Sigma"}, {"Φ", "\\Phi"}, {"Ω", "\\Omega"}};
    // clang-format on
    for (const auto& [letter, command] : math) all[letter] = fmt::format("${}$", command);
    return all;
  }();
  return kSpellings;
}

// "-1{,}234.5^{**}", for a column that is set as mathematics. Nothing if it is not a plain number.
std::optional<std::string> latexNumber(std::string_view text) {
  std::string math;
  for (; !text.empty() && text.front() != '*'; text.remove_prefix(1)) {
    if (text.starts_with("−")) {
      math += '-';
      text.remove_prefix(std::string_view("−").size() - 1);
    } else if (std::string_view("0123456789.,()<").find(text.front()) == text.npos) {
      return std::nullopt;
    } else {
      math += text.front() == ',' ? "{,}" : std::string(1, text.front());
    }
  }
  if (math == "." || text.find_first_not_of('*') != text.npos) return std::nullopt;
  return text.empty() ? math : fmt::format("{}^{{{}}}", math, text);
}

// A size of type, with its width against that of 10 pt.
struct LatexSize {
  const char* command;
  double scale;
};
constexpr LatexSize kLatexSizes[] = {
    {"", 1}, {"\\small", 0.925}, {"\\footnotesize", 0.85}, {"\\scriptsize", 0.8}};

class LatexTabular {
 public:
  // A built table takes smaller type before it wraps its labels.
  explicit LatexTabular(const ReportTable& table) : grid_(tableGrid(table)) {
    for (const LatexSize& size : kLatexSizes) {
      size_ = &size;
      measure();
      double wanted = 0;
      for (const ColumnWidth& column : columns_) wanted += column.least;
      if (grid_.centered && size.scale > 0.85) wanted += columns_[0].most - columns_[0].least;
      if (wanted <= room()) break;
    }
    // Labels get the room that is left before headings do.
    if (grid_.centered) {
      double left = room();
      for (std::size_t j = 1; j < columns_.size(); ++j) left -= columns_[j].least;
      columns_[0].least = std::clamp(left, columns_[0].least, columns_[0].most);
    }
    fit_ = fitColumns(columns_, room());
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      if (!grid_.numeric[j]) types_[j] = textType(j);
    }
    spillLabels();
  }

  std::size_t rows() const { return grid_.lines.size() - grid_.headLines; }
  std::string types() const { return join(types_, " "); }
  bool needsDcolumn() const { return types().find('D') != std::string::npos; }
  std::string size() const {
    return size_->scale == 1 ? "" : std::string(size_->command) + "\\setlength{\\tabcolsep}{3pt}\n";
  }
  std::string head() const { return "\\toprule\n" + lines(0, grid_.headLines) + "\\midrule\n"; }
  std::string body() const { return lines(grid_.headLines, grid_.lines.size()) + "\\bottomrule\n"; }

 private:
  // In the units of widthInEms(), for an article in 10 pt.
  static constexpr double kLine = 38, kDigit = 0.56;
  double room() const { return (grid_.centered ? kLine : kLine - 2) / size_->scale; }
  double gap() const { return size_->scale < 1 ? 0.68 / size_->scale : 1.7; }

  void measure() {
    columns_ = measureColumns(grid_, widthInEms, gap());
    types_.assign(columns_.size(), "r");
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      std::set<std::size_t> tails;  // in characters
      for (const GridLine& line : grid_.lines) {
        if (line.kind != GridLine::Kind::Row || line.cells[j].align != GridCell::Align::Point)
          continue;
        const std::string& text = line.cells[j].text;
        if (!text.empty() && latexNumber(text)) tails.insert(text.size() - alignmentPoint(text));
      }
      if (!grid_.numeric[j] || (!grid_.centered && tails.size() < 2)) continue;
      ColumnWidth& column = columns_[j];
      // While there is room, a digit more on the left offsets the stars.
      const bool starred = column.tail - column.decimals > kDigit && size_ != &kLatexSizes[3];
      const double before = std::round(column.head / kDigit) + (starred ? 1 : 0);
      const std::size_t after = tails.empty() ? 0 : std::max<std::size_t>(*tails.rbegin(), 1) - 1;
      types_[j] = fmt::format("D{{.}}{{.}}{{{}.{}}}", before, after);
      column.least = std::max(column.least, gap() + kDigit * (before + after + 0.56));
      column.most = std::max(column.most, column.least);
    }
  }

  double textWidth(std::size_t first, std::size_t span) const {
    return fit_.widthOf(first, span) / fit_.scale - gap();
  }

  std::string textType(std::size_t j) const {
    if (textWidth(j, 1) > columns_[j].most - gap() - 0.01) return "l";
    return fmt::format("{}p{{{:.2f}\\linewidth}}", grid_.centered ? ">{\\raggedright}" : "",
                       textWidth(j, 1) * fit_.scale * size_->scale / kLine);
  }

  // A long label runs on beside the error, which so stays right beneath its estimate.
  void spillLabels() {
    for (std::size_t i = 1; i < grid_.lines.size(); ++i) {
      if (!grid_.lines[i].continues || types_[0] == "l") continue;
      std::string& label = grid_.lines[i - 1].cells[0].text;
      const std::vector<std::string> parts =
          wrappedLines(label, widthInEms, 0.93 * textWidth(0, 1));
      if (parts.size() < 2) continue;
      label = parts.front();
      grid_.lines[i].cells[0].text = join({parts.begin() + 1, parts.end()}, " ");
    }
  }

  std::string cell(const GridLine& line, const GridCell& cell, std::size_t j) const {
    if (cell.text.empty() && cell.span == 1) return "";
    const bool decimal = types_[j].front() == 'D';
    if (cell.align == GridCell::Align::Point) {
      if (const auto math = latexNumber(cell.text); math && decimal) return *math;
      const std::string text = escapeLatex(cell.text);
      return decimal ? "\\multicolumn{1}{c}{" + text + "}" : text;
    }
    const char align = cell.align == GridCell::Align::Left                ? 'l'
                       : cell.align == GridCell::Align::Center || decimal ? 'c'
                                                                          : 'r';
    const bool ownType = cell.span == 1 && (align == 'l' || types_[j].front() == align);
    std::vector<std::string> parts = {cell.text};
    if (!ownType || align != 'l') {
      parts = wrappedLines(cell.text, widthInEms, textWidth(j, cell.span));
    }
    for (std::string& part : parts) part = escapeLatex(part);
    std::string text = join(parts, "\\\\");
    if (line.kind == GridLine::Kind::Row && align == 'c' && cell.text.ends_with('*')) {
      if (const auto math = latexNumber(cell.text)) text = "$" + *math + "$";
    }
    if (parts.size() > 1) text = fmt::format("\\shortstack[{}]{{{}}}", align, text);
    if (line.kind == GridLine::Kind::Panel) text = "\\textit{" + text + "}";
    if (line.kind == GridLine::Kind::Section) text = "\\textbf{" + text + "}";
    return ownType ? text : fmt::format("\\multicolumn{{{}}}{{{}}}{{{}}}", cell.span, align, text);
  }

  std::string lines(std::size_t from, std::size_t to) const {
    std::string text;
    for (std::size_t i = from; i < to; ++i) {
      const GridLine& line = grid_.lines[i];
      if (line.above == GridLine::Rule::Full) {
        text += "\\midrule\n";
      } else if (line.above == GridLine::Rule::OverNumbers) {
        text += fmt::format("\\cmidrule(lr){{2-{}}}\n", grid_.columns());
      } else if (i > from && line.kind == GridLine::Kind::Panel &&
                 grid_.lines[i - 1].kind == GridLine::Kind::Row) {
        text += "\\addlinespace\n";
      }
      std::vector<std::string> cells;
      std::string rules;
      forEachCell(line, [&](const GridCell& one, std::size_t j) {
        cells.push_back(cell(line, one, j));
        if (one.underlined) rules += fmt::format("\\cmidrule(lr){{{}-{}}}", j + 1, j + one.span);
      });
      text += join(cells, " & ") + " \\\\\n" + (rules.empty() ? "" : rules + "\n");
    }
    return text;
  }

  TableGrid grid_;
  std::vector<ColumnWidth> columns_;
  const LatexSize* size_ = kLatexSizes;
  FittedColumns fit_;
  std::vector<std::string> types_;
};

}  // namespace

std::string escapeLatex(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const auto lead = static_cast<unsigned char>(text.front());
    const std::string_view letter = text.substr(0, lead < 0xC0   ? 1
                                                   : lead < 0xE0 ? 2
                                                   : lead < 0xF0 ? 3
                                                                 : 4);
    const auto spelling = latexSpellings().find(letter);
    escaped += spelling != latexSpellings().end() ? spelling->second
               : lead < ' '                       ? " "
                                                  : std::string(letter);
    text.remove_prefix(letter.size());
  }
  return escaped;
}

std::string latexTable(const ReportTable& table) {
  const std::size_t rowsOnAPage = table.layout ? 48 : 40;
  const LatexTabular tabular(table);
  const std::string packages = tabular.needsDcolumn() ? "booktabs,dcolumn" : "booktabs";
  const std::string notes = table.notes.empty()
                                ? ""
                                : "\n\\smallskip\n\\parbox{\\linewidth}{\\footnotesize " +
                                      escapeLatex(join(table.notes, " ")) + "}\n";
  if (tabular.rows() > rowsOnAPage) {
    return fmt::format(
        "% Needs \\usepackage{{{0},longtable}}\n\\begingroup\n{1}\\begin{{longtable}}{{{2}}}\n"
        "\\caption{{{3}}} \\\\\n{4}\\endfirsthead\n{4}\\endhead\n{5}\\end{{longtable}}\n"
        "{6}\\endgroup\n",
        packages, tabular.size(), tabular.types(), escapeLatex(table.title), tabular.head(),
        tabular.body(), notes.empty() ? "" : "\\noindent" + notes.substr(1));
  }
  return fmt::format(
      "% Needs \\usepackage{{{}}}\n\\begin{{table}}\n\\centering\n\\caption{{{}}}\n\\smallskip\n{}"
      "\\begin{{tabular}}{{{}}}\n{}{}\\end{{tabular}}\n{}\\end{{table}}\n",
      packages, escapeLatex(table.title), tabular.size(), tabular.types(), tabular.head(),
      tabular.body(), notes);
}

}  // namespace kinscope
