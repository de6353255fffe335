#include "ui/results/guess_notice.h"

#include <algorithm>

#include "core/analyses/catalog.h"
#include "core/base/text.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {

GuessNotice::GuessNotice(Document& document, const Worker& worker)
    : document_(document), worker_(worker) {
  setObjectName("guesses");
  QPushButton* undo = makeButton("Clear them", ButtonLook::Quiet);
  undo->setObjectName("clearGuesses");
  QToolButton* keep = makeIconButton("close", "Keep them");
  addButton(undo);
  addButton(keep);
  connect(undo, &QPushButton::clicked, this,
          [this] { setOptions("Clear the guessed roles", before_); });
  connect(keep, &QToolButton::clicked, this, [this] {
    guesses_ = {};
    follow();
  });
  connect(&document, &Document::changed, this, &GuessNotice::follow);
  connect(&worker, &Worker::dataLoaded, this, &GuessNotice::guessIfLoaded);
}

void GuessNotice::guess(const Option* data) {
  selection_ = document_.selection();
  waiting_ = data;
  guessIfLoaded();
}

void GuessNotice::guessIfLoaded() {
  const AnalysisEntry* entry = document_.selectedAnalysis();
  const Analysis* kind = entry != nullptr ? catalog().findAnalysis(entry->kind) : nullptr;
  if (!waiting_ || kind == nullptr) return;
  for (const std::string& name : dataNames(kind->options(), entry->options)) {
    if (worker_.data(name) == nullptr) return;
  }
  const Option* only = *std::exchange(waiting_, std::nullopt);
  RoleGuesses found = guessRoles({kind->options(), entry->options, worker_.loadedDataSets()}, only);
  if (found.roles.empty()) return;
  before_ = entry->options;
  guesses_ = std::move(found);
  setOptions("Guess the roles", guesses_.options);
}

// Only the options that were guessed.
void GuessNotice::setOptions(const QString& description, const Fields& values) {
  document_.change(description, [&](Project& project) {
    for (const auto& guessed : guesses_.options.entries()) {
      project.findAnalysis(selection_.name)->options.set(guessed.name, values[guessed.name]);
    }
  });
}

bool GuessNotice::guessesStand() const {
  const AnalysisEntry* entry = document_.selectedAnalysis();
  return entry != nullptr && !guesses_.roles.empty() &&
         std::ranges::all_of(guesses_.options.entries(), [&](const Fields::Entry& guessed) {
           return entry->options[guessed.name] == guessed.value;
         });
}

void GuessNotice::follow() {
  if (document_.selection() != selection_) {
    waiting_.reset();
    guesses_ = {};
  }
  say(Kind::Prompt,
      guessesStand() ? qs("Guessed from the names. " + join(guesses_.roles, "; ") + ".") : "");
}

}  // namespace kinscope::ui
