#include "core/base/version.h"

namespace kinscope {

std::string version() { return KINSCOPE_VERSION; }

}  // namespace kinscope
