#pragma once

#include <QMenu>

#include "ui/document/document.h"
#include "ui/document/worker.h"

namespace kinscope::ui {

// Asks for the project's disclosure rules, and sets them as one step to undo.
void editDisclosureRules(Document& document, QWidget* window);

// The items for the rules and for the checker's file.
void addDisclosureActions(QMenu& menu, Document& document, Worker& worker, QWidget* window);

}  // namespace kinscope::ui
