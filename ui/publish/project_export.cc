#include "ui/publish/project_export.h"

#include <QRegularExpression>

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/project/checker_file.h"
#include "core/project/project_manuscript.h"
#include "core/report/figure_numbers.h"
#include "core/report/table_files.h"
#include "ui/common/qt_text.h"
#include "ui/figures/figure_export.h"
#include "ui/publish/pdf_manuscript.h"

namespace kinscope::ui {
namespace {

std::string svgOf(const Illustration& picture) {
  return figureSvg(picture.figure, picture.style).toStdString();
}

std::string pngOf(const Illustration& picture) {
  return figurePng(picture.figure, picture.style).toStdString();
}

// `name` is any text. Its stem must not lead out of the folder or meet another on any file system.
std::string fileStem(const std::string& name, std::vector<std::string>& taken) {
  static const QRegularExpression kUnsafe(R"([^\p{L}\p{N}_-])");
  const std::string stem = qs(name).left(60).replace(kUnsafe, "_").toStdString();
  const std::string folded = qs(stem).toLower().toStdString();
  taken.push_back(unusedName(folded, taken));
  return stem + taken.back().substr(folded.size());
}

}  // namespace

void exportReport(const ProjectResults& results, const std::filesystem::path& file) {
  const Manuscript manuscript = projectManuscript(results);
  const std::string ending = asciiLower(pathText(file.extension()));
  if (ending == ".html") return writeAtomically(file, htmlManuscript(manuscript, svgOf));
  if (ending == ".docx") return writeAtomically(file, docxManuscript(manuscript, pngOf));
  if (ending == ".pdf") return writeAtomically(file, pdfManuscript(manuscript));
  throw Error("A report is saved as .html, .pdf or .docx, not {}.", inQuotes(ending));
}

void exportFolder(const ProjectResults& results, const std::filesystem::path& folder,
                  FileNames names, const std::function<void(double)>& afterFile) {
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  if (failure) {
    throw Error("Could not make the folder {}: {}.", inQuotes(pathText(folder)),
                asciiLower(failure.message()));
  }
  const FolderCheck check(folder);
  std::vector<std::function<void()>> files;
  std::vector<std::string> stems;
  for (const AnalysisResult& result : results.analyses) {
    const std::string stem =
        fileStem(names == FileNames::ById ? result.entry.id : result.entry.title, stems) + "-";
    const Report* report = result.outcome.report.get();
    if (report == nullptr) continue;
    for (const Figure& figure : report->figures) {
      for (const char* ending : {".pdf", ".svg", ".png"}) {
        files.emplace_back([&, file = folder / pathFromText(stem + figure.name + ending)] {
          exportFigure(figure, result.entry.styleOf(figure.name), file);
        });
      }
      files.emplace_back([&, file = folder / pathFromText(stem + figure.name + "-numbers.csv")] {
        writeReportTable(figureNumbers(styled(figure, result.entry.styleOf(figure.name))), file);
      });
    }
    for (const ReportTable& table : report->tables) {
      if (table.microdata) continue;
      for (const TableFormat& format : tableFormats()) {
        files.emplace_back(
            [&, report, file = folder / pathFromText(stem + table.name + format.ending)] {
              writeReportTable(markedSimulated(table, report->simulated), file);
            });
      }
    }
  }
  for (const char* name : {"report.html", "report.pdf", "report.docx"}) {
    files.emplace_back([&, name] { exportReport(results, folder / name); });
  }
  for (std::size_t i = 0; i < files.size(); ++i) {
    files[i]();
    if (afterFile) afterFile((i + 1.0) / files.size());
  }
  check.writeCheckerFile(results);
}

}  // namespace kinscope::ui
