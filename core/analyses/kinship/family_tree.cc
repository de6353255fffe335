#include "core/analyses/kinship/family_tree.h"

#include <algorithm>

#include "core/kinship/plain_names.h"

namespace kinscope::kinship {
namespace {

// Generations are 1 apart, and so are neighbours within one.
struct TreePlace {
  double x = 0, y = 0;
  bool linkedAbove = false, linkedBelow = false;
};

constexpr double kBracket = 0.4;  // the height of the line that joins siblings

// Appends the relative's place, and draws the link to it.
void addRelative(std::vector<TreePlace>& places, Panel& panel, Relation relation) {
  TreePlace& from = places.back();
  TreePlace to{from.x, from.y};
  Line link{.color = Color::Grey, .thin = true};
  switch (relation) {
    case Relation::Parent:
      to.y += 1;
      from.linkedAbove = to.linkedBelow = true;
      break;
    case Relation::Child:
      to.y -= 1;
      from.linkedBelow = to.linkedAbove = true;
      break;
    case Relation::Sibling:
      to.x += 1;
      from.linkedAbove = to.linkedAbove = true;
      break;
    case Relation::Spouse:
      to.x += 1;
      link = {.color = Color::Purple, .stroke = Stroke::Dashed};
      break;
  }
  const double rise = relation == Relation::Sibling ? kBracket : 0;
  link.x = {from.x, from.x, to.x, to.x};
  link.y = {from.y, from.y + rise, to.y + rise, to.y};
  panel.layers.emplace_back(std::move(link));
  places.push_back(to);
}

// A side on which no line leaves the person.
Annotation::Side freeSide(const TreePlace& place, bool climbing) {
  if (!place.linkedBelow) return Annotation::Side::Below;
  if (!place.linkedAbove) return Annotation::Side::Above;
  return climbing ? Annotation::Side::Left : Annotation::Side::Right;
}

}  // namespace

Figure familyTree(const Path& path) {
  Panel panel{.x = {.hidden = true}, .y = {.hidden = true}};
  std::vector<TreePlace> places(1);
  for (const Step step : path.steps) addRelative(places, panel, step.relation);

  double lowest = 0, highest = 0;
  for (std::size_t person = 0; person < places.size(); ++person) {
    constexpr std::array<Marker, 3> kMarkers = {Marker::Square, Marker::Dot, Marker::Diamond};
    const TreePlace& place = places[person];
    const bool atEnd = person == 0 || person + 1 == places.size();
    const std::string word(person == 0 ? startWord(path.start) : stepWord(path.steps[person - 1]));
    panel.layers.emplace_back(Points{.x = {place.x},
                                     .y = {place.y},
                                     .names = {word},
                                     .color = atEnd ? Color::Blue : Color::Grey,
                                     .marker = kMarkers[path.sexOf(person)],
                                     .size = atEnd ? 2.2 : 1.7});
    const bool climbing = person > 0 && path.steps[person - 1].relation == Relation::Parent;
    panel.layers.emplace_back(Annotation{word, place.x, place.y, freeSide(place, climbing),
                                         atEnd ? Color::Blue : Color::Ink});
    lowest = std::min(lowest, place.y);
    highest = std::max(highest, place.y);
  }
  const double middle = places.back().x / 2, reach = std::max(3.0, middle + 0.8);
  const double margin = std::max(0.7, (3.4 - (highest - lowest)) / 2);
  panel.x.min = middle - reach;
  panel.x.max = middle + reach;
  panel.y.min = lowest - margin;
  panel.y.max = highest + margin;
  return {.name = "kinship",
          .title = plainName(path),
          .caption = "The path " + path.text() +
                     ". The correlation is between its two ends. Squares are men, circles women "
                     "and diamonds either; a bracket joins siblings and a dashed line spouses.",
          .panels = {std::move(panel)},
          .aspect = std::min(0.85, 0.075 * (highest - lowest + 2 * margin))};
}

}  // namespace kinscope::kinship
