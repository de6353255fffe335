#pragma once

#include <filesystem>

#include "core/report/report.h"
#include "tests/benchmarks/measure.h"

namespace kinscope::bench {

// The peer of a drag has these seconds, and the answers of a computation with no shortcut.
inline constexpr double kFrameSeconds = 1.0 / 60;

// Opens a project in a window of 1280 x 720 and moves the slider of `option` to each of `values`.
// A move is timed from the slider's signal until the new figure has been painted. The answers are
// read from the report on screen.
Measurement measureDrag(const std::filesystem::path& project, const std::string& option,
                        const std::vector<double>& values,
                        const std::function<Answers(const Report&)>& read);

}  // namespace kinscope::bench
