#pragma once

#include <QRegularExpression>
#include <QStringList>
#include <string>
#include <vector>

// The pages in docs/ that are for users. A page is a path within that folder: "lessons.md".
namespace kinscope::ui {

struct ManualEntry {
  QString chapter;
  QString page;
  QString title;
  QString subtitle;
};
std::vector<ManualEntry> manualContents();

QString manualPageOf(const std::string& kind);
// An analysis's page ends with its options, from their declaration.
QString manualMarkdown(const QString& page);

// What a link spells after its #: "survey-designs".
QString anchorOf(const QString& heading);

// Matches `pattern` at the start of a word, in any letter case.
QRegularExpression wordsStarting(const QString& pattern);

struct ManualHit {
  QString page;
  QString pageTitle;
  QString heading;  // of the section; the page's title for what comes before the first
};

class ManualSearch {
 public:
  // Reads every page of the contents.
  ManualSearch();

  static QStringList wordsOf(const QString& query);
  // The sections in which each word starts a word of the text or the titles, the likeliest first.
  std::vector<ManualHit> find(const QString& query) const;

 private:
  struct Section {
    ManualHit place;
    QString text;
  };
  std::vector<Section> sections_;
};

}  // namespace kinscope::ui
