#include "tests/benchmarks/register_file.h"

#include <fmt/compile.h>

#include <array>
#include <fstream>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/stats/random.h"

namespace kinscope::bench {
namespace {

constexpr std::size_t kBatchRows = 50'000;

std::string registerBatch(std::size_t batch, std::size_t families) {
  Random random(1, batch);
  std::string text;
  for (std::size_t row = 0; row < kBatchRows; ++row) {
    const std::uint64_t family = random.below(families);
    const double shock = random.normal() + Random(2, family).normal(), z = random.normal();
    const std::array<double, 4> real = {random.normal(), random.normal(), random.normal(),
                                        random.normal()};
    const std::array<std::uint64_t, 4> whole = {random.below(2), 6 + random.below(13),
                                                25 + random.below(40), 1940 + random.below(50)};
    const double x = 10 + 0.5 * z + 0.3 * shock + 0.2 * real[0] + 0.5 * random.normal();
    const double y = 5 + 0.4 * x + 0.1 * real[1] + 0.05 * whole[1] + 0.5 * shock;
    fmt::format_to(std::back_inserter(text),
                   FMT_COMPILE("{:.6f},{:.6f},{:.6f},{:.4f},{:.4f},{:.4f},{:.4f},{},{},{},{},{}\n"),
                   y, x, z, real[0], real[1], real[2], real[3], whole[0], whole[1], whole[2],
                   whole[3], family + 1);
  }
  return text;
}

}  // namespace

std::filesystem::path registerFile(const Setting& setting) {
  std::filesystem::path file = setting.folder / "register.csv";
  if (std::filesystem::exists(file)) return file;
  const std::size_t rows = kRegisterRows * setting.scale;
  std::ofstream out(file, std::ios::binary);
  out << "y,x,z,c1,c2,c3,c4,c5,c6,c7,c8,family\n";
  std::array<std::string, 8> texts;
  for (std::size_t first = 0; first < rows / kBatchRows; first += texts.size()) {
    parallelFor(texts.size(),
                [&](std::size_t j) { texts[j] = registerBatch(first + j, rows / 5); });
    for (const std::string& text : texts) out << text;
  }
  if (!out.flush()) throw Error("{} cannot be written. Is the disk full?", file.string());
  return file;
}

}  // namespace kinscope::bench
