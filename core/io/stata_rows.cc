#include "core/io/stata_rows.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/io/limits.h"
#include "core/io/stata_header.h"
#include "core/io/stored_values.h"

namespace kinscope {
namespace {

// Read as a signed integer, a cell is missing from `firstMissing` on. Each tag adds `tagStep`.
template <typename Bits, typename Value, typename Use>
void visitStataCells(const OrderedBytes& data, std::size_t at, std::size_t stride,
                     std::size_t count, Bits firstMissing, Bits tagStep, Use use) {
  const bool swapped = data.bigEndian != (std::endian::native == std::endian::big);
  for (std::size_t i = 0; i < count; ++i, at += stride) {
    std::array<char, sizeof(Bits)> bytes;
    std::memcpy(bytes.data(), data.bytes.data() + at, sizeof bytes);
    if (swapped) std::reverse(bytes.begin(), bytes.end());
    const auto bits = std::bit_cast<Bits>(bytes);
    if (bits >= firstMissing) {
      const auto tag = (bits - firstMissing) / tagStep - 1;
      use(i, kMissing, tag >= 0 && tag < StataRows::kTags ? static_cast<Code>(tag) : kMissingCode);
    } else if constexpr (std::is_same_v<Value, float>) {
      use(i, asTyped(std::bit_cast<float>(bits)), kMissingCode);
    } else {
      use(i, static_cast<double>(std::bit_cast<Value>(bits)), kMissingCode);
    }
  }
}

}  // namespace

void StataRows::addField(Type type, std::size_t textWidth) {
  constexpr std::array<std::size_t, 5> kWidths = {1, 2, 4, 4, 8};
  fields_.push_back({type, width_});
  width_ += type == Type::Text ? textWidth : kWidths[static_cast<std::size_t>(type)];
}

std::optional<std::uint64_t> StataRows::readTaggedLayout(std::string_view bytes) {
  constexpr std::uint64_t kLongestText = 2045;
  constexpr std::array kNumbers = {Type::Double, Type::Float, Type::Long, Type::Int, Type::Byte};
  data_ = stata::fieldsOf(bytes);
  const std::string_view release = data_.text(stata::kReleaseAt, 3);
  const std::size_t countSize = stata::isWide(release) ? 4 : 2;
  const std::uint64_t count = data_.number(stata::kVariableCountAt, countSize);
  if (release < "117" || count > kMostColumns) return std::nullopt;
  rows_ = data_.number(stata::kVariableCountAt + countSize + std::string_view("</K><N>").size(),
                       release == "117" ? 4 : 8);
  const std::uint64_t types = stata::sectionOf(data_, 2, "<variable_types>");
  for (std::size_t j = 0; j < count; ++j) {
    const std::uint64_t type = data_.number(types + 2 * j, 2);
    if (type - stata::kDouble < kNumbers.size()) {
      addField(kNumbers[type - stata::kDouble]);
    } else if (type == stata::kStrL || type <= kLongestText) {
      addField(Type::Text, type == stata::kStrL ? 8 : type);
    } else {
      return std::nullopt;
    }
  }
  const std::uint64_t start = stata::sectionOf(data_, 9, "<data>");
  if (rows_ > kMostRows || data_.text(start + rows_ * width_, 7) != "</data>") return std::nullopt;
  return start;
}

std::optional<std::uint64_t> StataRows::readOldLayout(std::string_view bytes) {
  constexpr std::uint64_t kHeader = 109, kFirstNumber = 251, kLongestText = 244;
  data_ = {bytes, OrderedBytes{bytes}.number(1, 1) == 1};
  const std::uint64_t release = data_.number(0, 1), count = data_.number(4, 2);
  if (release < 113 || release > 115) return std::nullopt;
  rows_ = data_.number(6, 4);
  for (std::size_t j = 0; j < count; ++j) {
    const std::uint64_t type = data_.number(kHeader + j, 1);
    if (type > kLongestText && type < kFirstNumber) return std::nullopt;
    addField(type <= kLongestText ? Type::Text : static_cast<Type>(type - kFirstNumber), type);
  }
  // Each variable has a type, a name, a place in the sort order, a format and two kinds of label.
  std::uint64_t at = kHeader + 2 + count * (1 + 33 + 2 + (release == 113 ? 12 : 49) + 33 + 81);
  while (data_.number(at, 1) != 0) at += 5 + data_.number(at + 1, 4);  // the expansion fields
  return at + 5;
}

std::optional<StataRows> StataRows::in(std::string_view bytes) {
  StataRows rows;
  const std::optional<std::uint64_t> start =
      bytes.starts_with('<') ? rows.readTaggedLayout(bytes) : rows.readOldLayout(bytes);
  const std::uint64_t size = rows.rows_ * rows.width_;
  if (!start || size == 0 || rows.data_.text(*start, size).size() != size) return std::nullopt;
  rows.data_.bytes = rows.data_.text(*start, size);
  return rows;
}

template <typename Use>
void StataRows::visit(const Field& field, std::size_t first, std::size_t last, Use use) const {
  const auto cells = [&]<typename Bits, typename Value>(Bits firstMissing, Bits tagStep, Value) {
    visitStataCells<Bits, Value>(
        data_, first * width_ + field.offset, width_, last - first, firstMissing, tagStep,
        [&](std::size_t i, double number, Code tag) { use(first + i, number, tag); });
  };
  switch (field.type) {
    case Type::Byte:
      return cells(std::int8_t{101}, std::int8_t{1}, std::int8_t());
    case Type::Int:
      return cells(std::int16_t{32'741}, std::int16_t{1}, std::int16_t());
    case Type::Long:
      return cells(std::int32_t{2'147'483'621}, std::int32_t{1}, std::int32_t());
    case Type::Float:
      return cells(std::int32_t{0x7F00'0000}, std::int32_t{1} << 11, float());
    case Type::Double:
      return cells(std::int64_t{0x7FE0'0000'0000'0000}, std::int64_t{1} << 40, double());
    case Type::Text:
      return;
  }
}

std::vector<StataRows::Decoded> StataRows::decode(const std::vector<std::size_t>& variables,
                                                  std::size_t rows, Progress& progress) const {
  std::vector<Decoded> columns(variables.size());
  parallelFor(columns.size(),
              [&](std::size_t j) { columns[j].numbers = largeArray<double>(rows); });
  // A block of rows stays in the cache while each variable takes its turn.
  const std::size_t block = std::max<std::size_t>(64, 200'000 / width_);
  const Chunks chunks(rows);
  std::vector<char> tagged(chunks.count() * columns.size());
  progress.begin("Reading", rows);
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    for (std::size_t first = chunks.begin(chunk); first < chunks.end(chunk); first += block) {
      const std::size_t last = std::min(first + block, chunks.end(chunk));
      for (std::size_t j = 0; j < columns.size(); ++j) {
        double* numbers = columns[j].numbers.data();
        visit(fields_[variables[j]], first, last, [&](std::size_t row, double number, Code tag) {
          numbers[row] = number;
          if (tag != kMissingCode) tagged[j * chunks.count() + chunk] = 1;
        });
      }
      progress.advance(last - first);
    }
  });
  parallelFor(columns.size(), [&](std::size_t j) {
    for (std::size_t chunk = 0; chunk < chunks.count(); ++chunk) {
      if (tagged[j * chunks.count() + chunk] == 0) continue;
      columns[j].tags.resize(rows, kMissingCode);
      visit(fields_[variables[j]], chunks.begin(chunk), chunks.end(chunk),
            [&](std::size_t row, double, Code tag) { columns[j].tags[row] = tag; });
    }
  });
  return columns;
}

}  // namespace kinscope
