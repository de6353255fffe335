#include "core/report/figure.h"

namespace kinscope {

Color seriesColor(std::size_t index) {
  return static_cast<Color>(index % static_cast<std::size_t>(Color::Grey));
}

}  // namespace kinscope
