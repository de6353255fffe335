#include <snappy.h>

#include <bit>
#include <cmath>
#include <fstream>
#include <numeric>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/read_table.h"
#include "tests/benchmarks/register_file.h"

// Debian has no program that writes Parquet, so the job writes its file itself: optional columns in
// plain pages, compressed by Snappy, in row groups of a million rows.
namespace kinscope::bench {
namespace {

std::string varintBytes(std::uint64_t value) {
  std::string bytes;
  for (; value >= 0x80; value >>= 7) bytes += static_cast<char>(value | 0x80);
  return bytes + static_cast<char>(value);
}

std::string lowBytes(std::uint64_t value, int count) {
  std::string bytes;
  for (int i = 0; i < count; ++i) bytes += static_cast<char>(value >> 8 * i);
  return bytes;
}

// A struct of Thrift's compact protocol. Its fields are added in the order of their ids.
class ThriftStruct {
 public:
  ThriftStruct& small(int id, std::uint64_t value) { return add(id, 5, varintBytes(2 * value)); }
  ThriftStruct& large(int id, std::uint64_t value) { return add(id, 6, varintBytes(2 * value)); }
  ThriftStruct& text(int id, const std::string& text) {
    return add(id, 8, varintBytes(text.size()) + text);
  }
  ThriftStruct& inner(int id, const ThriftStruct& other) { return add(id, 12, other.bytes()); }
  ThriftStruct& list(int id, const std::vector<std::string>& items, int type = 12) {
    return add(id, 9, static_cast<char>(0xF0 | type) + varintBytes(items.size()) + join(items, ""));
  }
  std::string bytes() const { return bytes_ + '\0'; }

 private:
  ThriftStruct& add(int id, int type, const std::string& value) {
    bytes_ += static_cast<char>((id - std::exchange(last_, id)) << 4 | type) + value;
    return *this;
  }

  std::string bytes_;
  int last_ = 0;
};

constexpr int kInt64 = 2, kDouble = 5;

int storageOf(const Column& column) {
  const auto isWhole = [](double value) { return value == std::floor(value); };
  return std::all_of(column.numbers().begin(), column.numbers().end(), isWhole) ? kInt64 : kDouble;
}

std::string pageOf(std::span<const double> values, int storage) {
  const std::string levels = varintBytes(2 * values.size()) + '\1';
  std::string plain = lowBytes(levels.size(), 4) + levels, packed;
  for (const double value : values) {
    plain +=
        lowBytes(storage == kDouble ? std::bit_cast<std::int64_t>(value) : std::llround(value), 8);
  }
  snappy::Compress(plain.data(), plain.size(), &packed);
  const ThriftStruct details =
      ThriftStruct().small(1, values.size()).small(2, 0).small(3, 3).small(4, 3);
  return ThriftStruct()
             .small(1, 0)
             .small(2, plain.size())
             .small(3, packed.size())
             .inner(5, details)
             .bytes() +
         packed;
}

void writeParquet(const Table& table, const std::filesystem::path& file) {
  constexpr std::size_t kGroupRows = 1'000'000, kPageRows = 125'000;
  std::vector<std::string> groups;
  std::vector schema = {ThriftStruct().text(4, "schema").small(5, table.columns().size()).bytes()};
  std::vector<int> storages;
  for (const Column& column : table.columns()) {
    storages.push_back(storageOf(column));
    schema.push_back(
        ThriftStruct().small(1, storages.back()).small(3, 1).text(4, column.name()).bytes());
  }
  std::ofstream out(file, std::ios::binary);
  out << "PAR1";
  for (std::size_t first = 0; first < table.rows(); first += kGroupRows) {
    std::vector<std::string> chunks;
    for (std::size_t j = 0; j < storages.size(); ++j) {
      const Column& column = table.columns()[j];
      const std::size_t start = out.tellp();
      for (std::size_t row = first; row < first + kGroupRows; row += kPageRows) {
        out << pageOf({column.numbers().data() + row, kPageRows}, storages[j]);
      }
      ThriftStruct details;
      details.small(1, storages[j]).list(2, {varintBytes(0)}, 5);
      details.list(3, {varintBytes(column.name().size()) + column.name()}, 8).small(4, 1);
      details.large(5, kGroupRows).large(6, 8 * kGroupRows);
      details.large(7, static_cast<std::size_t>(out.tellp()) - start).large(9, start);
      chunks.push_back(ThriftStruct().large(2, start).inner(3, details).bytes());
    }
    groups.push_back(ThriftStruct()
                         .list(1, chunks)
                         .large(2, 8 * kGroupRows * chunks.size())
                         .large(3, kGroupRows)
                         .bytes());
  }
  const std::string footer =
      ThriftStruct().small(1, 1).list(2, schema).large(3, table.rows()).list(4, groups).bytes();
  out << footer << lowBytes(footer.size(), 4) << "PAR1";
  if (!out.flush()) throw Error("{} cannot be written. Is the disk full?", file.string());
}

Measurement measureReading(const std::filesystem::path& file, const ReadOptions& options) {
  Progress progress;
  Measurement found = measure(5, [&] {
    readTable(file, options, progress);
    return Answers();
  });
  const Table table = readTable(file, options, progress);
  found.answers = {static_cast<double>(table.rows())};
  for (const Column& column : table.columns()) {
    const Numbers& values = column.numbers();
    found.answers.push_back(std::accumulate(values.begin(), values.end(), 0.0) / values.size());
  }
  return found;
}

Comparison compareWithCsv(const Setting& setting, const std::vector<std::string>& columns) {
  const std::filesystem::path csv = registerFile(setting),
                              file = setting.folder / "register.parquet";
  if (Progress progress; !std::filesystem::exists(file))
    writeParquet(readTable(csv, {}, progress), file);
  const std::size_t rows = kRegisterRows * setting.scale;
  const std::size_t loaded = columns.empty() ? kRegisterColumns : columns.size();
  // The table, as much again for the mapped pages of its columns, and the program.
  return {fmt::format("{} rows, {} MB", withCommas(rows),
                      withCommas(std::filesystem::file_size(file) / 1'000'000)),
          measureReading(file, {.columns = columns}), measureReading(csv, {.columns = columns}),
          16.0 * rows * loaded + 100e6};
}

const bool kParquetAdded =
    addJob({"parquet", "Read a Parquet file of 12 columns", "Its CSV", 1, 0,
            [](const Setting& setting) { return compareWithCsv(setting, {}); }}) &&
    addJob({"parquet-columns", "Read 2 of its 12 columns", "Its CSV", 1, 0,
            [](const Setting& setting) {
              return compareWithCsv(setting, {"y", "family"});
            }});

}  // namespace
}  // namespace kinscope::bench
