#include <map>
#include <set>

#include "core/base/parallel.h"
#include "core/kinship/path_sets.h"
#include "core/pedigree/correlations.h"
#include "core/pedigree/outcomes.h"
#include "core/pedigree/route.h"
#include "core/stats/summary.h"
#include "tests/support/suite.h"

namespace kinscope::pedigree {

using kinship::parsePath;
using kinship::Path;

namespace {

struct People {
  Genealogy genealogy;
  std::vector<double> outcome;

  Person add(Sex sex, Person father, Person mother, double value) {
    genealogy.sex.push_back(sex);
    genealogy.parent[kMale].push_back(father);
    genealogy.parent[kFemale].push_back(mother);
    outcome.push_back(value);
    return static_cast<Person>(outcome.size() - 1);
  }

  Correlations correlations(const std::vector<Path>& paths,
                            Weighting weighting = Weighting::Pairs) const {
    Progress progress;
    const Pedigree pedigree(genealogy, progress);
    return correlate(pedigree, outcomesOf(pedigree, outcome, {}, {}).values, paths, weighting,
                     progress);
  }
};

// Parents are any of the last `reach` people, so that siblings, cousins and generations intermarry.
People inbredPeople(std::size_t size, std::size_t reach, Random& random) {
  People people;
  people.genealogy.siblingsByFatherAlone = random.chance(0.1);
  const auto recent = [&](Sex sex) {
    const std::size_t count = people.outcome.size();
    for (int tries = 0; tries < 6 && count > 0; ++tries) {
      const auto person = static_cast<Person>(count - 1 - random.below(std::min(reach, count)));
      if (people.genealogy.sex[person] == sex) return person;
    }
    return kNobody;
  };
  while (people.outcome.size() < size) {
    const Person father = recent(kMale), mother = recent(kFemale);
    const int children = random.poisson(2.2);
    if (random.chance(0.4) && father != kNobody && mother != kNobody) {
      people.genealogy.couples.push_back({father, mother});
    }
    for (int child = 0; child < children; ++child) {
      const Sex sex = random.chance(0.05) ? kEitherSex : kinship::kSexes[random.below(2)];
      people.add(sex, father, people.genealogy.siblingsByFatherAlone ? kNobody : mother,
                 random.chance(0.15) ? kMissing : random.normal());
    }
  }
  return people;
}

Path randomPath(Random& random) {
  const auto anySex = [&] {
    return random.chance(0.5) ? kEitherSex : kinship::kSexes[random.below(2)];
  };
  Path path{anySex()};
  bool fromOutside = random.chance(0.5);
  for (std::size_t left = 1 + random.below(6); left > 0; --left) {
    const bool stays = random.chance(0.4);
    kinship::Step step{fromOutside ? (stays ? Relation::Parent : Relation::Sibling)
                                   : (stays ? Relation::Child : Relation::Spouse),
                       anySex()};
    if (step.relation == Relation::Spouse) step.sex = opposite(path.sexOf(path.steps.size()));
    path.steps.push_back(step);
    fromOutside = fromOutside == stays;
  }
  return path;
}

// Lists every pair from the definitions, on the rows as they are.
class BruteForce {
 public:
  using Family = std::pair<Person, Person>;

  explicit BruteForce(const People& people) : people_(people) {
    const Genealogy& all = people.genealogy;
    const auto link = [&](Relation forth, Relation back, Person a, Person b) {
      if (a == kNobody || b == kNobody) return;
      relatives_[{forth, a}].insert(b);
      relatives_[{back, b}].insert(a);
    };
    for (const auto& couple : all.couples)
      link(Relation::Spouse, Relation::Spouse, couple[0], couple[1]);
    for (Person a = 0; a < all.size(); ++a) {
      const Person father = all.parent[kMale][a], mother = all.parent[kFemale][a];
      link(Relation::Parent, Relation::Child, a, father);
      link(Relation::Parent, Relation::Child, a, mother);
      link(Relation::Spouse, Relation::Spouse, father, mother);
      if (father == kNobody || (mother == kNobody && !all.siblingsByFatherAlone)) continue;
      for (Person b = 0; b < a; ++b) {
        if (all.parent[kMale][b] == father && all.parent[kFemale][b] == mother) {
          link(Relation::Sibling, Relation::Sibling, a, b);
        }
      }
    }
  }

  // Each ordered pair, with the first of its families.
  std::map<std::pair<Person, Person>, Family> pairsOf(const Route& route) {
    pairs_.clear();
    for (Person start = 0; start < people_.outcome.size(); ++start) {
      if (admits(route.path.start, people_.genealogy.sex[start])) follow(route, {start});
    }
    return pairs_;
  }

 private:
  void follow(const Route& route, const std::vector<Person>& walk) {
    if (walk.size() > route.path.steps.size()) return record(route, walk);
    const kinship::Step step = route.path.steps[walk.size() - 1];
    for (const Person next : relatives_[{step.relation, walk.back()}]) {
      if (!admits(step.sex, people_.genealogy.sex[next])) continue;
      if (std::count(walk.begin(), walk.end(), next) > 0) continue;
      std::vector<Person> longer = walk;
      longer.push_back(next);
      follow(route, longer);
    }
  }

  void record(const Route& route, const std::vector<Person>& walk) {
    if (isMissing(people_.outcome[walk.front()] + people_.outcome[walk.back()])) return;
    const Person from = walk[route.pivot], to = walk[route.pivot + 1];
    Family family = {from, 0};
    if (route.family() == Relation::Sibling) {
      family.first = std::min(from, *relatives_[{Relation::Sibling, from}].begin());
    } else if (route.family() == Relation::Spouse) {
      family = people_.genealogy.sex[from] == kMale ? Family{from, to} : Family{to, from};
    }
    Family& first = pairs_.try_emplace({walk.front(), walk.back()}, family).first->second;
    first = std::min(first, family);
  }

  const People& people_;
  std::map<std::pair<Relation, Person>, std::set<Person>> relatives_;
  std::map<std::pair<Person, Person>, Family> pairs_;
};

// Two founders and their children, half of whom are sons.
People oneSibship(std::size_t children, Random& random) {
  People people;
  people.add(kMale, kNobody, kNobody, 1);
  people.add(kFemale, kNobody, kNobody, 2);
  for (std::size_t i = 0; i < children; ++i)
    people.add(kinship::kSexes[i % 2], 0, 1, random.normal());
  return people;
}

}  // namespace

class PairCounterTest : public QObject {
  Q_OBJECT

 private slots:
  void equalsBruteForceOnInbredPedigrees() {
    std::size_t compared = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
      Random random(seed);
      const People people = inbredPeople(40 + 2 * seed, 8 + random.below(60), random);
      std::vector<Path> paths;
      if (seed % 3 == 0) paths = pathsOf(kinship::PathSet::DistantInLaws);
      for (int i = 0; i < 30; ++i) paths.push_back(randomPath(random));
      const Correlations byPair = people.correlations(paths);
      const Correlations byFamily = people.correlations(paths, Weighting::Families);
      BruteForce bruteForce(people);
      for (std::size_t i = 0; i < paths.size(); ++i) {
        const auto pairs = bruteForce.pairsOf(Route(paths[i]));
        std::map<BruteForce::Family, double> sizes;
        for (const auto& pair : pairs) ++sizes[pair.second];
        std::vector<double> x, y, weights;
        for (const auto& [pair, family] : pairs) {
          x.push_back(people.outcome[pair.first]);
          y.push_back(people.outcome[pair.second]);
          weights.push_back(1 / sizes[family]);
        }
        const PairTally& tally = byPair.kinships[i].tally;
        const std::string where = fmt::format("{}, seed {}", paths[i].text(), seed);
        QVERIFY2(tally.pairs * (paths[i] == paths[i].reversed() ? 2 : 1) == pairs.size(),
                 where.c_str());
        QVERIFY2(tally.families == sizes.size(), where.c_str());
        if (tally.pairs < 3 || std::set(x.begin(), x.end()).size() < 2 ||
            std::set(y.begin(), y.end()).size() < 2) {
          QVERIFY2(isMissing(byPair.kinships[i].correlation), where.c_str());
          continue;
        }
        CHECK_NEAR(byPair.kinships[i].correlation, correlation(x, y), 1e-8);
        CHECK_NEAR(byFamily.kinships[i].correlation, correlation(x, y, weights), 1e-8);
        ++compared;
      }
    }
    QVERIFY(compared > 2000);
  }

  void choosesThePairsFamily() {
    const auto familyOf = [](const char* text) {
      const Route route(parsePath(text));
      return route.path.text() + " at " + std::to_string(route.pivot);
    };
    CHECK_CONTAINS(familyOf("man.father.sister.husband"), "man.father.sister.husband at 1");
    CHECK_CONTAINS(familyOf("man.brother.wife.sister"), "man.brother.wife.sister at 1");
    CHECK_CONTAINS(familyOf("woman.husband.father"), "man.son.wife at 1");
    CHECK_CONTAINS(familyOf("man.mother.father"), "man.daughter.son at 0");
    CHECK_CONTAINS(familyOf("man.wife.brother.wife.sister"), "man.wife.brother.wife.sister at 2");
  }

  void givesAPathAndItsReverseOneResultAtAnyThreadCount() {
    Random random(7);
    const People people = inbredPeople(3000, 400, random);
    std::vector<Path> paths, reverses;
    for (int i = 0; i < 25; ++i) {
      paths.push_back(randomPath(random));
      reverses.push_back(paths.back().reversed());
    }
    const Correlations forth = people.correlations(paths, Weighting::Families);
    withThreads(1, [&] {
      const Correlations back = people.correlations(reverses, Weighting::Families);
      for (std::size_t i = 0; i < paths.size(); ++i) {
        CHECK_NEAR(back.kinships[i].correlation, forth.kinships[i].correlation, 0);
        CHECK_NEAR(back.kinships[i].se, forth.kinships[i].se, 0);
      }
    });
  }

  void sumsBillionsOfPairsInOneSibship() {
    constexpr std::uint64_t kSons = 100'000;
    Random random(1);
    People people = oneSibship(2 * kSons, random);
    for (Person son = 2; son < 2 * kSons + 2; son += 2) {
      const Person wife = people.add(kFemale, kNobody, kNobody, random.normal());
      people.add(kMale, son, wife, random.normal());
    }
    const Correlations found =
        people.correlations({parsePath("man.brother"), parsePath("man.sister"),
                             parsePath("man.father.brother.son"), parsePath("man.brother.wife")});
    QCOMPARE(found.kinships[0].tally.pairs, kSons * (kSons - 1) / 2);
    QCOMPARE(found.kinships[1].tally.pairs, kSons * kSons);
    QCOMPARE(found.kinships[2].tally.pairs, kSons * (kSons - 1) / 2);
    QCOMPARE(found.kinships[3].tally.pairs, kSons * (kSons - 1));
    // Of all ordered pairs of n distinct people, whatever their outcomes.
    CHECK_NEAR(found.kinships[0].correlation, -1.0 / (kSons - 1), 1e-10);
    QVERIFY(isMissing(found.kinships[0].se));
  }

  void givesUpOnlyTheKinshipsThatAHugeSibshipPutsOutOfReach() {
    Random random(1);
    People people = oneSibship(40'000, random);
    for (Person son = 2; son < 40'002; son += 2) people.genealogy.couples.push_back({son, son + 1});
    const Correlations found =
        people.correlations({parsePath("man.wife"), parsePath("man.brother.wife.sister")});
    QCOMPARE(found.kinships[0].tally.pairs, 20'001U);
    QVERIFY(!found.kinships[1].tally.counted);
  }

  void stopsWhenCancelled() {
    Random random(1);
    const People people = inbredPeople(500, 100, random);
    Progress progress;
    const Pedigree pedigree(people.genealogy, progress);
    progress.cancel();
    QVERIFY_THROWS_EXCEPTION(Cancelled, countPairs(pedigree, people.outcome, {parsePath("sibling")},
                                                   Weighting::Pairs, progress));
  }
};

KINSCOPE_SUITE(PairCounterTest)

}  // namespace kinscope::pedigree

#include "pair_counter_test.moc"
