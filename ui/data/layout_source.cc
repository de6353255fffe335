#include "ui/data/layout_source.h"

#include <algorithm>

#include "core/base/atomic_file.h"
#include "core/io/fixed/guess_layout.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {

LayoutSource::LayoutSource(ReadOptions& options, const FileOutline& outline,
                           std::filesystem::path dataFile)
    : options_(options), outline_(outline), dataFile_(std::move(dataFile)) {
  setObjectName("layoutSource");
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  connect(this, &QComboBox::activated, this, &LayoutSource::choose);
  display();
}

void LayoutSource::display(const ReadOptions& detected) {
  std::vector<std::string> files = outline_.codebooks;
  auto chosen = std::find(files.begin(), files.end(), options_.layoutFile);
  if (chosen == files.end() && !options_.layoutFile.empty()) {
    chosen = files.insert(chosen, options_.layoutFile);
  }
  const bool separated = outline_.format == FileFormat::Delimited;
  const bool open = options_.layout.empty() && options_.layoutFile.empty();
  const std::string found = separated ? "separators" : detected.layoutFile;
  clear();
  addItems({open && !found.empty() ? "Auto: " + qs(found) : "Detect", "Separators",
            "Fixed width, ruled here"});
  for (const std::string& file : files) addItem("Fixed width, from " + qs(file));
  addItem("Fixed width, from another file…");
  if (!options_.layout.empty()) {
    setCurrentIndex(kRuled);
  } else if (chosen != files.end()) {
    setCurrentIndex(kFirstCodebook + static_cast<int>(chosen - files.begin()));
  } else {
    setCurrentIndex(options_.separator ? kSeparated : kDetect);
  }
}

void LayoutSource::choose(int index) {
  std::string file;
  if (index == count() - 1) {
    const QString picked =
        chooseFileToOpen(this, "Choose the layout",
                         {"Codebooks and dictionaries (*.xml *.dct *.do)", "All files (*)"});
    if (picked.isEmpty()) return display();
    file = pathText(toPath(picked).lexically_proximate(dataFile_.parent_path()));
  } else if (index >= kFirstCodebook) {
    const std::size_t place = index - kFirstCodebook;
    file = place < outline_.codebooks.size() ? outline_.codebooks[place] : options_.layoutFile;
  }
  options_.layoutFile = file;
  if (index != kRuled) {
    options_.layout.clear();
  } else if (options_.layout.empty()) {
    options_.layout = guessFields(outline_.firstLines);
  }
  // A separator is what keeps a codebook beside the file from being used.
  if (index != kSeparated) {
    options_.separator.reset();
  } else if (!options_.separator && !outline_.codebooks.empty()) {
    options_.separator = ',';
  }
  emit edited();
}

}  // namespace kinscope::ui
