#pragma once

#include <QComboBox>
#include <filesystem>

#include "core/io/file_outline.h"

namespace kinscope::ui {

// Chooses what tells the columns of a text file apart: separators, a codebook, or a ruler.
class LayoutSource : public QComboBox {
  Q_OBJECT

 public:
  // Edits `options`. It and `outline` must outlive this.
  LayoutSource(ReadOptions& options, const FileOutline& outline, std::filesystem::path dataFile);

  // Shows the options as they are now, and what was detected.
  void display(const ReadOptions& detected = {});

 signals:
  void edited();

 private:
  enum Item { kDetect, kSeparated, kRuled, kFirstCodebook };

  void choose(int index);

  ReadOptions& options_;
  const FileOutline& outline_;
  std::filesystem::path dataFile_;
};

}  // namespace kinscope::ui
