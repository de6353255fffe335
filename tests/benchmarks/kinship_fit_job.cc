

#include "core/analyses/kinship/true_model_options.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/kinship/fit.h"
#include "core/kinship/path_sets.h"
#include "tests/benchmarks/job.h"

namespace kinscope::bench {
namespace {

using namespace kinship;

// The general model as matrix products, from the same starts. least_squares takes the bounds but
// not the constraints of feasibility, none of which binds at this optimum.
constexpr std::string_view kSciPyKinshipFit = R"(
import time
import numpy as np
from scipy.optimize import least_squares

paths = [path.split('.') for path in args[0].split()]
observed = np.array(args[1].split(), float)
starts = np.array(args[2].split(), float).reshape(-1, 20)

def residuals(p):
    beta, gamma, alpha_y, alpha_z, var_z, var_x, var_e = p[:14].reshape(7, 2)
    cov_x, cov_e, zz, zy, yz, yy = p[14:]
    b = beta[:, None] * np.column_stack([alpha_y, 1 - alpha_y])
    g = gamma[:, None] * np.column_stack([alpha_z, 1 - alpha_z])
    his, hers = np.sqrt(var_z)
    c = np.array([[yy, yz * hers], [zy * his, zz * his * hers]])
    within = np.linalg.solve(np.eye(2) - b * g,
                             var_z + b[:, 0] * g[:, 1] * c[0, 1] + b[:, 1] * g[:, 0] * c[1, 0])
    v = [np.array([[1, within[k]], [within[k], var_z[k]]]) for k in (0, 1)]
    couple = np.block([[v[0], c], [c.T, v[1]]])
    t = [np.array([[b[k, 0], g[k, 0], b[k, 1], g[k, 1]], [0, g[k, 0], 0, g[k, 1]]]) for k in (0, 1)]
    parents = [t[k] @ couple for k in (0, 1)]
    steps = {}
    for k in (0, 1):
        inverse = np.linalg.inv(v[k])
        steps[k, ('wife', 'husband')[k]] = inverse @ (c.T if k else c), 1 - k
        for l in (0, 1):
            siblings = parents[k] @ t[l].T + (var_e[k] if k == l else cov_e)
            siblings[0, 0] += var_x[k] if k == l else cov_x
            steps[k, ('brother', 'sister')[l]] = inverse @ siblings, l
            steps[k, ('father', 'mother')[l]] = inverse @ parents[k][:, 2 * l:2 * l + 2], l
            steps[k, ('son', 'daughter')[l]] = inverse @ parents[l][:, 2 * k:2 * k + 2].T, l
    predicted = []
    for path in paths:
        sex = int(path[0] == 'woman')
        row = v[sex][0]
        for word in path[1:]:
            step, sex = steps[sex, word]
            row = row @ step
        predicted.append(row[0])
    return np.array(predicted) - observed

lower = [0] * 14 + [-np.inf] * 2 + [-1] * 4
upper = [1] * 8 + [np.inf] * 8 + [1] * 4
begin = time.perf_counter()
best = min((least_squares(residuals, start, bounds=(lower, upper)) for start in starts),
           key=lambda end: end.cost)
report((time.perf_counter() - begin) / len(starts), [*best.x, np.sqrt(np.mean(best.fun**2))])
)";

// The ready-made kinships, then further ones that descend from the last of them.
std::vector<Path> benchmarkKinships(std::size_t count) {
  std::vector<Path> paths = pathsOf(PathSet::DistantInLaws);
  for (std::size_t next = paths.size() - 1; paths.size() < count; ++next) {
    const Path shorter = paths[next];

    for (const Sex sex : kSexes) {
      paths.push_back(shorter);
      paths.back().steps.push_back({Relation::Child, sex});
    }
  }
  paths.resize(count);
  return paths;
}

std::string spacedNumbers(const std::vector<double>& numbers) {
  std::string text;
  for (const double number : numbers) text += exactText(number) + " ";
  return text;
}

Comparison fitKinships(const Setting& setting) {
  const Calibration truth = typicalCalibration(Model::General);
  const std::vector<Path> paths = benchmarkKinships(120 * setting.scale);
  std::vector<double> observed = predict(truth, paths);
  FitProblem problem{truth.specification};
  Random random(1);
  std::string texts;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    observed[i] += 0.001 * random.normal();
    problem.addCorrelation(paths[i], observed[i]);
    texts += paths[i].text() + " ";
  }
  Measurement ours = measure(9, [&] {
    ModelFit fit;
    Progress progress;
    withThreads(1, [&] { fit = fitModel(problem, progress); });
    fit.calibration.values.push_back(fit.rmse);
    return fit.calibration.values;
  });
  ours.seconds /= problem.starts;
  ours.cpuSeconds /= problem.starts;

  const std::string size = fmt::format("{} moments, one thread", withCommas(paths.size()));
  if (!setting.runsSlowPeers()) return {size, ours};
  std::string starts;
  for (int start = 0; start < problem.starts; ++start) {
    starts += spacedNumbers(Objective(problem).drawStart(start));
  }
  return {size, ours, runPython(kSciPyKinshipFit, {texts, spacedNumbers(observed), starts})};
}

// SciPy stops at its default tolerances, which leave the parameters good to about four digits.
const bool kKinshipFitAdded = addJob({"kinship-fit", "`general` kinship fit, per start",
                                      "SciPy's least_squares", 100, 1e-3, fitKinships});

}  // namespace
}  // namespace kinscope::bench
