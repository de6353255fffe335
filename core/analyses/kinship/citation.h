#pragma once

namespace kinscope {

inline constexpr const char* kKinshipCitation =
    "Collado, M. D. and Ortuño-Ortín, I. (2016). Kinship Correlations and Intergenerational "
    "Mobility. Working paper.";

}  // namespace kinscope
