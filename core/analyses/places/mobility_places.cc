#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/family_guesses.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/model_warnings.h"
#include "core/analyses/places/place_map.h"
#include "core/analyses/places/place_report.h"
#include "core/analyses/places/places.h"
#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/geo/geojson.h"
#include "core/options/file_option.h"
#include "core/places/place_simulation.h"

namespace kinscope {
namespace {

std::vector<Choice<PlaceMeasure>> measureChoices() {
  std::vector<Choice<PlaceMeasure>> choices;
  choices.reserve(kPlaceMeasures.size());
  for (const PlaceMeasure measure : kPlaceMeasures) {
    choices.push_back({measure, nameOf(measure).key, nameOf(measure).title});
  }
  return choices;
}

// The place of that key or name, or else the largest or the highest.
std::size_t selectedPlace(Report& report, const PlaceList& list, const std::string& wanted) {
  for (const auto known : {&ListedPlace::key, &ListedPlace::code, &ListedPlace::name}) {
    const auto found = std::ranges::find(list.places, wanted, known);
    if (found != list.places.end()) return found - list.places.begin();
  }
  if (!wanted.empty()) {
    report.notes.push_back(fmt::format("There is no place {} to select.", inQuotes(wanted)));
  }
  const std::vector<std::size_t> order = list.inOrder();
  if (order.empty()) return 0;
  return std::ranges::max(order, {}, [&](std::size_t p) { return list.places[p].size; });
}

void addPlaceRemarks(Report& report, const PlaceList& list, bool hasErrors) {
  addSample(report, list.sample);
  if (list.fromRows) {
    addFewClustersWarning(report, list.sample.sampling());
    report.notes.push_back(fmt::format(
        "Each generation is ranked over all places, with mid-ranks for ties. Standard errors are "
        "{}, and allow for the ranks being estimated.",
        list.sample.errorWords()));
  }
  if (list.comparison.shrinkage) {
    report.notes.emplace_back("The mean and the SD net of noise are by REML.");
  } else if (list.places.size() == 1) {
    report.notes.emplace_back("There is only one place, so nothing is shrunk or ranked.");
  } else if (hasErrors) {
    report.warnings.emplace_back(
        "Fewer than two places have an estimate with an error, so nothing is shrunk or ranked. The "
        "notes under the table say why.");
  } else {
    report.notes.emplace_back(
        "With no standard errors, noise cannot be told from true differences. Name a column of "
        "them for intervals, shrinkage and ranks.");
  }
}

class MobilityPlaces final : public Analysis {
 public:
  MobilityPlaces()
      : Analysis({.kind = "mobility-places",
                  .question = "Where is mobility high, and where low?",
                  .method = "Places: shrinkage, ranks and a map",
                  .topic = Topic::Mobility,
                  .citation =
                      "Mogstad, Romano, Shaikh and Wilhelm (2024), Inference for ranks with "
                      "applications to mobility across neighbourhoods and academic "
                      "achievement across countries, Review of Economic Studies 91(1).",
                  .names = {"{estimate} by {place}", "Mobility by {place}"}}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const PlaceList& list = workspace.keep<&MobilityPlaces::named>(*this);
    Report report;
    addPlaceRemarks(report, list, list.fromRows || inputs.has(estimateSe_));
    addPlaceTables(report, list);
    addPlaceEstimates(report, list);
    const std::size_t selected = selectedPlace(report, list, inputs[selected_]);
    if (list.inOrder().empty()) return report;

    if (inputs.has(borders_)) addMapOrWarning(report, list, selected, inputs, workspace);
    const PlaceFigures figures(list, selected);
    if (inputs.has(against_)) {
      const PlaceTrait& trait = workspace.keep<&MobilityPlaces::trait>(*this);
      report.figures.push_back(figures.against(trait));
      if (trait.line) report.tables.push_back(traitTable(list, trait, *trait.line));
    }
    report.figures.push_back(figures.ordered());
    report.figures.push_back(selectedFigure(list, selected));
    if (list.comparison.shrinkage) {
      report.figures.push_back(figures.shrinkage());
      report.figures.push_back(figures.ranks());
    }
    if (std::optional<Figure> sizes = figures.sizes(report)) report.figures.push_back(*sizes);
    return report;
  }

 private:
  static constexpr const char* kMap = "Map";
  static constexpr const char* kMore = "Names, traits and small places";

  bool namesRows(const Inputs& inputs) const { return inputs.has(child_) || inputs.has(parent_); }
  bool namesFigures(const Inputs& inputs) const {
    return inputs.has(estimate_) || inputs.has(estimateSe_);
  }
  // The form offers both sources until one is begun.
  Condition forRows() const {
    return [this](const Inputs& inputs) { return namesRows(inputs) || !namesFigures(inputs); };
  }
  Condition forFigures() const {
    return [this](const Inputs& inputs) { return namesFigures(inputs) || !namesRows(inputs); };
  }
  Condition withFigures() const {
    return [this](const Inputs& inputs) { return namesFigures(inputs); };
  }
  // One that is given stays in view, so that it can be cleared.
  Condition forWeighing() const {
    return [this](const Inputs& inputs) {
      return !namesFigures(inputs) || inputs.has(weights_) || inputs.has(cluster_);
    };
  }

  PlaceList estimated(const Inputs& inputs, Workspace& workspace) const {
    if (namesRows(inputs) && namesFigures(inputs)) {
      throw Error("Give a child’s and a parent’s status, or published estimates, but not both.");
    }
    return namesFigures(inputs) ? fromFigures(inputs, workspace) : fromRows(inputs, workspace);
  }

  PlaceList fromRows(const Inputs& inputs, Workspace& workspace) const {
    const std::optional<Column> child = inputs[child_], parent = inputs[parent_];
    if (!child || !parent) {
      throw Incomplete("Still needed: {}.",
                       child    ? "Parent’s status (parent)"
                       : parent ? "Child’s status (child)"
                                : "Child’s and parent’s status, or else a published estimate");
    }
    if (child->name() == parent->name()) {
      throw Error("{} is both the child’s and the parent’s status. Choose two variables.",
                  inQuotes(child->name()));
    }
    const Needs needs{{*child, *parent, inputs[place_]}, inputs[weights_], inputs[cluster_]};
    PlaceList list = placesFromRows(
        {Sample(inputs[data_], needs), inputs[place_], *child, *parent, inputs[measure_],
         static_cast<std::size_t>(inputs[fewest_]), inputs[level_]},
        workspace.progress());
    const auto* truth = inputs[data_].origin<PlacesTruth>();
    if (truth == nullptr || list.chosen != PlaceMeasure::RankSlope ||
        inputs[place_].name() != "place") {
      return list;
    }
    for (ListedPlace& place : list.places) {
      const auto known = truth->slopes.find(place.code);
      if (known != truth->slopes.end()) place.truth = known->second;
    }
    return list;
  }

  PlaceList fromFigures(const Inputs& inputs, Workspace& workspace) const {
    const std::optional<Column> estimate = inputs[estimate_];
    if (!estimate) throw Incomplete("Still needed: Published estimate (estimate).");
    if (inputs.has(weights_) || inputs.has(cluster_)) {
      throw Error("Weights and clusters have no meaning for published figures. Remove them.");
    }
    return placesFromFigures(
        inputs[data_],
        {inputs[place_], *estimate, inputs[estimateSe_], inputs[size_], inputs[level_]},
        workspace.progress());
  }

  PlaceList named(const Inputs& inputs, Workspace& workspace) const {
    PlaceList list = workspace.keep<&MobilityPlaces::estimated>(*this);
    if (const std::optional<Column> names = inputs[label_]) namePlaces(list, *names);
    return list;
  }

  PlaceTrait trait(const Inputs& inputs, Workspace& workspace) const {
    return traitOf(workspace.keep<&MobilityPlaces::estimated>(*this), inputs[against_].value(),
                   workspace.progress());
  }

  std::vector<Territory> territories(const Inputs& inputs, Workspace& workspace) const {
    return readGeoJson(inputs[borders_].value(), workspace.progress());
  }

  PlaceMap map(const Inputs& inputs, Workspace& workspace) const {
    const std::vector<Territory>& borders = workspace.keep<&MobilityPlaces::territories>(*this);
    const PlaceList& list = workspace.keep<&MobilityPlaces::named>(*this);
    PlaceMap map =
        mapOf(borders, list, {inputs[property_], inputs[projection_], inputs[matchedOnly_]});
    map.better = findBetterPlaces(borders, map, list, inputs[data_]);
    if (map.better) {
      map.better->options = {{place_.name(), map.better->column},
                             {label_.name(), inputs[label_].value_or(inputs[place_]).name()},
                             {property_.name(), {}}};
    }
    return map;
  }

  void addMapOrWarning(Report& report, const PlaceList& list, std::size_t selected,
                       const Inputs& inputs, Workspace& workspace) const {
    try {
      addMap(report, workspace.keep<&MobilityPlaces::map>(*this), list, inputs[mapped_], selected);
    } catch (const Error& error) {
      const std::string file = inQuotes(pathText(inputs[borders_].value().filename()));
      report.warnings.push_back(
          report.mention(fmt::format("There is no map. The borders {}: {}", file, error.what())));
    }
  }

  DataOption data_{options_};
  ColumnOption place_{options_,
                      {"place", "Place", "Or school, or cohort: a name or a code."},
                      data_,
                      {.accepts = Accepts::Anything,
                       .guesses = {"place", "county", "municipality", "district", "division", "cz",
                                   "cell", "school", "country", "state", "province", "region"}}};
  OptionalColumnOption child_{
      options_,
      {"child", "Child’s status", "Such as income, with a row for each child.", "", forRows()},
      data_,
      {.guesses = childGuesses(), .needed = forRows()}};
  OptionalColumnOption parent_{
      options_,
      {"parent", "Parent’s status", "The same measure, a generation earlier.", "", forRows()},
      data_,
      {.guesses = parentGuesses(), .needed = forRows()}};
  OptionalColumnOption estimate_{
      options_,
      {"estimate", "Published estimate", "In place of children: a row for each place.", "",
       forFigures()},
      data_,
      {.guesses = {"estimate", "rank_slope", "slope", "beta"}, .needed = withFigures()}};
  OptionalColumnOption estimateSe_{
      options_,
      {"estimate_se", "Its standard error", "For intervals, shrinkage and ranks.", "",
       withFigures()},
      data_,
      {.guesses = {"estimate_se", "rank_slope_se", "slope_se", "se", "std_error", "stderr"}}};
  ChoiceOption<PlaceMeasure> measure_{
      options_,
      {"measure", "Measure", "The one to draw, shrink and rank.", "",
       [this](const Inputs& inputs) { return namesRows(inputs); }},
      measureChoices()};
  FileOption borders_{options_,
                      {"borders", "Borders", "A GeoJSON file, for a map."},
                      {"GeoJSON (*.geojson *.json)",
                       {{"examples/world_countries.geojson", "Countries of the world"}}}};

  TextOption property_{options_,
                       {"property", "Match on the property",
                        "If empty, the one that matches most places.", kMap, whenGiven(borders_)}};
  ChoiceOption<Mapped> mapped_{
      options_,
      {"map_values", "Colour by", "Raw estimates make small places stand out.", kMap,
       whenGiven(borders_)},
      {{Mapped::Raw, "raw", "Raw estimates"}, {Mapped::Shrunk, "shrunk", "Shrunk estimates"}}};
  ChoiceOption<Projection> projection_{
      options_,
      {"projection", "Projection", "Both projections keep areas in proportion.", kMap,
       whenGiven(borders_)},
      {{Projection::Automatic, "auto", "Automatic"},
       {Projection::EqualEarth, "equal-earth", "World (Equal Earth)"},
       {Projection::Azimuthal, "azimuthal", "Region (Lambert azimuthal)"},
       {Projection::None, "none", "None: as in the file"}}};
  FlagOption matchedOnly_{options_,
                          {"matched_only", "Only the matched borders",
                           "Fills the map with the places of the data.", kMap, whenGiven(borders_)},
                          false};

  OptionalColumnOption label_{options_,
                              {"label", "Names of the places", "If the place is a code.", kMore},
                              data_,
                              {.accepts = Accepts::Anything}};
  OptionalColumnOption against_{
      options_,
      {"against", "Plot against", "Such as inequality, for the Great Gatsby curve.", kMore},
      data_};
  OptionalColumnOption size_{
      options_,
      {"size", "Children in the place", "The number behind its estimate.", kMore, withFigures()},
      data_,
      {.guesses = {"children", "n", "obs"}}};
  IntegerOption fewest_{
      options_,
      {"min_children", "Fewest children", "A smaller place gets no estimates.", kMore, forRows()},
      {.fallback = 10, .min = 3, .max = 1e7}};
  TextOption selected_{
      options_,
      {kSelectedOption, "Selected place", "Or click one in a figure or the table.", kMore}};

  WeightsOption weights_{options_, data_, forWeighing()};
  OptionalColumnOption cluster_{
      options_,
      {"cluster", "Clusters", "Groups within the places, such as families.", kInferenceSection,
       forWeighing()},
      data_,
      {.accepts = Accepts::Anything}};
  LevelOption level_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeMobilityPlaces() { return std::make_unique<MobilityPlaces>(); }

}  // namespace kinscope
