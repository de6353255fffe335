#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/base/text.h"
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
  std::string alignment;
  std::vector<std::vector<std::string>> rows(table.rows.size() + 1);
  for (const DisplayColumn& column : displayColumns(table)) {
    alignment += column.numeric ? 'r' : 'l';
    rows[0].push_back(escapeLatex(column.title));
    const std::vector<std::string> cells = alignedLatex(column);
    for (std::size_t i = 0; i < cells.size(); ++i) rows[i + 1].push_back(cells[i]);
  }
  std::string latex = fmt::format(
      "% Needs \\usepackage{{booktabs}}\n\\begin{{table}}\n\\centering\n\\caption{{{}}}\n"
      "\\begin{{tabular}}{{{}}}\n\\toprule\n",
      escapeLatex(table.title), alignment);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    latex += (i == 1 ? "\\midrule\n" : "") + join(rows[i], " & ") + " \\\\\n";
  }
  latex += "\\bottomrule\n\\end{tabular}\n";
  if (!table.notes.empty()) {
    latex += "\n\\smallskip\n\\parbox{0.9\\linewidth}{\\footnotesize " +
             escapeLatex(join(table.notes, " ")) + "}\n";
  }
  return latex + "\\end{table}\n";
}

}  // namespace kinscope
