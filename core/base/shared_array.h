#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace kinscope {

// An immutable array that is free to copy, so that tables, samples and threads share one column.
// It converts to std::span<const T>.
template <typename T>
class SharedArray {
 public:
  SharedArray() = default;
  SharedArray(std::vector<T> values)
      : owner_(std::make_shared<const std::vector<T>>(std::move(values))), view_(*owner_) {}

  std::size_t size() const { return view_.size(); }
  bool empty() const { return view_.empty(); }
  const T* data() const { return view_.data(); }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size(); }
  const T& operator[](std::size_t index) const { return view_[index]; }

 private:
  std::shared_ptr<const std::vector<T>> owner_;
  std::span<const T> view_;
};

}  // namespace kinscope
