#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/missing.h"
#include "core/base/progress.h"
#include "core/io/byte_order.h"

namespace kinscope {

// A Stata file's rows have a fixed width, so their numbers can be decoded on all cores. That is
// many times faster than ReadStat, which is left the names, labels and text.
class StataRows {
 public:
  // Missing values may be tagged .a to .z.
  static constexpr int kTags = 26;

  struct Decoded {
    std::vector<double> numbers;
    std::vector<Code> tags;  // from 0 for .a; empty if there are none
  };

  // Nothing if the file is older than Stata 8, or its rows do not lie where it says.
  static std::optional<StataRows> in(std::string_view bytes);

  std::size_t rows() const { return rows_; }
  std::size_t variables() const { return fields_.size(); }
  bool isNumber(std::size_t variable) const {
    return variable < fields_.size() && fields_[variable].type != Type::Text;
  }
  // The first so many rows of some numeric variables.
  std::vector<Decoded> decode(const std::vector<std::size_t>& variables, std::size_t rows,
                              Progress& progress) const;

 private:
  enum class Type { Byte, Int, Long, Float, Double, Text };
  struct Field {
    Type type = Type::Text;
    std::size_t offset = 0;
  };

  // Each lists the fields, and gives the place of the first row.
  std::optional<std::uint64_t> readTaggedLayout(std::string_view bytes);
  std::optional<std::uint64_t> readOldLayout(std::string_view bytes);
  void addField(Type type, std::size_t textWidth = 0);
  // Calls use(row, number, tag) for the rows first ... last - 1.
  template <typename Use>
  void visit(const Field& field, std::size_t first, std::size_t last, Use use) const;

  OrderedBytes data_;
  std::vector<Field> fields_;
  std::size_t width_ = 0;
  std::size_t rows_ = 0;
};

}  // namespace kinscope
