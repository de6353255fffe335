#pragma once

#include <optional>

#include "core/project/role_guesses.h"
#include "ui/common/widgets.h"
#include "ui/document/document.h"
#include "ui/document/worker.h"

namespace kinscope::ui {

// Fills the selected analysis's empty roles from the names of the columns, as one step to undo, and
// says so for as long as the guesses stand.
class GuessNotice : public Notice {
 public:
  GuessNotice(Document& document, const Worker& worker);

  // Guesses once the data are read; with `data`, only the roles of that option's data set.
  void guess(const Option* data = nullptr);

 private:
  void guessIfLoaded();
  void setOptions(const QString& description, const Fields& values);
  bool guessesStand() const;
  void follow();

  Document& document_;
  const Worker& worker_;
  Selection selection_;
  std::optional<const Option*> waiting_;
  RoleGuesses guesses_;
  Fields before_;
};

}  // namespace kinscope::ui
