#pragma once

#include <string_view>
#include <vector>

#include "core/base/progress.h"
#include "core/io/fixed/codebook.h"

namespace kinscope {

// The lines that make up each row of a fixed-width file: one, several in turn, or a person's line
// and that of the household above it.
class FixedRows {
 public:
  // Positions count characters. In a file that is UTF-8 itself they count bytes, if that is what
  // makes its lines equally long. Throws an Error with the line if the text does not fit the
  // layout.
  FixedRows(std::string_view text, bool mayCountBytes, const Codebook& book,
            const ReadOptions& options, std::size_t enoughRows, Progress& progress);

  std::size_t count() const { return lines_.size() / slots_; }
  // Which of a row's lines holds the variable; none if it belongs to another kind of record.
  std::optional<std::size_t> slotOf(const Codebook::Variable& variable) const;
  // Without the spaces around it.
  std::string_view cell(std::size_t row, std::size_t slot, const FixedField& field) const {
    return cut(lines_[row * slots_ + slot], field);
  }

  const std::string& recordType() const { return recordType_; }
  const Remarks& remarks() const { return remarks_; }

 private:
  class Lines;

  std::string_view cut(std::string_view line, const FixedField& field) const;
  std::size_t widthOf(std::string_view line) const;
  void takeInTurn(Lines lines, std::size_t enoughRows);
  void chooseRecords(Lines lines, const std::string& wanted);
  void takeRecords(Lines lines, std::size_t enoughRows);
  void checkWidths(std::size_t slot);

  std::string_view text_;
  const Codebook& book_;
  bool countsBytes_ = true;
  std::size_t slots_ = 1;
  std::vector<std::string_view> lines_;
  std::string recordType_;
  std::vector<const Codebook::RecordType*> slotTypes_;  // the row's own comes first
  FixedField typeField_;
  Remarks remarks_;
};

}  // namespace kinscope
