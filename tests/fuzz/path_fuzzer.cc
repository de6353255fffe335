#include "core/analyses/kinship/family_tree.h"
#include "core/kinship/constraint_equations.h"
#include "core/kinship/plain_names.h"
#include "core/kinship/pool_names.h"
#include "core/kinship/prediction.h"
#include "tests/fuzz/fuzzer.h"

namespace kinscope::kinship {
namespace {

using fuzzing::require;

// A path and its reverse have one correlation, in every model that covers them.
void checkPredictions(const Path& path) {
  static const std::vector<Calibration> kCalibrations = {
      {{Model::MaleLine}, {0.1, 0.8, 0.4, 0.1, 0.02}},
      {{Model::Assortative}, {0.05, 0.1, 0.8, 0.7, 0.4, 0.4, 0.1, 0.1, 0.05, 0.9, 0.5, 0}},
      {{Model::Latent, {1, 1.2}, KinQuantities::all()},
       {0.7,  0.6,  0.6, 0.3, 0.4, 0.5, 0.1, 0.1, 0.05, 0.05,
        0.05, 0.02, 0.7, 0.1, 0.3, 0.5, 0.3, 0.8, 0.4,  0.5}}};
  for (const Calibration& calibration : kCalibrations) {
    const Model model = calibration.specification.model;
    require(covers(model, path) == covers(model, path.reversed()));
    if (!covers(model, path)) continue;
    const std::vector<double> both = predict(calibration, {path, path.reversed()});
    require(both[0] > 0 && both[0] < 1 && std::abs(both[0] - both[1]) <= 1e-10 * both[0]);
  }
}

void checkKinship(const Path& path) {
  require(!path.steps.empty() && path.steps.size() <= Path::kMostSteps);
  try {
    const Path back = path.reversed();
    require(back.reversed() == path && path.withSex(kEitherSex).includes(back));
    require(parseKinship(path.text()) == path && parseKinship(back.text()) == back);
    require(isUtf8(plainName(path)) && familyName(path) == familyName(back));
    // Whatever name a result shows can be typed back in.
    require(parseKinship(plainName(path)).sameKinship(path));
    require(!familyTree(path).panels.empty());
    checkPredictions(path);
  } catch (const Error&) {
    require(false);
  }
}

// Text with a relation in it is a constraint, and any other a row's kinships.
void checkText(std::string_view text) {
  if (text.find_first_of("=<>") != std::string_view::npos) {
    require(ConstraintEquations({.model = Model::TwoFactor, .kin = KinQuantities::all()},
                                {std::string(text)})
                .size() > 0);
    return;
  }
  const Pool pool = parsePool(text);
  double total = 0;
  for (const Pool::Part& part : pool.parts) {
    total += part.share;
    checkKinship(part.path);
  }
  require(std::abs(total - 1) < 1e-9 && isUtf8(poolName(pool)) && isUtf8(briefName(pool)));
}

}  // namespace
}  // namespace kinscope::kinship

void kinscope::fuzzing::tryInput(std::string_view input) { kinship::checkText(input); }
