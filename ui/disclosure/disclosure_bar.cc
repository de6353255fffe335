#include "ui/disclosure/disclosure_bar.h"

#include <QDialog>
#include <QGridLayout>
#include <cmath>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/disclosure/disclosure_actions.h"

namespace kinscope::ui {
namespace {

// "Disclosure control withholds 1 figure and parts of 2 tables."
std::string withheldSummary(const Review& review) {
  using Output = Finding::Output;
  std::vector<std::string> whole, parts;
  for (const auto& [kind, noun] :
       {std::pair(Output::Value, "value"), std::pair(Output::Table, "table"),
        std::pair(Output::Figure, "figure")}) {
    std::size_t gone = 0, cut = 0;
    for (const Finding& finding : review.findings) {
      if (finding.output == kind && !finding.withheld.empty()) ++(finding.gone ? gone : cut);
    }
    if (gone > 0) whole.push_back(counted(gone, noun));
    if (cut > 0) parts.push_back(counted(cut, noun));
  }
  const auto touches = [&](Output kind) {
    const Finding* finding = review.find(kind);
    return finding != nullptr && !finding->withheld.empty();
  };
  if (touches(Output::Analysis)) {
    whole.insert(whole.begin(), review.find(Output::Analysis)->gone ? "all results" : "some runs");
  }
  if (touches(Output::Groups)) whole.insert(whole.begin(), "small groups");
  if (touches(Output::Remarks)) parts.emplace_back("the notes");
  if (!parts.empty()) whole.push_back("parts of " + listed(parts));
  return "Disclosure control withholds " + (whole.empty() ? "nothing here" : listed(whole)) + ".";
}

// By the title that it has on screen, if any.
std::string titleOf(Finding finding, const Report& report) {
  const auto retitle = [&](const auto& outputs) {
    for (const auto& output : outputs) {
      if (output.name == finding.name && !output.title.empty())
        finding.name = inQuotes(output.title);
    }
  };
  if (finding.output == Finding::Output::Value) retitle(report.values);
  if (finding.output == Finding::Output::Table) retitle(report.tables);
  if (finding.output == Finding::Output::Figure) retitle(report.figures);
  return finding.title();
}

QWidget* makeFindings(const Screening& screening) {
  auto* list = new QWidget;
  auto* grid = new QGridLayout(list);
  grid->setContentsMargins(0, 0, 12, 0);
  grid->setHorizontalSpacing(18);
  const auto addRow = [&](const QStringList& texts, TextLook look) {
    const int row = grid->rowCount();
    for (int j = 0; j < texts.size(); ++j) {
      QLabel* label = makeLabel(texts[j], look);
      label->setWordWrap(j != 1);
      label->setAlignment(Qt::AlignTop | (j == 1 ? Qt::AlignRight : Qt::AlignLeft));
      grid->addWidget(label, row, j);
    }
  };
  addRow({"Output", "Fewest people", "Withheld"}, TextLook::Strong);
  std::vector<Finding> findings = screening.review.findings;
  std::ranges::stable_sort(findings, {}, [](const Finding& one) { return one.withheld.empty(); });
  for (const Finding& finding : findings) {
    const bool whole = finding.withheld.empty();
    if (whole && !std::isfinite(finding.fewest)) continue;
    addRow({qs(titleOf(finding, *screening.wholeReport)),
            qs(std::isfinite(finding.fewest) ? formatNumber(finding.fewest, Format::count()) : "–"),
            qs(whole ? "nothing" : finding.withheldText(screening.rules))},
           whole ? TextLook::Muted : TextLook::Body);
  }
  grid->setColumnStretch(0, 2);
  grid->setColumnStretch(2, 3);
  grid->setRowStretch(grid->rowCount(), 1);
  return makeScrollArea(list);
}

}  // namespace

DisclosureBar::DisclosureBar(Document& document) : document_(document) {
  setObjectName("disclosure");
  QPushButton* why = makeButton("Why…");
  why->setObjectName("whyWithheld");
  everything_->setObjectName("showEverything");
  addButton(why);
  addButton(everything_);
  connect(why, &QPushButton::clicked, this, &DisclosureBar::showReasons);
  connect(everything_, &QPushButton::clicked, this, [this] {
    showsEverything_ = !showsEverything_;
    showState();
    emit switched();
  });
  connect(&document, &Document::replaced, this, [this] { showsEverything_ = false; });
}

void DisclosureBar::display(const Outcome& outcome) {
  outcome_ = outcome;
  showState();
}

std::shared_ptr<const Report> DisclosureBar::shownReport() const {
  return showsEverything_ && outcome_.screening ? outcome_.screening->wholeReport : outcome_.report;
}

std::shared_ptr<const Report> DisclosureBar::releasedReport() const {
  const std::optional<DisclosureRules>& rules = document_.project().disclosure;
  return !rules || (outcome_.screening && outcome_.screening->rules == *rules) ? outcome_.report
                                                                               : nullptr;
}

void DisclosureBar::showState() {
  if (!outcome_.report || !outcome_.screening) return clear();
  everything_->setText(showsEverything_ ? "Show what may leave" : "Show everything");
  if (showsEverything_) {
    return say(Kind::Warning, "Not for release. Exports and copies still obey the rules.");
  }
  say(Kind::Prompt, qs(withheldSummary(outcome_.screening->review)));
}

void DisclosureBar::showReasons() {
  const std::shared_ptr<const Screening> screening = outcome_.screening;
  QDialog dialog(this);
  dialog.setWindowTitle("What is withheld, and why");
  dialog.resize(720, 440);
  auto* buttons = makeDialogButtons(dialog, QDialogButtonBox::Close);
  buttons->addButton("Change the &rules…", QDialogButtonBox::AcceptRole);
  buttons->button(QDialogButtonBox::Close)->setDefault(true);
  auto* column = makeColumn(&dialog, 14, 18);
  column->addWidget(makeLabel(qs("The rules are " + screening->rules.summary() + ".")));
  column->addWidget(makeFindings(*screening), 1);
  column->addWidget(buttons);
  if (dialog.exec() == QDialog::Accepted) editDisclosureRules(document_, window());
}

}  // namespace kinscope::ui
