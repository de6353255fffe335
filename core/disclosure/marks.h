#pragma once

#include <vector>

#include "core/report/figure.h"

namespace kinscope {

// One mark of any layer, by where it reaches along each axis.
struct Mark {
  std::vector<double> x, y;  // the first of each is its place
  double value = kMissing;   // what it shows, if that could be a count of people
};

std::vector<Mark> marksOf(const Layer& layer);

// Whether the layer's marks show counts of people: whole numbers as bars or cells, or just the
// people who stand behind each.
bool showsCounts(const Layer& layer);

// Takes out the marks that are not kept, with their names. A line or a band gets a gap.
void keepMarks(Layer& layer, const std::vector<bool>& kept);

}  // namespace kinscope
