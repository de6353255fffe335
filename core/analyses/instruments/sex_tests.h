#pragma once

#include "core/analyses/instruments/twin_options.h"
#include "core/data/sample.h"
#include "core/report/report.h"

namespace kinscope {

// The part of twin-rates that tests Weinberg's rule on pairs known to be dizygotic, from a zygosity
// column or from four typed counts.
class SexTests {
 public:
  SexTests(OptionSet& owner, const DataOption& data, const TwinOptions& twins,
           const Condition& withData);

  // Throws Incomplete if only some are typed.
  bool hasCounts(const Inputs& inputs) const;
  void addTo(Report& report, const Inputs& inputs, const std::optional<TwinColumns>& births,
             double shareOfBoys, double level) const;

 private:
  Sample dizygoticPairs(const Inputs& inputs, const TwinColumns& births) const;

  const DataOption& data_;
  const TwinOptions& twins_;
  OptionalColumnOption zygosity_;
  TextOption dizygotic_;
  OptionalNumberOption girlGirl_, girlBoy_, boyGirl_, boyBoy_;
};

}  // namespace kinscope
