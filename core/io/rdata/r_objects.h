#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/progress.h"

// R's serialisation, as section 1.8 of "R Internals" describes it.
namespace kinscope::rdata {

// Vectors are not copied: each knows where its elements lie in the file.
struct Object {
  enum class Kind { Other, Null, Symbol, Pairs, Logical, Integer, Real, Strings, List };
  struct Tagged {
    std::string_view tag;
    const Object* value;
  };

  Kind kind = Kind::Other;
  std::size_t length = 0;
  std::string_view bytes;     // the elements, or a symbol's name
  std::vector<Tagged> items;  // of a list or of pairs
  const Object* attributes = nullptr;

  // R's compact vectors have no elements: 1:n is a start and a step, and as.character(x) is x.
  double start = 0, step = 0;
  const Object* spelled = nullptr;

  bool isNumeric() const { return kind >= Kind::Logical && kind <= Kind::Real; }
  // Null if it is absent.
  const Object* attribute(std::string_view name) const;
};

// The objects in an .rds or .RData file that has been unpacked. Code is passed over, never run.
class File {
 public:
  // The bytes must outlive the file. `encoding` is that of text which does not state its own.
  File(std::string_view bytes, std::string encoding, Progress& progress);

  // A single one with no name in an .rds file.
  const std::vector<Object::Tagged>& objects() const { return objects_; }

  // An element of a numeric vector. NA is missing.
  double number(const Object& vector, std::size_t index) const;
  // The bits of an element of a real vector.
  std::uint64_t bits(const Object& vector, std::size_t index) const;
  // Passes the first `count` strings to `take` as UTF-8. NA is empty.
  void eachString(const Object& vector, std::size_t count,
                  const std::function<void(std::string_view)>& take) const;
  // Empty unless it is a vector of strings.
  std::vector<std::string> strings(const Object* vector) const;
  std::string utf8(std::string_view text, bool latin1 = false) const;

 private:
  std::deque<Object> store_;
  std::vector<Object::Tagged> objects_;
  bool bigEndian_ = true;
  std::string encoding_;
};

}  // namespace kinscope::rdata
