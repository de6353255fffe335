#include "core/analyses/kinship/family_tree.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/kinship/plain_names.h"
#include "core/kinship/pool_names.h"

namespace kinscope::kinship {
namespace {

// Generations are 1 apart, and so are neighbours within one.
struct TreePerson {
  std::string word;
  Sex sex = kEitherSex;
  double x = 0, y = 0;
  bool linkedAbove = false, linkedBelow = false;
  bool climbing = false;  // reached from a child
};

// A side on which no line leaves the person.
Annotation::Side freeSide(const TreePerson& person) {
  if (!person.linkedBelow) return Annotation::Side::Below;
  if (!person.linkedAbove) return Annotation::Side::Above;
  return person.climbing ? Annotation::Side::Left : Annotation::Side::Right;
}

// The people of a walk, and those off it through whom half and step kin are related.
class Tree {
 public:
  explicit Tree(const Path& path) {
    people_.push_back(
        {(path.adopted ? "adopted " : "") + std::string(startWord(path.start)), path.start});
    for (std::size_t i = 0; i < path.steps.size(); ++i) {
      const Step step = path.steps[i];
      if (step.tie == Tie::Step) {
        addStepRelative(step, path.isAdopted(i));
      } else if (step.relation == Relation::Sibling) {
        addSibling(step, path.isAdopted(i));
      } else {
        add(step, path.isAdopted(i) || step.adopted);
      }
      people_.back().word = spokenStep(step);
    }
  }

  // Its axes span at least that many places across.
  Panel panel(double width) const {
    constexpr std::array<Marker, 3> kMarkers = {Marker::Square, Marker::Dot, Marker::Diamond};
    Panel panel{.x = {.hidden = true}, .y = {.hidden = true}, .layers = lines_};
    double lowest = 0, highest = 0;
    for (const TreePerson& person : people_) {
      const bool atEnd = &person == &people_.front() || &person == &people_.back();
      panel.layers.emplace_back(Points{.label = atEnd ? "The two relatives" : "On the way",
                                       .x = {person.x},
                                       .y = {person.y},
                                       .names = {person.word},
                                       .color = atEnd ? Color::Blue : Color::Grey,
                                       .marker = kMarkers[person.sex],
                                       .size = atEnd ? 2.2 : 1.7});
      panel.layers.emplace_back(Annotation{person.word, person.x, person.y, freeSide(person),
                                           atEnd ? Color::Blue : Color::Ink});
      lowest = std::min(lowest, person.y);
      highest = std::max(highest, person.y);
    }
    const double middle = people_.back().x / 2, reach = std::max(width / 2, middle + 0.8);
    const double margin = std::max(0.7, (3.4 - (highest - lowest)) / 2);
    panel.x.min = middle - reach;
    panel.x.max = middle + reach;
    panel.y.min = lowest - margin;
    panel.y.max = highest + margin;
    return panel;
  }

 private:
  static constexpr double kBracket = 0.4;  // the height of the line that joins siblings

  void addDescent(std::vector<double> x, std::vector<double> y, bool adopted = false) {
    lines_.emplace_back(Line{.label = adopted ? "Adoption" : "Birth",
                             .x = std::move(x),
                             .y = std::move(y),
                             .color = adopted ? Color::Orange : Color::Grey,
                             .stroke = adopted ? Stroke::Dotted : Stroke::Solid,
                             .thin = !adopted});
  }

  // A parent, a child or a spouse of the last person, that far to the right.
  void add(Step step, bool adopted, double across = 0) {
    TreePerson& from = people_.back();
    TreePerson to{stepWord({step.relation, step.sex}), step.sex, from.x + across, from.y};
    if (step.relation == Relation::Spouse) {
      to.x += 1;
      lines_.emplace_back(
          Line{"Marriage", {from.x, to.x}, {from.y, to.y}, Color::Purple, Stroke::Dashed});
    } else {
      to.climbing = step.relation == Relation::Parent;
      to.y += to.climbing ? 1 : -1;
      (to.climbing ? from : to).linkedAbove = (to.climbing ? to : from).linkedBelow = true;
      addDescent({from.x, to.x}, {from.y, to.y}, adopted);
    }
    people_.push_back(std::move(to));
  }

  void addStepRelative(Step step, bool fromAdopted) {
    const Sex own = people_.back().sex;
    if (step.relation != Relation::Child) {
      add({Relation::Parent, step.relation == Relation::Parent ? opposite(step.sex) : kEitherSex},
          fromAdopted);
    }
    add({Relation::Spouse, step.relation == Relation::Parent  ? step.sex
                           : step.relation == Relation::Child ? opposite(own)
                                                              : kEitherSex},
        false);
    if (step.relation != Relation::Parent) add({Relation::Child, step.sex}, step.adopted);
  }

  void addSibling(Step step, bool fromAdopted) {
    const bool twins = step.tie == Tie::Twin || step.tie == Tie::IdenticalTwin;
    if (!twins && step.tie != Tie::Full) {
      const Sex common = step.tie == Tie::PaternalHalf   ? kMale
                         : step.tie == Tie::MaternalHalf ? kFemale
                                                         : kEitherSex;
      add({Relation::Parent, common}, fromAdopted, 0.5);
      add({Relation::Child, step.sex}, step.adopted, 0.5);
      return;
    }
    people_.back().linkedAbove = true;
    const double x = people_.back().x, y = people_.back().y;
    const double top = y + (twins ? 1.5 : 1) * kBracket, slant = twins ? 0.5 : 0;
    addDescent({x, x + slant, x + 0.5}, {y, top, top}, fromAdopted);
    addDescent({x + 0.5, x + 1 - slant, x + 1}, {top, top, y}, step.adopted);
    if (step.tie == Tie::IdenticalTwin)
      addDescent({x + 0.25, x + 0.75}, {(y + top) / 2, (y + top) / 2});
    people_.push_back({.sex = step.sex, .x = x + 1, .y = y, .linkedAbove = true});
  }

  std::vector<TreePerson> people_;
  std::vector<Layer> lines_;
};

std::string treeKey(const Pool& pool) {
  const auto any = [&](std::initializer_list<Tie> ties) {
    return std::ranges::any_of(pool.parts, [&](const Pool::Part& part) {
      return std::ranges::any_of(ties, [&](Tie tie) { return part.path.count(tie) > 0; });
    });
  };
  std::string key =
      " Squares are men, circles women and diamonds either. A bracket joins full siblings.";
  if (any({Tie::Twin, Tie::IdenticalTwin}))
    key += " Twins hang from one point, with a bar if they are identical.";
  if (any({Tie::PaternalHalf, Tie::MaternalHalf, Tie::Half}))
    key += " Half-siblings hang from their common parent.";
  return key;
}

}  // namespace

Figure familyTree(const Path& path) { return familyTree(Pool::of(path)); }

Figure familyTree(const Pool& pool) {
  constexpr std::size_t kMostPanels = 6;
  Figure figure{.name = "kinship", .title = poolName(pool), .columns = pool.single() ? 1 : 2};
  double height = 0;
  for (const Pool::Part& part : pool.parts) {
    if (figure.panels.size() == kMostPanels) break;
    Panel& panel = figure.panels.emplace_back(Tree(part.path).panel(pool.single() ? 6 : 3.6));
    if (!pool.single()) panel.title = fmt::format("{:.3g}% of the pairs", 100 * part.share);
    height = std::max(height, panel.y.max.value_or(0) - panel.y.min.value_or(0));
  }
  figure.caption =
      (pool.single() ? "The path " + pool.text() + "."
       : pool.parts.size() > kMostPanels
           ? fmt::format("The first {} of {} pooled kinships.", kMostPanels, pool.parts.size())
           : "These kinships are pooled.") +
      treeKey(pool);
  const std::size_t rows = (figure.panels.size() + 1) / 2;
  figure.aspect = 0.06 + std::min(0.85, 0.075 * height) * static_cast<double>(rows);
  return figure;
}

}  // namespace kinscope::kinship
