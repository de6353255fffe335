#pragma once

#include <string>
#include <string_view>

namespace kinscope::gedcom {

// ANSEL, the encoding of older GEDCOM files, which iconv lacks, as UTF-8.
std::string fromAnsel(std::string_view bytes);

}  // namespace kinscope::gedcom
