#include <algorithm>

#include "core/analyses/classes/class_report.h"
#include "core/analyses/classes/shown_tables.h"
#include "core/analyses/estimate_report.h"

namespace kinscope {
namespace {

std::vector<ReportColumn> fitColumns() {
  return {{"g2", "G²", Format::fixed(1)},
          {"df", "df", Format::fixed(0)},
          {"p", "p", Format::pValue()},
          {"p_uncorrected", "", Format::pValue()}};
}

std::vector<Cell> fitCells(const FitTest& test) {
  return {test.g2, test.degrees, test.p, test.plainP};
}

ReportColumn layerColumn(const ClassMobility& result) {
  const std::optional<Column>& layer = result.classes->problem().layer;
  return {"layer", layer ? layer->title() : ""};
}

Cell layerCell(const std::string& label) {
  return label.empty() ? Cell::keyed("_all", "All") : Cell(label);
}

ReportTable layersTable(const ClassMobility& result) {
  const auto shown = [](bool wanted, const std::string& title) { return wanted ? title : ""; };
  const bool stays = result.classes->hasDiagonal(), layered = result.layers.size() > 1;
  const std::string level = percentText(result.estimates.level);
  ReportTable table{
      .name = "layers",
      .title = layered ? "Mobility in each layer" : "Mobility",
      .columns = {layerColumn(result),
                  {"n", "People", Format::count()},
                  {"stay", shown(stays, "Stay"), Format::fixed(3)},
                  {"stay_se", shown(stays, "Std. error"), Format::fixed(3)},
                  {"stay_low", shown(stays && !layered, level + " low"), Format::fixed(3)},
                  {"stay_high", shown(stays && !layered, level + " high"), Format::fixed(3)},
                  {"stay_by_chance", shown(stays && !layered, "By chance"), Format::fixed(3)},
                  {"altham", "Altham", Format::fixed(1)},
                  {"altham_se", "Std. error", Format::fixed(1)},
                  {"log_phi", shown(layered, "log φ"), Format::fixed(3)},
                  {"log_phi_se", shown(layered, "Std. error"), Format::fixed(3)},
                  {"log_phi_low", ""},
                  {"log_phi_high", ""}},
      .notes = joined(emptinessNotes(result), strengthNotes(result))};
  for (const LayerMobility& layer : result.layers) {
    const Estimate &stay = layer.stay.estimate, &phi = layer.logPhi.estimate;
    std::vector<Cell> row = {layerCell(layer.label), layer.people};
    for (const double number : {stay.value, stay.se, stay.interval.low, stay.interval.high}) {
      row.push_back(Cell(number).restingOn(layer.stay.name.basis));
    }
    table.add(joined(row, {layer.byChance, layer.altham.estimate.value, layer.altham.estimate.se,
                           phi.value, phi.se, phi.interval.low, phi.interval.high}),
              layer.basis);
  }
  return table;
}

ReportTable modelsTable(const ClassMobility& result) {
  const bool poisson = result.classes->problem().isPoisson();
  ReportTable table{
      .name = "models",
      .title = "Log-linear models",
      .columns = joined(joined({{"model", "Model"}}, fitColumns()),
                        {{"bic", "BIC", Format::fixed(1)},
                         {"dissimilarity", "Dissimilarity", Format::fixed(3)},
                         {"design_effect", poisson ? "" : "Design effect", Format::fixed(2)}}),
      .basis = Basis::wholeSample()};
  std::vector<FitTest> tests;
  const auto add = [&](const char* key, const char* title, const FitTest& test) {
    table.add(joined(joined({Cell::keyed(key, title)}, fitCells(test)),
                     {test.bic, test.dissimilarity, test.designEffect}));
    tests.push_back(test);
  };
  add("independence", "Independence", result.independence);
  if (result.layers.size() > 1) {
    add("constant", "Constant association", result.constant);
    add("unidiff", "Unidiff", result.unidiff);
    table.notes = {"A small p rejects the model, and the lowest BIC is preferred."};
  }
  table.notes = joined(table.notes, testNotes(result, tests));
  if (poisson && std::ranges::any_of(tests, &FitTest::flipped)) {
    table.columns[table.columnIndex("p_uncorrected")].title = "Uncorrected p";
  }
  return table;
}

ReportTable distancesTable(const ClassMobility& result) {
  ReportTable table{
      .name = "distances",
      .title = "Altham’s distances",
      .columns =
          joined({layerColumn(result), {"other", "From"}, {"altham", "Distance", Format::fixed(1)}},
                 fitColumns()),
      .notes = {"Each test is that the distance is zero. Sampling error adds to every distance."}};
  std::vector<FitTest> tests;
  for (const LayerMobility& layer : result.layers) {
    table.add(joined({layerCell(layer.label), Cell::keyed("_independence", "Independence"),
                      layer.altham.estimate.value},
                     fitCells(tests.emplace_back(layer.independence))),
              layer.basis);
  }
  for (const LayerDistance& distance : result.distances) {
    const LayerMobility &one = result.layers[distance.one], &other = result.layers[distance.other];
    std::vector<Cell> row = joined({one.label, other.label, distance.altham},
                                   fitCells(tests.emplace_back(distance.constant)));
    for (Cell& cell : row) cell = cell.restingOn(other.basis);
    table.add(std::move(row), one.basis);
  }
  table.notes = joined(table.notes, testNotes(result, tests));
  table.folded = table.rows.size() > 30;
  return table;
}

ReportTable strengthTest(const ClassMobility& result) {
  ReportTable table = testTable("tests", "Is the association equally strong in all layers?");
  const bool poisson = result.classes->problem().isPoisson();
  if (poisson) table.columns[table.columnIndex("df2")].title.clear();
  addTest(table, "equal-strengths", poisson ? "G²: unidiff against constant" : "F: every φ is 1",
          result.equalStrengths);
  return table;
}

// A large table lists only the cells that have anybody.
ReportTable cellsTable(const ClassMobility& result) {
  constexpr Index kMostLayers = 100, kMostWithEmpty = 2000;
  const CrossedClasses& classes = *result.classes;
  const Sampling& sampling = classes.sampling();
  const bool weighted = !sampling.weights.empty() && !sampling.counts;
  ReportTable table{.name = "cells",
                    .title = "The table, cell by cell",
                    .columns = {layerColumn(result),
                                {"origin", "Origin"},
                                {"destination", "Destination"},
                                {"count", weighted ? "Weighted count" : "Count", Format::count()},
                                {"outflow", "Outflow share", Format::fixed(3)},
                                {"inflow", "Inflow share", Format::fixed(3)}},
                    .folded = true};
  const bool withEmpty = classes.table().counts.size() <= kMostWithEmpty;
  if (!withEmpty) table.notes = {"Empty cells are not listed."};
  for (const ShownTable& shown : shownTables(classes, kMostLayers)) {
    for (Index i = 0; i < shown.counts.rows(); ++i) {
      for (Index j = 0; j < shown.counts.cols(); ++j) {
        if (!withEmpty && shown.counts(i, j) == 0) continue;
        // A listed cell says that somebody is in it, so then it is withheld whole.
        const Basis names =
            withEmpty ? weakest(shown.origins[i], shown.destinations[j]) : shown.basis(i, j);
        std::vector<Cell> row = {layerCell(shown.label), classes.origins()[i],
                                 classes.destinations()[j]};
        for (Cell& cell : row) cell = cell.restingOn(names);
        for (const Matrix* numbers : {&shown.counts, &shown.outflow, &shown.inflow}) {
          row.push_back(Cell((*numbers)(i, j)).restingOn(shown.basis(i, j)));
        }
        table.add(std::move(row));
      }
    }
  }
  return table;
}

ModelSummary layerModel(const ClassMobility& result, const LayerMobility& layer) {
  const ClassProblem& problem = result.classes->problem();
  ModelSummary model{
      .title = problem.layer ? problem.layer->title() + " = " + layer.label : "Mobility table",
      .outcome = problem.destination.title(),
      .statistics = {{"n", "Observations", layer.people, Format::count(), layer.basis},
                     {"g2", "G² of independence", layer.independence.g2, Format::fixed(1),
                      layer.basis}},
      .errors = classErrorWords(problem),
      .basis = layer.basis,
      .key = problem.layer ? layer.label : "all"};
  for (const Quantity* quantity : {&layer.stay, &layer.altham, &layer.logPhi}) {
    const Estimate& estimate = quantity->estimate;
    if (isMissing(estimate.value)) continue;
    model.coefficients.push_back({termCell(quantity->name), estimate.value, estimate.se,
                                  quantity == &layer.logPhi ? estimate.p : kMissing});
  }
  return model;
}

}  // namespace

void addClassTables(Report& report, const ClassMobility& result) {
  report.tables = {layersTable(result), modelsTable(result)};
  if (result.layers.size() > 1) {
    report.tables.push_back(strengthTest(result));
    report.tables.push_back(distancesTable(result));
  }
  report.tables.push_back(cellsTable(result));
  for (const LayerMobility& layer : result.layers)
    report.models.push_back(layerModel(result, layer));
}

}  // namespace kinscope
