#include "core/mobility/value_order.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "core/base/large_array.h"
#include "core/base/parallel.h"

namespace kinscope {
namespace {

constexpr std::size_t kCachedRows = 16384;  // a piece that is sorted within the processor's cache
constexpr std::size_t kInsertedRows = 16;

struct KeyRange {
  std::uint64_t lowest = ~std::uint64_t{0}, highest = 0;

  void add(std::uint64_t key) {
    lowest = std::min(lowest, key);
    highest = std::max(highest, key);
  }
};

// Divides a range of keys into at most 2^bits equal steps.
class KeyDigits {
 public:
  KeyDigits(KeyRange range, int bits)
      : lowest_(range.lowest),
        shift_(std::max(0, static_cast<int>(std::bit_width(range.highest - lowest_)) - bits)),
        count_((*this)(range.highest) + 1) {}

  std::size_t operator()(std::uint64_t key) const { return (key - lowest_) >> shift_; }
  std::size_t count() const { return count_; }

 private:
  std::uint64_t lowest_;
  int shift_;
  std::size_t count_;
};

// Leaves each row within kInsertedRows of its place. `spare` is at least as long as `rows`.
void orderRoughly(std::span<OrderedRow> rows, std::span<OrderedRow> spare) {
  KeyRange range;
  for (const OrderedRow& one : rows) range.add(one.key);
  if (range.lowest >= range.highest) return;
  const KeyDigits digitOf(range, std::min(16, static_cast<int>(std::bit_width(rows.size())) + 1));
  std::vector<Row> next(digitOf.count());
  for (const OrderedRow& one : rows) ++next[digitOf(one.key)];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), Row{0});
  std::ranges::copy(rows, spare.begin());
  for (const OrderedRow& one : spare.first(rows.size())) rows[next[digitOf(one.key)]++] = one;
  Row start = 0;
  for (const Row end : next) {
    if (end - start > kInsertedRows) orderRoughly(rows.subspan(start, end - start), spare);
    start = end;
  }
}

// Deals the rows into pieces of about kCachedRows that follow each other in order. Gives the start
// of each piece, and the end of the last.
std::vector<Row> dealIntoPieces(std::span<const double> values, std::span<OrderedRow> rows) {
  const Chunks chunks(values.size(), 4 * kCachedRows, 8);
  const auto eachKey = [&](const auto& use) {
    parallelFor(chunks.count(), [&](std::size_t chunk) {
      for (std::size_t row = chunks.begin(chunk), end = chunks.end(chunk); row < end; ++row) {
        use(chunk, OrderedRow{orderKey(values[row]), static_cast<Row>(row)});
      }
    });
  };
  KeyRange range;
  for (const double value : values) range.add(orderKey(value));
  const KeyDigits digitOf(range, 16);
  std::vector counts(chunks.count(), std::vector<Row>(digitOf.count()));
  eachKey([&](std::size_t chunk, OrderedRow one) { ++counts[chunk][digitOf(one.key)]; });

  std::vector<Row> pieceOf(digitOf.count()), starts = {0};
  std::vector<std::vector<Row>> next(chunks.count());
  std::vector<Row> held(chunks.count());
  for (std::size_t digit = 0; digit < pieceOf.size(); ++digit) {
    pieceOf[digit] = starts.size() - 1;
    for (std::size_t chunk = 0; chunk < held.size(); ++chunk) held[chunk] += counts[chunk][digit];
    if (std::reduce(held.begin(), held.end()) < kCachedRows && digit + 1 < pieceOf.size()) continue;
    starts.push_back(starts.back());
    for (std::size_t chunk = 0; chunk < held.size(); ++chunk) {
      next[chunk].push_back(starts.back());
      starts.back() += std::exchange(held[chunk], 0);
    }
  }
  eachKey([&](std::size_t chunk, OrderedRow one) {
    rows[next[chunk][pieceOf[digitOf(one.key)]]++] = one;
  });
  return starts;
}

}  // namespace

void sortByKey(std::span<OrderedRow> rows) {
  if (std::ranges::is_sorted(rows, {}, &OrderedRow::key)) return;
  std::vector<OrderedRow> spare(rows.size());
  orderRoughly(rows, spare);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const OrderedRow moved = rows[i];
    std::size_t at = i;
    for (; at > 0 && rows[at - 1].key > moved.key; --at) rows[at] = rows[at - 1];
    rows[at] = moved;
  }
}

std::vector<OrderedRow> orderOf(std::span<const double> values) {
  std::vector<OrderedRow> rows = largeArray<OrderedRow>(values.size());
  if (values.size() <= 4 * kCachedRows) {
    for (Row row = 0; row < values.size(); ++row) rows[row] = {orderKey(values[row]), row};
    sortByKey(rows);
    return rows;
  }
  const std::vector<Row> starts = dealIntoPieces(values, rows);
  parallelFor(starts.size() - 1, [&](std::size_t piece) {
    sortByKey(std::span(rows).subspan(starts[piece], starts[piece + 1] - starts[piece]));
  });
  return rows;
}

}  // namespace kinscope
