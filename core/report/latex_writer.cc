#include <fmt/core.h>

#include <algorithm>
#include <map>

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

// Pads each number with the widest tail, unseen, and lets its own tail overlap that.
std::vector<std::string> alignedLatex(const DisplayColumn& column) {
  std::string widest;
  for (const std::string& cell : column.cells) {
    const std::string tail = column.numeric ? cell.substr(alignmentPoint(cell)) : "";
    if (tail.size() > widest.size()) widest = tail;
  }
  std::vector<std::string> cells;
  for (const std::string& cell : column.cells) {
    const std::size_t point = column.numeric ? alignmentPoint(cell) : cell.size();
    const bool full = cell.size() - point == widest.size() && cell.find_first_of("*)") == cell.npos;
    cells.push_back(full || cell.empty()
                        ? escapeLatex(cell)
                        : fmt::format("{}\\rlap{{{}}}\\phantom{{{}}}",
                                      escapeLatex(cell.substr(0, point)),
                                      escapeLatex(cell.substr(point)), escapeLatex(widest)));
  }
  return cells;
}

struct LatexLayout {
  std::string columns;  // the column specification
  std::string size;     // commands that shrink the table
};

// A table that is too wide for a page gets wrapped text, stacked headings and then smaller type.
LatexLayout latexLayout(const std::vector<DisplayColumn>& columns,
                        std::vector<std::string>& heads) {
  constexpr double kLine = 76;  // characters
  std::vector<WidthRange> ranges;
  ranges.reserve(columns.size());
  for (const DisplayColumn& column : columns) ranges.push_back(widthInCharacters(column));
  const FittedColumns fit = fitColumns(ranges, kLine);
  LatexLayout layout;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const bool squeezed = fit.widths[j] < ranges[j].most * fit.scale;
    if (!columns[j].numeric) {
      layout.columns +=
          squeezed ? fmt::format("p{{{:.2f}\\linewidth}}", (fit.widths[j] - 1) / kLine) : "l";
      continue;
    }
    layout.columns += 'r';
    if (!squeezed) continue;
    std::vector<std::string> words;
    for (const std::string& word : split(columns[j].title, ' ')) words.push_back(escapeLatex(word));
    heads[j] = "\\shortstack[r]{" + join(words, "\\\\") + "}";
  }
  if (fit.scale < 1) {
    layout.size = std::string(fit.scale < 0.8 ? "\\scriptsize" : "\\footnotesize") +
                  "\\setlength{\\tabcolsep}{3pt}\n";
  }
  return layout;
}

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
  constexpr std::size_t kRowsOnAPage = 40;
  const std::vector<DisplayColumn> columns = displayColumns(table);
  std::vector<std::vector<std::string>> rows(table.rows.size() + 1);
  for (const DisplayColumn& column : columns) {
    rows[0].push_back(escapeLatex(column.title));
    const std::vector<std::string> cells = alignedLatex(column);
    for (std::size_t i = 0; i < cells.size(); ++i) rows[i + 1].push_back(cells[i]);
  }
  const LatexLayout layout = latexLayout(columns, rows[0]);
  const std::string head = "\\toprule\n" + join(rows[0], " & ") + " \\\\\n\\midrule\n";
  std::string body;
  for (std::size_t i = 1; i < rows.size(); ++i) body += join(rows[i], " & ") + " \\\\\n";
  const std::string notes = table.notes.empty()
                                ? ""
                                : "\n\\smallskip\n\\parbox{0.9\\linewidth}{\\footnotesize " +
                                      escapeLatex(join(table.notes, " ")) + "}\n";
  if (table.rows.size() > kRowsOnAPage) {
    return fmt::format(
        "% Needs \\usepackage{{booktabs,longtable}}\n\\begingroup\n{0}\\begin{{longtable}}{{{1}}}\n"
        "\\caption{{{2}}} \\\\\n{3}\\endfirsthead\n{3}\\endhead\n{4}\\bottomrule\n"
        "\\end{{longtable}}\n{5}\\endgroup\n",
        layout.size, layout.columns, escapeLatex(table.title), head, body, notes);
  }
  return fmt::format(
      "% Needs \\usepackage{{booktabs}}\n\\begin{{table}}\n\\centering\n\\caption{{{}}}\n{}"
      "\\begin{{tabular}}{{{}}}\n{}{}\\bottomrule\n\\end{{tabular}}\n{}\\end{{table}}\n",
      escapeLatex(table.title), layout.size, layout.columns, head, body, notes);
}

}  // namespace kinscope
