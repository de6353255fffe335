#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/analyses/classes/class_report.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

constexpr std::size_t kMostNamed = 6;

// The labels of the layers of which `holds` is true, quoted and listed.
template <typename Holds>
std::string layersWhere(const ClassMobility& result, Holds holds) {
  std::vector<std::string> labels;
  for (const LayerMobility& layer : result.layers) {
    if (holds(layer)) labels.push_back(layer.label.empty() ? "the table" : inQuotes(layer.label));
  }
  return listed(labels, "and", kMostNamed);
}

// "origin “IVc”" for a class that every layer lacks, and "origin “IVc” in “S”" otherwise.
void addEmptyClasses(std::vector<std::string>& empty, const char* side,
                     const std::vector<std::string>& labels, const Matrix& totals,
                     const CrossedClasses& classes) {
  for (Index i = 0; i < totals.rows(); ++i) {
    const std::string name = fmt::format("{} {}", side, inQuotes(labels[i]));
    if (totals.row(i).sum() == 0) {
      empty.push_back(name);
      continue;
    }
    for (Index k = 0; k < totals.cols(); ++k) {
      if (totals(i, k) == 0) empty.push_back(name + " in " + inQuotes(classes.layers()[k]));
    }
  }
}

void addSparseWarnings(Report& report, const ClassMobility& result) {
  constexpr double kMostEmpty = 0.2, kMostNoise = 0.4;
  const std::string sparse =
      layersWhere(result, [](const LayerMobility& layer) { return layer.emptyShare > kMostEmpty; });
  if (!sparse.empty()) {
    report.warnings.push_back(fmt::format(
        "Over a fifth of the cells of {} are empty, so Altham’s distances reflect the size of the "
        "sample as much as its association. Merge classes before you compare them.",
        sparse));
  }
  if (!isMissing(result.unidiff.g2) && (!sparse.empty() || result.patternNoise > kMostNoise)) {
    report.warnings.emplace_back(
        "The sample is too small, for so many classes, to give unidiff a clear pattern. Each "
        "log φ may be biased and its error too small, and the test of equal strength may reject "
        "too often. Merge classes.");
  }
}

// In a file of cells, the table is full and no cell has a second row.
void addTabulatedWarning(Report& report, const CrossedClasses& classes) {
  const Sampling& sampling = classes.sampling();
  const ClassTable& table = classes.table();
  const auto filled = static_cast<std::size_t>((table.counts.array() > 0).count());
  if (sampling.counts || filled < sampling.rows || 2 * filled < classes.cells().count) return;
  report.warnings.push_back(fmt::format(
      "Each cell has one row, so the data look like a table of counts. {} Name the column that "
      "counts the people (counts).",
      sampling.weights.empty()
          ? "Every cell now counts as one person."
          : "Sampling weights give the right shares, but errors and tests take a cell for one "
            "person."));
}

}  // namespace

std::string classErrorWords(const ClassProblem& problem) {
  const bool plain = problem.isPoisson() && !problem.sample.sampling().bootstrap;
  return plain ? "those of independent counts" : problem.sample.errorWords();
}

std::vector<std::string> emptinessNotes(const ClassMobility& result) {
  const CrossedClasses& classes = *result.classes;
  const ClassTable& table = classes.table();
  Matrix origins(table.origins, table.layers), destinations(table.destinations, table.layers);
  for (Index k = 0; k < table.layers; ++k) {
    origins.col(k) = table.layer(k).rowwise().sum();
    destinations.col(k) = table.layer(k).colwise().sum();
  }
  std::vector<std::string> notes, empty;
  addEmptyClasses(empty, "origin", classes.origins(), origins, classes);
  addEmptyClasses(empty, "destination", classes.destinations(), destinations, classes);
  if (!empty.empty()) {
    notes.push_back(fmt::format(
        "Nobody has {}. An empty row or column has no shares and no part in the models. Altham’s "
        "distances leave out one that is empty in the whole sample.",
        listed(empty, "or", kMostNamed)));
  }
  const std::string padded =
      layersWhere(result, [](const LayerMobility& layer) { return layer.emptyShare > 0; });
  if (!padded.empty()) {
    notes.push_back(fmt::format(
        "Some cells of {} are empty, so Altham’s distances add a half to all the cells there. The "
        "models use the counts as they are.",
        padded));
  }
  const std::string lone =
      layersWhere(result, [](const LayerMobility& layer) { return layer.altham.degrees < 1; });
  if (!lone.empty()) notes.push_back("There are too few clusters in " + lone + " to give errors.");
  if (!classes.hasDiagonal()) {
    notes.emplace_back(
        "Origins and destinations are not the same classes, so there is no share who stay.");
  }
  return notes;
}

std::vector<std::string> strengthNotes(const ClassMobility& result) {
  if (result.layers.size() < 2) return {};
  if (isMissing(result.unidiff.g2)) {
    return {
        "The unidiff model did not converge, so there is no log φ. The layers share too little "
        "association, or too many cells are empty: merge classes or layers."};
  }
  std::vector notes = {fmt::format("Each φ is relative to that of {}, the reference layer.",
                                   inQuotes(result.layers[result.classes->reference()].label))};
  if (result.widening > 1) {
    notes.push_back(
        fmt::format("Chance accounts for about {} of the fitted pattern. The errors of log φ and "
                    "the test of equal strength allow for that, so they are more cautious than the "
                    "information matrix alone.",
                    percentText(std::min(std::round(100 * result.patternNoise) / 100, 1.0))));
  }
  const std::string lacking = layersWhere(
      result, [](const LayerMobility& layer) { return isMissing(layer.logPhi.estimate.value); });
  if (!lacking.empty()) {
    notes.push_back(fmt::format(
        "There is no log φ for {}: the association there runs against that of the reference layer, "
        "or in one of the two it is absent or perfect.",
        lacking));
  }
  return notes;
}

std::vector<std::string> testNotes(const ClassMobility& result, const std::vector<FitTest>& tests) {
  const auto any = [&](auto holds) { return std::ranges::any_of(tests, holds); };
  std::vector<std::string> notes;
  if (any([](const FitTest& test) { return isMissing(test.g2); })) {
    notes.emplace_back("A fit that did not converge is left empty.");
  }
  if (any([](const FitTest& test) { return test.lostDegrees; })) {
    notes.emplace_back("The degrees of freedom leave out the cells of empty margins.");
  }
  if (any([](const FitTest& test) { return !isMissing(test.g2) && isMissing(test.p); })) {
    notes.emplace_back("Where p is empty, too few cells are filled to test the model.");
  }
  if (any([](const FitTest& test) { return test.flipped; })) {
    notes.emplace_back(
        result.classes->problem().isPoisson()
            ? "Where many counts are small, G² is not chi-squared. Then p is that of Pearson’s "
              "statistic, corrected for it."
            : "With weights or clusters, G² is not chi-squared. So p is that of Pearson’s "
              "statistic, with Rao and Scott’s correction.");
  }
  return notes;
}

void addClassRemarks(Report& report, const ClassMobility& result) {
  const CrossedClasses& classes = *result.classes;
  addTabulatedWarning(report, classes);
  addSparseWarnings(report, result);
  if (!classes.sampling().weights.empty() && !classes.sampling().counts) {
    report.notes.emplace_back("The weights are scaled to add up to the number of people.");
  }
  report.notes.push_back("Standard errors are " + classErrorWords(classes.problem()) + ".");
}

}  // namespace kinscope
