#include <fstream>
#include <numeric>

#include "core/analyses/catalog.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/places/place_simulation.h"
#include "core/stats/random.h"
#include "tests/benchmarks/job.h"

// From a table in memory to three measures of each place, with errors that allow for the estimated
// ranks. Our time also has the shrinkage, the rank sets and the rest of the report.
namespace kinscope::bench {
namespace {

// The method is ours: a row's influence through the ranks is averaged within percentiles. Every
// grouped sum is one that data.table computes in C. No incomes are tied.
constexpr std::string_view kPlacesPeer = R"(
library(data.table)
setDTthreads(2)
input <- file(args[1], "rb")
N <- as.numeric(args[2])
children <- data.table(place = as.integer(readBin(input, "double", N)),
                       parent = readBin(input, "double", N), child = readBin(input, "double", N))
work <- function() {
  d <- data.table(place = children$place)
  for (name in c("parent", "child")) set(d, order(children[[name]], method = "radix"),
                                         c(parent = "x", child = "y")[[name]], (seq_len(N) - 0.5) * (100 / N))
  d[, `:=`(cx = as.integer(x), cy = as.integer(y), xx = x * x, xy = x * y, low = x < 20, high = y > 80)][, both := low & high]
  p <- d[, .(n = .N, mx = mean(x), my = mean(y), xx = sum(xx), xy = sum(xy), low = sum(low), both = sum(both)), keyby = place]
  p[, xx := xx - n * mx^2][, `:=`(b = (xy - n * mx * my) / xx, share = both / low)]
  d[, dx := x - p$mx[place]][, e := y - p$my[place] - p$b[place] * dx]
  d[, `:=`(u = dx * e, s = both - low * p$share[place], ex = e * x, xx = dx * x, xy = dx * y)]
  own <- d[, .(place, uu = u * u, ue = u * e, ee = e * e, dx4 = (dx * dx)^2)][, lapply(.SD, sum), keyby = place]
  J <- nrow(p)
  effective <- p$xx^2 / own$dx4
  grid <- function(sums, cell) lapply(sums[, -(1:2)], function(v) {
    m <- matrix(0, J, 100); m[cbind(sums$place, sums[[cell]] + 1L)] <- v; m })
  X <- grid(d[, .(n = .N, r = sum(x), dx = sum(dx), dxr = sum(xx), e = sum(e), er = sum(ex), u = sum(u), s = sum(s),
                  high = sum(high)), by = .(place, cx)], "cx")
  Y <- grid(d[, .(n = .N, r = sum(y), dx = sum(dx), dxr = sum(xy), e = sum(e), u = sum(u), s = sum(s),
                  low = sum(low)), by = .(place, cy)], "cy")
  joint <- matrix(tabulate(d$cx + 100L * d$cy + 1L, 10000L), 100)
  through <- function(g, gr) (100 * (g %*% lower.tri(diag(100)) + gr - sweep(g, 2, 0:99, "*")) - rowSums(gr)) / N
  variance <- function(own, a, b, ownX, ownY) own + 2 * rowSums(a * ownX + b * ownY) +
    rowSums(a^2 + b^2) * N / 100 + 2 * rowSums((a %*% joint) * b)
  lineError <- function(k, t) {
    a <- through(t * X$e - p$b * (k * X$n + t * X$dx), t * X$er - p$b * (k * X$r + t * X$dxr))
    b <- through(k * Y$n + t * Y$dx, k * Y$r + t * Y$dxr)
    sqrt(variance(k^2 * own$ee + 2 * k * t * own$ue + t^2 * own$uu, a, b, k * X$e + t * X$u, k * Y$e + t * Y$u) *
         p$n / (p$n - 1) * effective / (effective - 1))
  }
  a <- outer(-rowSums((X$high - p$share * X$n)[, 17:24]) / 8 / p$low, (100 * (0:99 < 20) - 20) / N)
  b <- outer(rowSums(Y$low[, 77:84]) / 8 / p$low, (100 * (0:99 < 80) - 80) / N)
  c(p$b, lineError(0, 1 / p$xx), p$my + p$b * (25 - p$mx), lineError(1 / p$n, (25 - p$mx) / p$xx), p$share,
    sqrt(variance(p$share * (1 - p$share) / p$low, a, b, X$s / p$low, Y$s / p$low)))
}
seconds <- numeric(3)
for (run in 1:3) { invisible(gc()); seconds[run] <- system.time(answers <- work())[["elapsed"]] }
report(median(seconds), answers)
)";

// Places of unequal size, with their children in no order.
Table shuffledChildren(std::size_t rows) {
  const Table all = simulatePlaces({1000, static_cast<double>(rows) / 1000, 0.5}, 1);
  std::vector<Row> order(all.rows());
  std::iota(order.begin(), order.end(), 0);
  Random(1).shuffle(std::span(order));
  order.resize(rows);
  return all.select(order);
}

Comparison measureManyPlaces(const Setting& setting) {
  constexpr std::size_t kChildren = 10'000'000;
  auto table = std::make_shared<const Table>(shuffledChildren(kChildren));
  const Analysis& analysis = catalog().analysis("mobility-places");
  const Inputs inputs(
      analysis.options(),
      {{"data", "d"}, {"place", "place"}, {"child", "child_income"}, {"parent", "parent_income"}},
      [&](const std::string&) { return table; });
  const Measurement ours = measure(3, [&] {
    KeptWork kept;
    Progress progress;
    Workspace workspace(inputs, kept, progress);
    const Table places = analysis.run(inputs, workspace).table("places").toData();
    Answers answers;
    for (const char* name : {"rank_slope", "rank_slope_se", "upward_rank", "upward_rank_se",
                             "bottom_to_top", "bottom_to_top_se"}) {
      const Numbers& values = places.column(name).numbers();
      answers.insert(answers.end(), values.begin(), values.end());
    }
    return answers;
  });
  const std::filesystem::path file = setting.folder / "children.bin";
  std::ofstream out(file, std::ios::binary);
  for (const Column& column : table->columns()) {
    out.write(reinterpret_cast<const char*>(column.numbers().data()),
              static_cast<std::streamsize>(column.size() * sizeof(double)));
  }
  if (!out.flush()) throw Error("{} cannot be written. Is the disk full?", file.string());
  return {withCommas(kChildren) + " children, 1,000 places", ours,
          runR(kPlacesPeer, {file, std::to_string(kChildren)})};
}

const bool kPlacesAdded =
    addJob({"places", "Mobility by place, with errors", "data.table", 5, 1e-9, measureManyPlaces});

}  // namespace
}  // namespace kinscope::bench
