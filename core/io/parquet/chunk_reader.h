#pragma once

#include <span>

#include "core/base/progress.h"
#include "core/data/text_pool.h"
#include "core/io/parquet/metadata.h"

// Each reads the first rows of a chunk, as many as `out` has places, and counts them as progress.
namespace kinscope::parquet {

// Returns whether all the whole numbers could be kept exactly.
bool readChunkNumbers(std::string_view file, const Field& field, const Chunk& chunk,
                      std::span<double> out, Progress& progress);

void readChunkCodes(std::string_view file, const Field& field, const Chunk& chunk, TextPool& pool,
                    std::span<Code> out, Progress& progress);

}  // namespace kinscope::parquet
