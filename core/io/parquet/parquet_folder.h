#pragma once

#include <filesystem>
#include <vector>

#include "core/io/parquet/parquet_reader.h"

namespace kinscope {

// The Parquet files in a folder and beneath it, in the order of their names. A folder such as
// year=1990 gives its files the column "year". Throws an Error if there are none.
std::vector<ParquetPart> parquetPartsIn(const std::filesystem::path& folder);

}  // namespace kinscope
