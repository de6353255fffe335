#include "core/io/parquet/thrift.h"

namespace kinscope::parquet {

ThriftValue::ThriftValue(ByteCursor& cursor, Type type, int depth)
    : cursor_(cursor), type_(type), depth_(depth) {
  constexpr int kDeepest = 32;
  requireIntact(depth <= kDeepest && type >= Type::True && type <= Type::Struct);
}

bool ThriftValue::truth() {
  requireIntact(type_ == Type::True || type_ == Type::False);
  return type_ == Type::True;
}

std::int64_t ThriftValue::integer() {
  requireIntact(type_ >= Type::Byte && type_ <= Type::I64);
  read_ = true;
  return type_ == Type::Byte ? cursor_.byte() : cursor_.zigzag();
}

std::size_t ThriftValue::count() {
  const std::int64_t value = integer();
  requireIntact(value >= 0);
  return static_cast<std::size_t>(value);
}

std::string_view ThriftValue::text() {
  requireIntact(type_ == Type::Binary);
  read_ = true;
  return cursor_.take(cursor_.varint());
}

// In a list, a truth value has a byte of its own.
ThriftValue ThriftValue::element(int type) {
  const auto named = static_cast<Type>(type);
  return {cursor_, named == Type::True || named == Type::False ? Type::Byte : named, depth_ + 1};
}

void ThriftValue::items(const std::function<void(ThriftValue&)>& visit) {
  requireIntact(type_ == Type::List || type_ == Type::Set);
  read_ = true;
  const int head = cursor_.byte();
  for (std::uint64_t left = head >> 4 == 15 ? cursor_.varint() : head >> 4; left > 0; --left) {
    ThriftValue item = element(head & 15);
    visit(item);
    item.finish();
  }
}

void ThriftValue::fields(const std::function<void(int, ThriftValue&)>& visit) {
  requireIntact(type_ == Type::Struct);
  read_ = true;
  std::int16_t id = 0;
  for (int head = 0; (head = cursor_.byte()) != 0;) {
    id = static_cast<std::int16_t>(head >> 4 == 0 ? cursor_.zigzag() : id + (head >> 4));
    ThriftValue field(cursor_, static_cast<Type>(head & 15), depth_ + 1);
    visit(id, field);
    field.finish();
  }
}

void ThriftValue::finish() {
  if (read_ || type_ == Type::True || type_ == Type::False) return;
  if (type_ <= Type::I64) {
    integer();
  } else if (type_ == Type::Double) {
    cursor_.take(8);
  } else if (type_ == Type::Binary) {
    text();
  } else if (type_ == Type::Struct) {
    fields([](int, ThriftValue&) {});
  } else if (type_ != Type::Map) {
    items([](ThriftValue&) {});
  } else if (std::uint64_t left = cursor_.varint(); left > 0) {
    for (const int types = cursor_.byte(); left > 0; --left) {
      element(types >> 4).finish();
      element(types & 15).finish();
    }
  }
}

}  // namespace kinscope::parquet
