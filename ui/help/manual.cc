#include "ui/help/manual.h"

#include <QDir>
#include <QFile>
#include <algorithm>
#include <cmath>

#include "core/analyses/catalog.h"
#include "core/analyses/option_help.h"
#include "core/report/markup_writers.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/help/formulas.h"

namespace kinscope::ui {
namespace {

QString pageText(const QString& page) {
  QFile file(qsPath(manualFolder()) + "/" + page);
  if (file.open(QIODevice::ReadOnly)) return file.readAll();
  return "# " + page + "\n\nThis page of the manual is not installed.";
}

// In the order of a study, and then any others.
QStringList guidePages() {
  const QStringList forDevelopers = {"architecture.md", "audit.md", "installing.md",
                                     "performance.md"};
  QStringList pages = {"window.md",         "data-files.md", "raw-extracts.md",
                       "preparing-data.md", "studies.md",    "publishing.md"};
  for (const QString& page : QDir(qsPath(manualFolder())).entryList({"*.md"}, QDir::Files)) {
    if (!pages.contains(page) && !forDevelopers.contains(page)) pages << page;
  }
  return pages;
}

QString optionsSection(const OptionSet& options) {
  std::string markdown = "\n\n## Options\n\n| Option | Meaning |\n| --- | --- |\n";
  const ReportTable table = optionsTable(options);
  for (const auto& row : table.rows) {
    const auto cell = [&](const char* name) {
      return escapeMarkdown(row[table.columnIndex(name)].key());
    };
    const std::string fallback = cell("default");
    markdown += "| " + cell("label") + " (`" + row[table.columnIndex("name")].key() + "`) | " +
                cell("help") + " Takes " + cell("takes") + "." +
                (fallback.empty()                   ? ""
                 : fallback.starts_with("required") ? " R" + fallback.substr(1) + "."
                                                    : " Default: " + fallback + ".") +
                " |\n";
  }
  return qs(markdown);
}

}  // namespace

std::vector<ManualEntry> manualContents() {
  std::vector<ManualEntry> entries;
  for (const QString& page : guidePages()) {
    entries.push_back({"Using Kinscope", page, pageText(page).section('\n', 0, 0).mid(2)});
  }
  for (const auto& analysis : catalog().analyses) {
    const Analysis::Description& about = analysis->description();
    entries.push_back({qs(topicTitle(about.topic)), manualPageOf(about.kind), qs(about.question),
                       qs(about.method)});
  }
  return entries;
}

QString manualPageOf(const std::string& kind) { return "methods/" + qs(kind) + ".md"; }

QString manualMarkdown(const QString& page) {
  const Analysis* analysis = catalog().findAnalysis(QFileInfo(page).baseName().toStdString());
  return pageText(page) + (analysis != nullptr ? optionsSection(analysis->options()) : "");
}

QString anchorOf(const QString& heading) {
  static const QRegularExpression kSigns(R"([^\p{L}\p{N} _-])");
  return heading.toLower().remove(kSigns).replace(' ', '-');
}

QRegularExpression wordsStarting(const QString& pattern) {
  return QRegularExpression(R"((?<![\p{L}\p{N}])(?:)" + pattern + ")",
                            QRegularExpression::CaseInsensitiveOption);
}

ManualSearch::ManualSearch() {
  static const QRegularExpression kLinkTarget(R"(\]\([^)]*\))"), kHeading("^#+ ");
  for (const ManualEntry& entry : manualContents()) {
    QString markdown = manualMarkdown(entry.page).remove(kLinkTarget);
    takeFormulas(markdown);
    sections_.push_back({{entry.page, entry.title, entry.title}, entry.subtitle});
    bool code = false;
    for (QString line : markdown.section('\n', 1).split('\n')) {
      code = code != line.startsWith("```");
      if (!code && line.contains(kHeading)) {
        sections_.push_back({{entry.page, entry.title, line.remove(kHeading).remove('`')}});
      } else {
        sections_.back().text += "\n" + line;
      }
    }
  }
}

QStringList ManualSearch::wordsOf(const QString& query) {
  static const QRegularExpression kGaps(R"([^\p{L}\p{N}_]+)");
  return query.split(kGaps, Qt::SkipEmptyParts);
}

std::vector<ManualHit> ManualSearch::find(const QString& query) const {
  std::vector<QRegularExpression> words;
  for (const QString& word : wordsOf(query)) words.push_back(wordsStarting(word));
  const QRegularExpression phrase = wordsStarting(wordsOf(query).join(R"(\W+)"));

  std::vector<std::pair<double, ManualHit>> scored;
  for (const Section& section : sections_) {
    const ManualHit& place = section.place;
    const QString own = place.heading + "\n" + section.text;
    const auto here = [&](const QRegularExpression& word) { return own.contains(word); };
    const auto near = [&](auto& word) { return here(word) || place.pageTitle.contains(word); };
    if (!std::ranges::any_of(words, here) || !std::ranges::all_of(words, near)) continue;
    double score = own.contains(phrase) ? 4 : 0;
    for (const QRegularExpression& word : words) {
      score += (place.heading.contains(word) ? 4 : 0) + (place.pageTitle.contains(word) ? 1 : 0) +
               std::log1p(section.text.count(word));
    }
    scored.emplace_back(score, place);
  }
  std::ranges::stable_sort(scored, std::greater(), [](const auto& one) { return one.first; });
  std::vector<ManualHit> hits;
  hits.reserve(scored.size());
  for (const auto& [score, hit] : scored) hits.push_back(hit);
  return hits;
}

}  // namespace kinscope::ui
