#include "core/pedigree/population.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/equations.h"
#include "core/pedigree/kin_shocks.h"
#include "core/pedigree/marriages.h"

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
        twinShocks_(options.model),
        random_(options.seed) {
    if (options.remarriage > 0) remarriageShocks_.emplace(options.model);
  }

  Population build() {
    population_.generationStarts = generationStartsOf(options_);
    population_.spouse.assign(options_.people, kNobody);
    if (options_.twins > 0) population_.genealogy.births.extendTo(options_.people);
    if (options_.adoption > 0) population_.genealogy.adopted.resize(options_.people);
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
      marryAll();
    }
    return std::move(population_);
  }

 private:
  struct Family {
    Couple couple;
    BySex<Traits> parents;
    Inheritance::SharedShocks shared;
  };

  // It takes no draw for what never happens.
  bool happens(double share) { return share > 0 && random_.chance(share); }
  Sex anySex() { return random_.chance(0.5) ? kMale : kFemale; }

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

  // Returns the child.
  Person addChild(Sex sex, const Traits& traits, const Couple& couple) {
    const std::vector<Code>& names = population_.surname[kMale];
    add(sex, traits, couple, {names[couple[kMale]], names[couple[kFemale]]});
    return static_cast<Person>(population_.genealogy.size() - 1);
  }

  void addSingleChild(const Family& family) {
    const Sex sex = anySex();
    const bool adopted = happens(options_.adoption);
    const Traits traits = adopted
                              ? inheritance_.adoptee(sex, family.parents, family.shared, random_)
                              : inheritance_.child(sex, family.parents, family.shared,
                                                   inheritance_.luck(sex, random_));
    const Person child = addChild(sex, traits, family.couple);
    if (adopted) population_.genealogy.adopted[child] = true;
  }

  void addTwins(const Family& family) {
    const auto addTwin = [&](Sex sex, const Traits& luck) {
      return addChild(sex, inheritance_.child(sex, family.parents, family.shared, luck),
                      family.couple);
    };
    const bool identical = happens(options_.identical);
    const Sex sex = anySex(), otherSex = identical ? sex : anySex();
    const Traits luck = inheritance_.luck(sex, random_),
                 fresh = inheritance_.luck(otherSex, random_);
    const Person first = addTwin(sex, luck);
    const Person second = addTwin(otherSex, twinShocks_.second(identical, luck, fresh));
    population_.birthYear[second] = population_.birthYear[first];
    Zygosity recorded = identical ? Zygosity::Identical : Zygosity::Fraternal;
    if (sex == otherSex && happens(options_.unknownZygosity)) recorded = Zygosity::Unknown;
    Births& births = population_.genealogy.births;
    births.first[second] = first;
    births.zygosity[first] = births.zygosity[second] = recorded;
  }

  // Of the couples whom a remarriage links, by their places.
  std::map<std::size_t, Inheritance::SharedShocks> linkedShocks() {
    std::map<std::size_t, Inheritance::SharedShocks> shocks;
    if (!remarriageShocks_) return shocks;
    const auto draw = [&] { return inheritance_.sharedShocks(random_); };
    for (const Marriages::Remarriage& remarriage : marriages_.remarriages) {
      const Inheritance::SharedShocks second = shocks[remarriage.second] = draw();
      const auto firsts = remarriageShocks_->firstMarriages(second, {draw(), draw()});
      for (const Sex parent : kinship::kSexes) shocks[remarriage.firsts[parent]] = firsts[parent];
    }
    return shocks;
  }

  void addChildren(std::size_t size) {
    const std::vector<Traits> elders = std::exchange(traits_, {});
    const Person firstElder = first_ - elders.size();
    const std::vector<Couple>& couples = marriages_.couples;
    std::vector<std::uint32_t> singles(couples.size()), pairs(couples.size());
    for (std::size_t left = size; left > 0;) {
      const bool twins = left > 1 && happens(options_.twins);
      ++(twins ? pairs : singles)[random_.below(couples.size())];
      left -= twins ? 2 : 1;
    }
    const auto linked = linkedShocks();
    for (std::size_t i = 0; i < couples.size(); ++i) {
      const Couple& couple = couples[i];
      const auto shocks = linked.find(i);
      const Family family{
          couple,
          {elders[couple[kMale] - firstElder], elders[couple[kFemale] - firstElder]},
          shocks != linked.end() ? shocks->second : inheritance_.sharedShocks(random_)};
      for (std::uint32_t birth = 0; birth < singles[i]; ++birth) addSingleChild(family);
      for (std::uint32_t birth = 0; birth < pairs[i]; ++birth) addTwins(family);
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

  void marryAll() {
    Genealogy& people = population_.genealogy;
    progress_.check();
    marriages_ = marry(people, traits_, inheritance_, options_.remarriage, random_);
    if (marriages_.couples.empty()) throw Error("The population has died out. Add people.");
    for (const Couple& couple : marriages_.couples) {
      people.couples.push_back(couple);
      for (const Sex sex : kinship::kSexes) population_.spouse[couple[sex]] = couple[opposite(sex)];
    }
  }

  const PopulationOptions& options_;
  Progress& progress_;
  Inheritance inheritance_;
  TwinShocks twinShocks_;
  std::optional<RemarriageShocks> remarriageShocks_;
  Random random_;
  Population population_;
  // Of the latest generation.
  Person first_ = 0;
  int yearsBack_ = 0;
  std::vector<Traits> traits_;
  Marriages marriages_;
};

}  // namespace

Population simulatePopulation(const PopulationOptions& options, Progress& progress) {
  return PopulationBuilder(options, progress).build();
}

}  // namespace kinscope::pedigree
