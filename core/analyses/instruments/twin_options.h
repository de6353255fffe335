#pragma once

#include "core/options/data_options.h"
#include "core/options/scalar_options.h"

namespace kinscope {

inline constexpr const char* kSexesSection = "The twins' sexes";

// "share_of_boys"
class ShareOfBoysOption : public NumberOption {
 public:
  explicit ShareOfBoysOption(OptionSet& owner, std::string section = kSexesSection);
};

// indicatorOf(), which the table remembers, so that its subgroups share one pass over the rows.
Column indicatorIn(const Table& table, const Column& column);

// Whole columns of 0 and 1.
struct TwinColumns {
  Column twins;
  Column sameSex;                     // 0 for single births
  std::vector<std::string> warnings;  // of twins whose sexes are unknown
};

// "twins", and "same_sex" or else "first_sex" and "second_sex".
class TwinOptions {
 public:
  TwinOptions(OptionSet& owner, const DataOption& data, const Condition& when = {});
  TwinColumns read(const Inputs& inputs) const;

  ColumnOption twins;
  OptionalColumnOption sameSex, firstSex, secondSex;

 private:
  const DataOption* data_;
};

}  // namespace kinscope
