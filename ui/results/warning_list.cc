#include "ui/results/warning_list.h"

#include <algorithm>

#include "core/base/text.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {

WarningList::WarningList() {
  setObjectName("warnings");
  makeColumn(this, 6);
  hide();
}

void WarningList::display(const Report& report) {
  std::size_t used = 0;
  std::vector<std::string> plain;
  for (const std::string& warning : report.warnings) {
    std::vector<Remedy> remedies = report.remedies;
    std::erase_if(remedies, [&](const Remedy& remedy) { return remedy.warning != warning; });
    if (remedies.empty()) {
      plain.push_back(warning);
    } else {
      showRow(used++, warning, std::move(remedies));
    }
  }
  if (!plain.empty()) showRow(used++, join(plain, "\n"), {});
  for (std::size_t i = used; i < rows_.size(); ++i) showRow(i, {}, {});
  setVisible(used > 0);
}

void WarningList::showRow(std::size_t index, const std::string& text,
                          std::vector<Remedy> remedies) {
  if (index == rows_.size()) {
    rows_.push_back({new Notice});
    layout()->addWidget(rows_.back().notice);
  }
  Row& row = rows_[index];
  row.remedies = std::move(remedies);
  for (std::size_t j = row.buttons.size(); j < row.remedies.size(); ++j) {
    QPushButton* button = row.buttons.emplace_back(makeButton({}));
    button->setObjectName("remedy");
    row.notice->addButton(button);
    // A copy, since the change of options may replace the row's.
    connect(button, &QPushButton::clicked, this,
            [this, index, j] { emit remedyChosen(Remedy(rows_[index].remedies.at(j))); });
  }
  for (std::size_t j = 0; j < row.buttons.size(); ++j) {
    if (j < row.remedies.size()) row.buttons[j]->setText(buttonText(qs(row.remedies[j].label)));
    row.buttons[j]->setVisible(j < row.remedies.size());
  }
  if (row.notice->message() != qs(text)) row.notice->say(Notice::Kind::Warning, qs(text));
}

}  // namespace kinscope::ui
