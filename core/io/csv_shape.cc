#include "core/io/csv_shape.h"

#include <algorithm>

namespace kinscope {

std::size_t countKind(SampledRecords records, std::size_t column, CellKind kind) {
  return std::count_if(records.begin(), records.end(),
                       [&](const SampledRecord& record) { return record.kind(column) == kind; });
}

DataShape::DataShape(const CsvSample& sample) {
  const SampledRecords later = SampledRecords(sample.records).subspan(sample.records.size() / 2);
  for (std::size_t column = 0; column < sample.width; ++column) {
    const std::size_t values = countKind(later, column, CellKind::Value);
    if (values > 0 && values >= countKind(later, column, CellKind::Word)) {
      valueColumns.push_back(column);
    }
    usedColumns += countKind(later, column, CellKind::Empty) < later.size();
  }
}

std::size_t DataShape::count(const SampledRecord& record, CellKind kind) const {
  return std::count_if(valueColumns.begin(), valueColumns.end(),
                       [&](std::size_t column) { return record.kind(column) == kind; });
}

bool DataShape::fits(const SampledRecord& record) const {
  return count(record, CellKind::Word) == 0 &&
         2 * count(record, CellKind::Value) > valueColumns.size() &&
         2 * record.filled() > usedColumns;
}

}  // namespace kinscope
