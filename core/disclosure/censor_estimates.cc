#include <cmath>

#include "core/disclosure/censor.h"
#include "core/stats/estimates.h"

namespace kinscope {

void censor(Value& value, Judge& judge, Finding& finding) {
  if (judge.admitsNumber(value.number, value.format.countsPeople, value.basis, finding)) return;
  value = {.name = value.name, .format = value.format};
  finding.gone = true;
}

ModelSummary emptied(const ModelSummary& model) {
  const auto blank = [](const std::string& label) { return label.empty() ? "" : "×"; };
  return {.title = blank(model.title),  // it can name a rare group
          .outcome = model.outcome,
          .rows = blank(model.rows),
          .key = model.key,
          .run = blank(model.run),
          .onRequest = model.onRequest,
          .data = model.data};
}

void censor(ModelSummary& model, Judge& judge, Finding& finding) {
  finding.gone = !judge.admits(model.basis, finding);
  if (finding.gone) model = emptied(model);
  std::erase_if(model.coefficients, [&](const ModelSummary::Coefficient& coefficient) {
    return !judge.admits(weakest(model.basis, coefficient.term.basis()), finding);
  });
  const auto admits = [&](const Value& value) {
    const Basis basis = weakest(model.basis, value.basis);
    return judge.admitsNumber(
        value.number, value.format.countsPeople && value.basis.kind != Basis::Kind::Impersonal,
        basis, finding);
  };
  for (Value& statistic : model.statistics) {
    if (!admits(statistic)) statistic.number = kMissing;
  }
  std::erase_if(model.details, [&](const Value& detail) { return !admits(detail); });
}

void censor(std::shared_ptr<const Estimates>& estimates, Judge& judge, Finding& finding) {
  auto left = std::make_shared<Estimates>(*estimates);
  left->quantities.clear();
  std::vector<Index> kept;
  bool onCurve = false;  // the last point of a curve was admitted
  for (Index j = 0; j < estimates->size(); ++j) {
    Quantity quantity = estimates->quantities[j];
    const bool admitted = judge.admits(quantity.basis(), finding);
    // A curve keeps a gap where it loses points.
    const bool gap = !admitted && onCurve && quantity.place;
    onCurve = admitted && quantity.place;
    if (gap) {
      const Quantity& last = left->quantities.back();
      quantity = {.name = {last.name.key + "+", last.name.title}, .place = last.place};
      quantity.place->at = std::nextafter(quantity.place->at, kInfinity);
    }
    if (!admitted && !gap) continue;
    if (judge.objectionToCount(quantity.people)) quantity.people = kMissing;
    left->quantities.push_back(std::move(quantity));
    kept.push_back(j);
  }
  finding.gone = kept.empty() && estimates->size() > 0;
  if (estimates->covariance.size() > 0) left->covariance = estimates->covariance(kept, kept);
  left->failedDraws.clear();
  for (Influence& influence : left->influence) {
    influence.of = [all = influence.of, kept](Index j) { return all(kept[j]); };
  }
  estimates = std::move(left);
}

}  // namespace kinscope
