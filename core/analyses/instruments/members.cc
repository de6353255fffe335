#include "core/analyses/catalog.h"

namespace kinscope {

void addInstrumentMembers(Catalog&) {}

}  // namespace kinscope
