#include "core/report/declarations.h"

namespace kinscope {

void declareValues(Report& report, const Basis& basis) {
  for (Value& value : report.values) {
    if (!value.basis.declared()) value.basis = basis;
  }
}

void declareImpersonal(Report& report) {
  const auto declare = [](auto& outputs) {
    for (auto& output : outputs) output.basis = Basis::impersonal();
  };
  report.basis = Basis::impersonal();
  declare(report.values);
  declare(report.tables);
  declare(report.figures);
  declare(report.models);
}

Bases& basesOf(Layer& layer) {
  return std::visit([](auto& marks) -> Bases& { return marks.bases; }, layer);
}

}  // namespace kinscope
