#include "core/report/declarations.h"

#include "core/stats/estimates.h"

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
  for (std::shared_ptr<const Estimates>& estimates : report.estimates) {
    auto declared = std::make_shared<Estimates>(*estimates);
    for (Quantity& quantity : declared->quantities) {
      quantity.name.basis = weakest(quantity.name.basis, report.basis);
    }
    estimates = std::move(declared);
  }
}

Bases& basesOf(Layer& layer) {
  return std::visit([](auto& marks) -> Bases& { return marks.bases; }, layer);
}

}  // namespace kinscope
