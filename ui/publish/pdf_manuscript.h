#pragma once

#include <string>

#include "core/report/manuscript.h"

namespace kinscope::ui {

// On A4, with vector figures and numbered pages. A long table repeats its heading on each page.
std::string pdfManuscript(const Manuscript& manuscript);

}  // namespace kinscope::ui
