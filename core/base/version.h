#pragma once

#include <string>

namespace kinscope {

// Such as "0.1.0".
std::string version();

}  // namespace kinscope
