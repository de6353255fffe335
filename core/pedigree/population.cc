#include "core/pedigree/population.h"

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/equations.h"
#include "core/pedigree/inheritance.h"
#include "core/pedigree/mating.h"

namespace kinscope::pedigree {
namespace {

std::vector<Person> generationStartsOf(const PopulationOptions& options) {
  constexpr std::size_t kSmallestGeneration = 40;
  std::vector<double> before = {0};
  for (int i = 0; i < options.generations; ++i) {
    before.push_back(before.back() + std::pow(options.growth, i));
  }
  std::vector<Person> starts;
  for (const double share : before) {
    const auto start = std::llround(static_cast<double>(options.people) * share / before.back());
    if (!starts.empty() && start - starts.back() < std::int64_t{kSmallestGeneration}) {
      throw Error(
          "With {} people in {} generations, a generation has fewer than {}. Add people or take "
          "fewer generations.",
          withCommas(options.people), options.generations, kSmallestGeneration);
    }
    starts.push_back(static_cast<Person>(start));
  }
  return starts;
}

class PopulationBuilder {
 public:
  PopulationBuilder(const PopulationOptions& options, Progress& progress)
      : options_(options),
        progress_(progress),
        inheritance_(options.model),
        random_(options.seed) {}

  Population build() {
    population_.generationStarts = generationStartsOf(options_);
    population_.spouse.assign(options_.people, kNobody);
    progress_.begin("Simulating a population", options_.people);
    double surnames = 0;
    for (int generation = 0; generation < options_.generations; ++generation) {
      first_ = population_.generationStarts[generation];
      const std::size_t size = population_.generationStarts[generation + 1] - first_;
      yearsBack_ = kGenerationYears * (options_.generations - 1 - generation);
      if (generation == 0) {
        addFounders(size);
        surnames = static_cast<double>(population_.surnames);
      } else {
        addChildren(size);
        surnames *= std::pow(options_.growth, options_.surnamePower - 1);
        if (options_.newSurnames) renewSurnames(std::llround(surnames));
      }
      marry();
    }
    return std::move(population_);
  }

 private:
  void add(Sex sex, const Traits& traits, const BySex<Person>& parents,
           const BySex<Code>& surnames) {
    constexpr int kYoungestParent = 18;
    int earliest = kYoungestBornFrom - yearsBack_;
    for (const Sex side : kinship::kSexes) {
      population_.genealogy.parent[side].push_back(parents[side]);
      population_.surname[side].push_back(surnames[side]);
      if (parents[side] == kNobody) continue;
      earliest = std::max(earliest,
                          static_cast<int>(population_.birthYear[parents[side]]) + kYoungestParent);
    }
    const auto later = random_.below(kYoungestBornTo - yearsBack_ - earliest + 1);
    population_.birthYear.push_back(earliest + static_cast<int>(later));
    population_.genealogy.sex.push_back(sex);
    population_.outcome.push_back(traits[kinship::kY] *
                                  std::sqrt(options_.model.specification.unitVariance()));
    traits_.push_back(traits);
    constexpr std::size_t kBatch = 4096;
    if (traits_.size() % kBatch == 0) progress_.advance(kBatch);
  }

  // One for each of `men`.
  std::vector<Code> drawSurnames(std::size_t men) {
    std::vector<double> upTo(std::clamp<std::size_t>(men / 30, 1, options_.largestSurname));
    for (std::size_t i = 0; i < upTo.size(); ++i) {
      upTo[i] = (i > 0 ? upTo[i - 1] : 0) + std::pow(i + 1, -options_.surnamePower);
    }
    std::vector<Code> names;
    while (names.size() < men) {
      const auto size = std::lower_bound(upTo.begin(), upTo.end(), random_.uniform(0, upTo.back()));
      names.insert(names.end(), size - upTo.begin() + 1, static_cast<Code>(population_.surnames++));
    }
    names.resize(men);
    return names;
  }

  void addFounders(std::size_t size) {
    const std::vector<Code> names = drawSurnames(size / 2);
    const auto anyName = [&] { return names[random_.below(names.size())]; };
    for (std::size_t i = 0; i < size; ++i) {
      const Sex sex = i < names.size() ? kMale : kFemale;
      const BySex<Code> surnames = {sex == kMale ? names[i] : anyName(), anyName()};
      add(sex, inheritance_.founder(sex, random_), {kNobody, kNobody}, surnames);
    }
  }

  void addChildren(std::size_t size) {
    const std::vector<Traits> elders = std::exchange(traits_, {});
    const Person firstElder = first_ - elders.size();
    std::vector<std::uint32_t> children(couples_.size());
    for (std::size_t i = 0; i < size; ++i) ++children[random_.below(children.size())];
    for (std::size_t i = 0; i < couples_.size(); ++i) {
      const Person father = couples_[i][kMale], mother = couples_[i][kFemale];
      const BySex<Traits> parents = {elders[father - firstElder], elders[mother - firstElder]};
      const BySex<Code> names = {population_.surname[kMale][father],
                                 population_.surname[kMale][mother]};
      const Inheritance::SharedShocks shared = inheritance_.sharedShocks(random_);
      for (std::uint32_t child = 0; child < children[i]; ++child) {
        const Sex sex = random_.chance(0.5) ? kMale : kFemale;
        add(sex, inheritance_.child(sex, parents, shared, random_), couples_[i], names);
      }
    }
  }

  void renewSurnames(std::size_t wanted) {
    std::vector<Code>& names = population_.surname[kMale];
    std::vector<std::uint32_t> sizes(population_.surnames);
    std::vector<Person> men;
    for (Person person = first_; person < names.size(); ++person) {
      if (population_.genealogy.sex[person] != kMale) continue;
      ++sizes[names[person]];
      men.push_back(person);
    }
    // They leave the commonest surnames, so that rare ones grow undisturbed.
    random_.shuffle(std::span(men));
    std::stable_sort(men.begin(), men.end(),
                     [&](Person a, Person b) { return sizes[names[a]] > sizes[names[b]]; });
    const std::size_t living = sizes.size() - std::count(sizes.begin(), sizes.end(), 0U);
    for (std::size_t i = 0; i < men.size() / 2 && living + i < wanted; ++i) {
      names[men[i]] = static_cast<Code>(population_.surnames++);
    }
  }

  void marry() {
    BySex<std::vector<Suitor>> suitors;
    for (Person i = 0; i < traits_.size(); ++i) {
      const Sex sex = population_.genealogy.sex[first_ + i];
      suitors[sex].push_back({inheritance_.placeOf(sex, traits_[i], random_), first_ + i});
    }
    std::vector<Suitor>&men = suitors[kMale], &women = suitors[kFemale];
    const std::size_t count = std::min(men.size(), women.size());
    for (std::vector<Suitor>& side : suitors) {
      for (; side.size() > count; side.pop_back()) side[random_.below(side.size())] = side.back();
    }
    progress_.check();
    alignByPlace(men, women, inheritance_.dimensions());

    const std::vector<Person>& fathers = population_.genealogy.parent[kMale];
    const auto siblings = [&](std::size_t i) {
      return fathers[men[i].person] != kNobody &&
             fathers[men[i].person] == fathers[women[i].person];
    };
    couples_.clear();
    for (std::size_t i = 0; i < count; ++i) {
      if (siblings(i) && i + 1 < count) std::swap(women[i], women[i + 1]);
      if (siblings(i)) continue;
      couples_.push_back({men[i].person, women[i].person});
      population_.spouse[men[i].person] = women[i].person;
      population_.spouse[women[i].person] = men[i].person;
    }
    if (couples_.empty()) throw Error("The population has died out. Add people.");
    // In the order of their places, the rows would be sorted by the parents' outcome.
    random_.shuffle(std::span(couples_));
    std::vector<BySex<Person>>& all = population_.genealogy.couples;
    all.insert(all.end(), couples_.begin(), couples_.end());
  }

  const PopulationOptions& options_;
  Progress& progress_;
  Inheritance inheritance_;
  Random random_;
  Population population_;
  // Of the latest generation.
  Person first_ = 0;
  int yearsBack_ = 0;
  std::vector<Traits> traits_;
  std::vector<BySex<Person>> couples_;
};

}  // namespace

Population simulatePopulation(const PopulationOptions& options, Progress& progress) {
  return PopulationBuilder(options, progress).build();
}

}  // namespace kinscope::pedigree
