#pragma once

#include <span>

#include "core/io/csv_sample.h"

namespace kinscope {

using SampledRecords = std::span<const SampledRecord>;

std::size_t countKind(SampledRecords records, std::size_t column, CellKind kind);

// What the rows of data look like, from the later half of a sample.
struct DataShape {
  std::vector<std::size_t> valueColumns;
  std::size_t usedColumns = 0;

  explicit DataShape(const CsvSample& sample);

  // The cells of one kind that a record has where the data have values.
  std::size_t count(const SampledRecord& record, CellKind kind) const;
  bool fits(const SampledRecord& record) const;
};

}  // namespace kinscope
