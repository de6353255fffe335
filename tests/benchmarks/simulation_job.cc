#include "core/base/text.h"
#include "core/mobility/curve_monte_carlo.h"
#include "tests/benchmarks/job.h"

namespace kinscope::bench {
namespace {

// The three estimators and their errors, each window cut to the rows that have weight.
constexpr std::string_view kNumPyExperiment = R"(
import time
import numpy as np
from numpy.linalg import inv

n, replications, noise, tau = int(args[0]), int(args[1]), float(args[2]), 0.2
random = np.random.default_rng(1)
truth = lambda u: np.array([0.5 + 0.25 * u * u + 0.5 * u, 1 + np.exp(0.1 * u) + u])

def draw():
    u = np.clip(random.normal(size=n), -2, 2)
    z, e = random.normal(size=(2, n))
    x = (z + tau * e) / np.hypot(1, tau)
    g1, g2 = truth(u)
    return u, z, x, g1 + g2 * x + noise * e, u.std(ddof=1) * n**-0.2

def window(sample, at, unit):
    u, z, x, y, h = sample
    near = np.abs(u - at) < np.sqrt(5) * h
    d, z, x, y = u[near] - at, z[near], x[near], y[near]
    k = 0.75 / np.sqrt(5) * (1 - (d / h) ** 2 / 5) / h / n
    q = np.column_stack([np.ones_like(d), z, d / unit, z * d / unit])
    return q, q * k[:, None], np.column_stack([np.ones_like(d), x, d, x * d]), y

def variance(kq, values, centred=False):
    scores = kq * values[:, None]
    total = scores.sum(axis=0)
    return scores.T @ scores - centred * np.outer(total, total) / n

def estimates(one, two, at):
    q1, kq1, w1, y = window(one, at, two[4])
    q2, kq2, w2, _ = window(two, at, two[4])
    t, s = kq1.T @ y, kq2.T @ w2
    g = inv(kq1.T @ w1)
    b = g @ t
    yield b, g @ variance(kq1, y - w1 @ b) @ g.T
    g = inv(s)
    b = g @ t
    yield b, g @ (variance(kq1, y, True) + variance(kq2, w2 @ b, True)) @ g.T
    a1, a2 = inv(kq1.T @ q1), inv(kq2.T @ q2)
    stage, reduced = a2 @ s, a1 @ t
    g = inv(stage)
    b = g @ reduced
    first = a1 @ variance(kq1, y - q1 @ reduced) @ a1
    yield b, g @ (first + a2 @ variance(kq2, w2 @ b - q2 @ (stage @ b)) @ a2) @ g.T

start = time.perf_counter()
sums = np.zeros((3, 2, 2))
for _ in range(replications):
    one, two = draw(), draw()
    for at in np.linspace(-2, 2, 25):
        for e, (b, v) in enumerate(estimates(one, two, at)):
            error = np.abs(b[:2] - truth(at))
            sums[e, :, 0] += error
            sums[e, :, 1] += error < 1.96 * np.sqrt(v.diagonal()[:2])
report(time.perf_counter() - start, sums.ravel() / (25 * replications))
)";

Comparison simulateCurves(const Setting& setting) {
  const CurveExperiment experiment{.rows = 3000 * static_cast<int>(setting.scale)};
  const Measurement ours = measure(3, [&] {
    Progress progress;
    Answers answers;
    for (const auto& estimator : runCurveExperiment(experiment, progress)) {
      for (const CurveAccuracy& term : estimator) {
        answers.insert(answers.end(), {term.mad, term.coverage});
      }
    }
    return answers;
  });
  const std::string size = fmt::format("n = {}, 500 times", withCommas(experiment.rows));
  if (!setting.runsSlowPeers()) return {size, ours};
  return {size, ours,
          runPython(kNumPyExperiment,
                    {std::to_string(experiment.rows), std::to_string(experiment.replications),
                     exactText(experimentNoise())})};
}

// The two draw different random numbers, so they agree only within the simulation's own error.
const bool kSimulationAdded =
    addJob({"simulation", "`simulate-curve`", "Direct NumPy", 30, 0.02, simulateCurves});

}  // namespace
}  // namespace kinscope::bench
