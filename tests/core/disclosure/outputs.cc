#include "tests/core/disclosure/outputs.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.h"
#include "core/io/zip_reader.h"
#include "core/project/checker_file.h"
#include "core/project/project_manuscript.h"
#include "core/project/result_json.h"
#include "core/report/figure_numbers.h"
#include "core/report/table_files.h"
#include "core/report/text_writer.h"
#include "core/stats/summary.h"

namespace kinscope::testing {
namespace {

std::string unpacked(const std::string& bytes) {
  if (!bytes.starts_with("PK")) return bytes;
  ZipReader archive(bytes);
  std::string all;
  for (const std::string& name : archive.names()) all += archive.contents(name);
  return all;
}

// What a drawing of it would have beside its marks.
std::string figureWords(const Figure& figure) {
  std::vector<std::string> words = {figure.name, figure.title, figure.caption};
  for (const Panel& panel : figure.panels) {
    words.push_back(panel.title);
    for (const Axis* axis : {&panel.x, &panel.y}) {
      words.insert(words.end(), {axis->title, exactText(axis->min.value_or(0)),
                                 exactText(axis->max.value_or(0)), join(axis->categories, "\n")});
    }
  }
  return join(words, "\n");
}

}  // namespace

std::map<std::string, std::string> everyOutput(const ProjectResults& results) {
  const Manuscript manuscript = projectManuscript(results);
  const auto noPicture = [](const Illustration&) { return std::string("<svg/>"); };
  std::map<std::string, std::string> all = {
      {"JSON", resultJson(results.analyses)},
      {"report.html", htmlManuscript(manuscript, noPicture)},
      {"report.docx", unpacked(docxManuscript(manuscript, noPicture))}};
  if (results.disclosure) all["checker"] = checkerText(results);
  for (const DataResult& data : results.data) all[data.recipe.name] = data.outcome.message;
  for (const auto& [entry, outcome] : results.analyses) {
    all[entry.id + " text"] = outcome.report ? plainText(*outcome.report) : outcome.message;
    if (!outcome.report) continue;
    for (const ReportTable& table : outcome.report->tables) {
      if (table.microdata) continue;
      for (const TableFormat& format : tableFormats()) {
        all[entry.id + "-" + table.name + format.ending] = unpacked(format.bytes(table));
      }
    }
    for (const Figure& figure : outcome.report->figures) {
      all[entry.id + " figure " + figure.name] =
          figureWords(figure) + plainText(figureNumbers(figure));
    }
  }
  return all;
}

std::string firstLeak(const std::map<std::string, std::string>& outputs,
                      const std::vector<std::string>& secrets) {
  for (const auto& [name, text] : outputs) {
    for (const std::string& secret : secrets) {
      const std::size_t at = text.find(secret);
      if (at == std::string::npos) continue;
      return fmt::format("{} has {}: {}", name, secret,
                         text.substr(at - std::min<std::size_t>(at, 60), 120));
    }
  }
  return {};
}

std::set<double> extremesOf(const Table& table, std::size_t few) {
  std::set<double> extremes;
  for (const Column& column : table.columns()) {
    if (column.isText()) continue;
    const std::vector<double> sorted = sortedValues(column.numbers());
    for (std::size_t i = 0; i < few && 2 * few < sorted.size(); ++i) {
      for (const double value : {sorted[i], sorted[sorted.size() - 1 - i]}) {
        if (exactText(value).size() > 7 && std::ranges::count(sorted, value) == 1)
          extremes.insert(value);
      }
    }
  }
  return extremes;
}

std::string firstExtreme(const Report& report, const std::set<double>& extremes) {
  const auto isExtreme = [&](double number) {
    return !isMissing(number) && extremes.contains(number);
  };
  std::vector<ReportTable> tables = report.tables;
  for (const Value& value : report.values) {
    if (isExtreme(value.number)) return "the value " + value.name;
  }
  for (const ModelSummary& model : report.models) {
    for (const ModelSummary::Coefficient& one : model.coefficients) {
      if (isExtreme(one.estimate)) return "the model " + model.title;
    }
  }
  for (const Figure& figure : report.figures) {
    ReportTable& numbers = tables.emplace_back(figureNumbers(figure));
    for (const Panel& panel : figure.panels) {
      numbers.rows.push_back({panel.x.min, panel.x.max, panel.y.min, panel.y.max});
    }
  }
  for (const ReportTable& table : tables) {
    for (const std::vector<Cell>& row : table.rows) {
      if (!table.microdata && std::ranges::any_of(row, isExtreme, &Cell::number)) return table.name;
    }
  }
  return {};
}

std::string firstUndeclared(const Review& review) {
  for (const Finding& finding : review.findings) {
    if (finding.withheld.contains(Objection::Undeclared)) return finding.title();
  }
  return {};
}

}  // namespace kinscope::testing
