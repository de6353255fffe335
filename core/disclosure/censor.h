#pragma once

#include "core/disclosure/judge.h"
#include "core/report/report.h"

// The gate's work on each kind of output. Each takes out what the judge does not admit, and sets
// Finding::gone if nothing is left that is worth showing.
namespace kinscope {

void censor(ReportTable& table, Judge& judge, Finding& finding);
void censor(Figure& figure, Judge& judge, Finding& finding);
void censor(ModelSummary& model, Judge& judge, Finding& finding);
void censor(Value& value, Judge& judge, Finding& finding);
void censor(std::shared_ptr<const Estimates>& estimates, Judge& judge, Finding& finding);

// Keeps a model's place among others. What it was of can be a rare label.
ModelSummary emptied(const ModelSummary& model);

// Then a label is as secret as its numbers.
inline bool hidesLabel(std::optional<Objection> objection) {
  return objection == Objection::Undeclared || objection == Objection::SingleValue ||
         objection == Objection::FewPeople;
}

}  // namespace kinscope
