#pragma once

#include <functional>

#include "core/io/byte_cursor.h"

namespace kinscope::parquet {

// A value in Thrift's compact protocol, in which Parquet writes its metadata. It is read at most
// once, and one that nobody reads is skipped. To read it as another type is an Error.
class ThriftValue {
 public:
  // The struct that starts at the cursor.
  explicit ThriftValue(ByteCursor& cursor) : ThriftValue(cursor, Type::Struct, 0) {}

  bool truth();
  std::int64_t integer();
  std::size_t count();  // an integer that is not negative
  std::string_view text();
  void items(const std::function<void(ThriftValue&)>& visit);
  void fields(const std::function<void(int id, ThriftValue&)>& visit);

 private:
  enum class Type { True = 1, False, Byte, I16, I32, I64, Double, Binary, List, Set, Map, Struct };

  ThriftValue(ByteCursor& cursor, Type type, int depth);
  ThriftValue element(int type);
  void finish();

  ByteCursor& cursor_;
  Type type_;
  int depth_;
  bool read_ = false;
};

}  // namespace kinscope::parquet
