#pragma once

#include <QGridLayout>
#include <QWidget>

#include "core/io/file_outline.h"

namespace kinscope::ui {

// The import options that concern the whole file, as far as its format has them.
class LayoutChoices : public QWidget {
  Q_OBJECT

 public:
  // Edits `options`, which must outlive it.
  LayoutChoices(ReadOptions& options, const FileOutline& outline);

  // Shows the options as they are now. One that is left open says what was detected.
  void display(const ReadOptions& detected = {});

 signals:
  void edited();

 private:
  template <typename Value>
  using Choices = std::vector<std::pair<QString, Value>>;
  template <typename Value>
  void add(QGridLayout* grid, const QString& name, const QString& label, Value ReadOptions::*field,
           Choices<Value> choices);
  void addEncodings(QGridLayout* grid, const std::string& legacyWords);
  QWidget* makeRareChoices(bool text);

  ReadOptions& options_;
  std::vector<std::function<void(const ReadOptions&)>> displays_;
};

}  // namespace kinscope::ui
