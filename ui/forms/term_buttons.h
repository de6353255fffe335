#pragma once

#include <QPushButton>

#include "core/options/data_options.h"

namespace kinscope::ui {

// Makes terms of the selected variables: their interaction, squares, logarithms or dummies.
class TermButtons : public QWidget {
  Q_OBJECT

 public:
  TermButtons();
  // `accepts` is that of the role that the terms would go to.
  void display(std::vector<Column> selected, Accepts accepts);

 signals:
  void made(const std::vector<std::string>& terms);

 private:
  using Spell = std::vector<std::string> (*)(const std::vector<Column>&);
  QPushButton* add(const QString& text, const QString& help, Spell spell);

  std::vector<Column> selected_;
  QPushButton *interact_, *square_, *log_, *dummies_;
};

}  // namespace kinscope::ui
