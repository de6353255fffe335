#include "core/disclosure/suppression.h"

#include <algorithm>
#include <optional>

namespace kinscope {
namespace {

// The rows and the columns are the nodes of a graph, and each hidden part is an edge. A part can be
// worked out from the totals exactly if its edge is a bridge.
class Suppression {
 public:
  Suppression(const Partition& partition, std::vector<bool>& hidden, double fewest)
      : parts_(partition.parts),
        columns_(partition.columns),
        rows_(parts_.size() / columns_),
        hidden_(hidden),
        fewest_(fewest) {}

  // Each says whether it hid another part.
  bool coverLines() {
    bool added = false;
    for (std::size_t line = 0; line < rows_ + columns_; ++line) {
      if (length(line) > 1) added = coverLine(line) || added;
    }
    return added;
  }

  bool coverBridge() {
    if (rows_ == 1 || columns_ == 1) return false;
    order_.assign(rows_ + columns_, 0);
    visited_ = 0;
    bridged_.clear();
    for (std::size_t line = 0; line < rows_; ++line) {
      if (order_[line] == 0) visit(line, line);
    }
    return std::ranges::any_of(bridged_, [&](const Span& beyond) { return hideAcross(beyond); });
  }

 private:
  struct Span {
    std::size_t first, last;  // in the order of the search
    bool has(std::size_t place) const { return first <= place && place <= last; }
  };

  std::size_t length(std::size_t line) const { return line < rows_ ? columns_ : rows_; }
  std::size_t partOf(std::size_t line, std::size_t k) const {
    return line < rows_ ? line * columns_ + k : k * columns_ + line - rows_;
  }

  void consider(std::size_t part, std::optional<std::size_t>& smallest) const {
    if (hidden_[part] || parts_[part].people == 0) return;
    if (!smallest || parts_[part].people < parts_[*smallest].people) smallest = part;
  }

  bool hide(std::optional<std::size_t> part) {
    if (part) hidden_[*part] = true;
    return part.has_value();
  }

  bool coverLine(std::size_t line) {
    std::size_t count = 0;
    double people = 0;
    std::optional<std::size_t> smallest;
    for (std::size_t k = 0; k < length(line); ++k) {
      const std::size_t part = partOf(line, k);
      consider(part, smallest);
      if (!hidden_[part]) continue;
      ++count;
      people += parts_[part].people;
    }
    return count > 0 && (count < 2 || people < fewest_) && hide(smallest);
  }

  // Tarjan's search. Returns the earliest line that is reached from here without turning back.
  std::size_t visit(std::size_t line, std::size_t from) {  // NOLINT(misc-no-recursion)
    std::size_t earliest = order_[line] = ++visited_;
    for (std::size_t k = 0; k < length(line); ++k) {
      const std::size_t next = line < rows_ ? rows_ + k : k;
      if (!hidden_[partOf(line, k)] || next == from) continue;
      const std::size_t reached = order_[next] != 0 ? order_[next] : visit(next, line);
      earliest = std::min(earliest, reached);
    }
    if (line != from && earliest == order_[line]) bridged_.push_back({order_[line], visited_});
    return earliest;
  }

  bool hideAcross(const Span& beyond) {
    std::optional<std::size_t> smallest;
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      if (beyond.has(order_[part / columns_]) != beyond.has(order_[rows_ + part % columns_])) {
        consider(part, smallest);
      }
    }
    return hide(smallest);
  }

  const std::vector<Basis>& parts_;
  std::size_t columns_, rows_;
  std::vector<bool>& hidden_;
  double fewest_;
  std::vector<std::size_t> order_;  // from 1; 0 for a line that is not reached
  std::size_t visited_ = 0;
  std::vector<Span> bridged_;  // the lines beyond each bridge
};

}  // namespace

std::vector<bool> withSecondParts(const Partition& partition, std::vector<bool> hidden,
                                  double fewest) {
  if (std::ranges::count(hidden, true) == 0) return hidden;
  Suppression suppression(partition, hidden, fewest);
  while (suppression.coverLines() || suppression.coverBridge()) {
  }
  return hidden;
}

}  // namespace kinscope
