#include "core/base/parallel.h"
#include "core/kinship/path_sets.h"
#include "core/stats/summary.h"
#include "tests/core/pedigree/listed_pairs.h"
#include "tests/support/suite.h"

namespace kinscope::pedigree {

using kinship::parsePath;
using kinship::Path;
using kinship::Relation;

namespace {

// The way round in which a kinship is counted.
Path asCounted(const Path& path) {
  Path back = path.reversed();
  if (path.count(Relation::Parent) == path.steps.size()) return back;
  if (path.count(Relation::Child) == path.steps.size()) return path;
  return back.text() < path.text() ? back : path;
}

// Adds 1 to compared[tie] for each tie on a path that has a correlation.
void compareWithListedPairs(const TestPeople& people, const std::vector<Path>& paths,
                            bool unknownZygosity, std::map<kinship::Tie, int>& compared) {
  const Correlations byPair = people.correlations(paths, Weighting::Pairs, unknownZygosity);
  const Correlations byFamily = people.correlations(paths, Weighting::Families, unknownZygosity);
  ListedPairs listed(people, unknownZygosity);
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const auto pairs = listed.pairsOf(asCounted(paths[i]), Route(paths[i]).pivot);
    std::map<ListedPairs::Two, double> sizes;
    for (const auto& pair : pairs) ++sizes[pair.second];
    std::vector<double> x, y, weights;
    std::set<Person> members;
    for (const auto& [pair, family] : pairs) {
      x.push_back(people.outcome[pair.first]);
      y.push_back(people.outcome[pair.second]);
      weights.push_back(1 / sizes[family]);
      members.insert({pair.first, pair.second});
    }
    const PairTally& tally = byPair.kinships[i].tally;
    const std::string where = fmt::format("{} among {}", paths[i].text(), people.outcome.size());
    QVERIFY2(tally.pairs * (paths[i] == paths[i].reversed() ? 2 : 1) == pairs.size(),
             where.c_str());
    QVERIFY2(tally.families == sizes.size(), where.c_str());
    QVERIFY2(byPair.kinships[i].people == members.size(), where.c_str());
    if (tally.pairs < 3 || std::set(x.begin(), x.end()).size() < 2 ||
        std::set(y.begin(), y.end()).size() < 2) {
      QVERIFY2(isMissing(byPair.kinships[i].correlation), where.c_str());
      continue;
    }
    CHECK_NEAR(byPair.kinships[i].correlation, correlation(x, y), 1e-8);
    CHECK_NEAR(byFamily.kinships[i].correlation, correlation(x, y, weights), 1e-8);
    std::set<kinship::Tie> ties;
    for (const kinship::Step step : paths[i].steps) ties.insert(step.tie);
    for (const kinship::Tie tie : ties) ++compared[tie];
  }
}

// Two founders and their children, half of whom are sons.
TestPeople oneSibship(std::size_t children, Random& random) {
  TestPeople people;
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
  void equalsTheListedPairsOfInbredPedigrees() {
    std::map<kinship::Tie, int> compared;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
      Random random(seed);
      const TestPeople people = inbredPeople(40 + 2 * seed, 8 + random.below(60), random);
      std::vector<Path> paths;
      if (seed % 3 == 0) paths = pathsOf(kinship::PathSet::DistantInLaws);
      for (int i = 0; i < 30; ++i) paths.push_back(randomPath(random));
      compareWithListedPairs(people, paths, false, compared);
    }
    QVERIFY(compared[kinship::Tie::Full] > 2000);
  }

  void equalsTheListedPairsOfEveryKindOfKin() {
    std::map<kinship::Tie, int> compared;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
      Random random(seed, 1);
      TestPeople people = inbredPeople(60 + seed, 8 + random.below(50), random);
      if (seed % 5 > 0) addTwinsAndAdoptees(people, random);
      while (seed % 3 == 0 && people.birthYear.size() < people.outcome.size()) {
        people.birthYear.push_back(random.uniform(-10, 30));
      }
      std::vector<Path> paths = kinship::unusualKinships();
      for (int i = 0; i < 40; ++i) paths.push_back(randomPath(random, 0.7));
      compareWithListedPairs(people, paths, seed % 4 == 0, compared);
    }
    QCOMPARE(compared.size(), 7U);
    for (const auto& each : compared)
      QVERIFY2(each.second > 150, std::to_string(each.second).c_str());
  }

  void choosesThePairsFamily() {
    const auto familyOf = [](const char* text) {
      const Path path = parsePath(text);
      return asCounted(path).text() + " at " + std::to_string(Route(path).pivot);
    };
    CHECK_CONTAINS(familyOf("man.father.sister.husband"), "man.father.sister.husband at 1");
    CHECK_CONTAINS(familyOf("man.brother.wife.sister"), "man.brother.wife.sister at 1");
    CHECK_CONTAINS(familyOf("woman.husband.father"), "man.son.wife at 1");
    CHECK_CONTAINS(familyOf("man.mother.father"), "man.daughter.son at 0");
    CHECK_CONTAINS(familyOf("man.wife.brother.wife.sister"), "man.wife.brother.wife.sister at 2");
  }

  void givesAPathAndItsReverseOneResultAtAnyThreadCount() {
    Random random(7);
    TestPeople people = inbredPeople(3000, 400, random);
    addTwinsAndAdoptees(people, random);
    std::vector<Path> paths, reverses;
    for (int i = 0; i < 25; ++i) {
      paths.push_back(randomPath(random, 0.3));
      reverses.push_back(paths.back().reversed());
    }
    const Correlations forth = people.correlations(paths, Weighting::Families);
    withThreads(1, [&] {
      const Correlations back = people.correlations(reverses, Weighting::Families);
      for (std::size_t i = 0; i < paths.size(); ++i) {
        QCOMPARE(back.kinships[i].tally.pairs, forth.kinships[i].tally.pairs);
        if (isMissing(forth.kinships[i].se)) continue;
        CHECK_NEAR(back.kinships[i].correlation, forth.kinships[i].correlation, 0);
        CHECK_NEAR(back.kinships[i].se, forth.kinships[i].se, 0);
      }
    });
  }

  void sumsBillionsOfPairsInOneSibship() {
    constexpr std::uint64_t kSons = 100'000;
    Random random(1);
    TestPeople people = oneSibship(2 * kSons, random);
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

  void sumsBillionsOfPairsOfHalfSiblings() {
    constexpr std::uint64_t kWives = 50'000;
    Random random(1);
    TestPeople people;
    people.add(kMale, kNobody, kNobody, 1);
    for (std::uint64_t i = 0; i < kWives; ++i) {
      const Person wife = people.add(kFemale, kNobody, kNobody, random.normal());
      for (int son = 0; son < 2; ++son) people.add(kMale, 0, wife, random.normal());
    }
    const Correlations found = people.correlations({parsePath("man.paternal-half-brother")});
    QCOMPARE(found.kinships[0].tally.pairs, 2 * kWives * (kWives - 1));
  }

  void givesUpOnlyTheKinshipsThatAHugeSibshipPutsOutOfReach() {
    Random random(1);
    TestPeople people = oneSibship(40'000, random);
    for (Person son = 2; son < 40'002; son += 2) people.genealogy.couples.push_back({son, son + 1});
    const Correlations found =
        people.correlations({parsePath("man.wife"), parsePath("man.brother.wife.sister")});
    QCOMPARE(found.kinships[0].tally.pairs, 20'001U);
    QVERIFY(!found.kinships[1].tally.counted);
  }

  void stopsWhenCancelled() {
    Random random(1);
    const TestPeople people = inbredPeople(500, 100, random);
    Progress progress;
    const PairRequest request{std::make_shared<Pedigree>(people.genealogy, progress),
                              {people.outcome},
                              {Route(parsePath("sibling"))}};
    progress.cancel();
    QVERIFY_THROWS_EXCEPTION(Cancelled, countPairs(request, progress));
  }
};

KINSCOPE_SUITE(PairCounterTest)

}  // namespace kinscope::pedigree

#include "pair_counter_test.moc"
