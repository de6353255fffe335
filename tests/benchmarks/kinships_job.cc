#include <cmath>
#include <cstdlib>

#include "core/analyses/kinship/true_model_options.h"
#include "core/analyses/pedigree/ready_lists.h"
#include "core/base/atomic_file.h"
#include "core/base/text.h"
#include "core/io/write_table.h"
#include "core/kinship/path_sets.h"
#include "core/pedigree/population_tables.h"
#include "core/project/json_text.h"
#include "tests/benchmarks/job.h"

namespace kinscope::bench {
namespace {

// One keyed join for each step of each path. It computes no standard errors.
constexpr std::string_view kJoins = R"(
suppressMessages(library(data.table))
setDTthreads(2)
people <- fread(args[1])
index <- function(ids) match(ids, people$id)
male <- people$sex == "M"
outcome <- people$outcome
links <- data.table(child = seq_len(nrow(people)), father = index(people$father_id),
                    mother = index(people$mother_id))[!is.na(father) & !is.na(mother)]
up <- rbind(links[, .(from = child, to = father)], links[, .(from = child, to = mother)])
couples <- unique(links[, .(from = father, to = mother)])
across <- links[links, .(from = child, to = i.child), on = .(father, mother),
                allow.cartesian = TRUE][from != to]
edges <- list()
bySex <- function(edge, men, women) {
  edges[[men]] <<- setkey(edge[male[to]], from)
  edges[[women]] <<- setkey(edge[!male[to]], from)
}
bySex(up, "father", "mother")
bySex(up[, .(from = to, to = from)], "son", "daughter")
bySex(across, "brother", "sister")
bySex(rbind(couples, couples[, .(from = to, to = from)]), "husband", "wife")
adopted <- people$adopted == 1
if (length(adopted) > 0) {
  pair <- people$twin_pair
  identical <- people$zygosity == "MZ"
  twins <- across[, which(pair[from] == pair[to])]
  bySex(across[-twins], "brother", "sister")
  bySex(across[twins][!identical[from]], "twin-brother", "twin-sister")
  edges[["identical-twin"]] <- setkey(across[twins][identical[from]], from)
  halves <- function(by, other) {
    links[links, .(from = child, to = i.child, same = get(other) == get(paste0("i.", other))),
          on = by, allow.cartesian = TRUE][same == FALSE, .(from, to)]
  }
  bySex(halves("father", "mother"), "paternal-half-brother", "paternal-half-sister")
  bySex(halves("mother", "father"), "maternal-half-brother", "maternal-half-sister")
  stepmothers <- links[couples, on = c(father = "from"), allow.cartesian = TRUE][mother != to]
  stepfathers <- links[couples, on = c(mother = "to"), allow.cartesian = TRUE][father != from]
  bySex(rbind(stepmothers[, .(from = child, to)], stepfathers[, .(from = child, to = from)]),
        "stepfather", "stepmother")
  steps <- links[stepmothers, on = c(mother = "to"), allow.cartesian = TRUE][
    father != i.father, .(from = child, to = i.child)]
  bySex(unique(rbind(steps, steps[, .(from = to, to = from)])), "stepbrother", "stepsister")
}
rm(up, across, couples, links, people)

correlate <- function(path) {
  words <- strsplit(path, ".", fixed = TRUE)[[1]]
  marked <- startsWith(words, "adopted-")
  words <- sub("adopted-", "", words)
  walks <- edges[[words[2]]][male[from] == (words[1] == "man"), .(p1 = from, p2 = to)]
  for (k in seq_along(words)[-(1:2)]) {
    before <- paste0("p", k - 1)
    walks <- edges[[words[k]]][walks, on = c(from = before), nomatch = NULL, allow.cartesian = TRUE]
    setnames(walks, c("from", "to"), c(before, paste0("p", k)))
    again <- Reduce(`|`, lapply(paste0("p", 1:(k - 2)), function(p) walks[[p]] == walks[[paste0("p", k)]]))
    if (any(again)) walks <- walks[!again]
  }
  for (k in if (length(adopted) > 0) seq_along(words)) {
    atHome <- grepl("father|mother|brother|sister|twin", words[k + 1]) ||
      grepl("son|daughter|brother|sister|twin", words[k])
    if (atHome) walks <- walks[adopted[walks[[paste0("p", k)]]] == marked[k]]
  }
  pairs <- unique(walks[, c("p1", paste0("p", length(words))), with = FALSE])
  cor(outcome[pairs[[1]]], outcome[pairs[[2]]])
}
report(NA, sapply(args[-1], correlate))
)";

// The list "distant-in-laws", and seven kinships that span four generations.
std::vector<std::string> benchmarkKinships() {
  std::vector<std::string> paths = {"man.father.father.father",
                                    "woman.mother.mother.mother",
                                    "man.father.father.brother",
                                    "man.father.father.brother.son",
                                    "woman.mother.mother.sister",
                                    "man.father.father.brother.son.son",
                                    "woman.mother.mother.sister.daughter.daughter"};
  for (const kinship::Path& path : pathsOf(kinship::PathSet::DistantInLaws))
    paths.push_back(path.text());
  return paths;
}

// Those of the list "all-kin" that pass twins, half, step or adoptive kin.
std::vector<std::string> unusualBenchmarkKinships() {
  std::vector<std::string> paths;
  for (const kinship::Path& path : pedigree::findReadyList("all-kin")->paths) {
    if (!path.ordinary()) paths.push_back(path.text());
  }
  return paths;
}

// One connected population of four generations, in which cousins marry by chance.
void writePedigreeFile(const std::filesystem::path& file, std::size_t people, bool allKin) {
  Progress progress;
  const Table all = pedigree::registerOf(pedigree::simulatePopulation(
      {.model = kinship::typicalCalibration(kinship::Model::Latent, kinship::KinQuantities::all()),
       .people = people,
       .remarriage = allKin ? 0.3 : 0,
       .twins = allKin ? 0.03 : 0,
       .adoption = allKin ? 0.02 : 0},
      progress));
  std::vector<double> outcome;
  outcome.reserve(people);
  for (const double value : all.column("outcome").numbers())
    outcome.push_back(std::round(1000 * value) / 1000);
  Table table({all.column("id"), all.column("father_id"), all.column("mother_id"),
               all.column("sex"), Column::numeric("outcome", std::move(outcome))});
  for (const char* name : {"twin_pair", "zygosity", "adopted"}) {
    if (allKin) table.set(all.column(name));
  }
  writeTable(table, file, progress);
}

Answers countedCorrelations(const std::string& output) {
  TreeValue json = parseJson(output);
  for (const char* key : {"analyses", "relatives", "tables", "correlations"}) {
    json = TreeValue((*json.fields())[key]);
  }
  Answers answers;
  for (const TreeValue& row : json.items())
    answers.push_back(*(*row.fields())["correlation"].number());
  return answers;
}

Comparison fileToKinships(const Setting& setting, bool allKin) {
  constexpr std::size_t kPeople = 1'000'000;
  const std::filesystem::path file = setting.folder / "pedigree.csv";
  const std::filesystem::path project = setting.folder / "kinships.kinscope";
  writePedigreeFile(file, kPeople * setting.scale, allKin);
  std::vector<std::string> arguments = allKin ? unusualBenchmarkKinships() : benchmarkKinships();
  writeAtomically(
      project,
      fmt::format(
          R"({{"format": 1, "data": {{"people": {{"path": "pedigree.csv"}}}},
      "analyses": [{{"id": "relatives", "kind": "kinship-correlations", "options": {{
        "data": "people", "id": "id", "father": "father_id", "mother": "mother_id", "sex": "sex",
        "outcome": "outcome", {}"paths": ["{}"]}}}}]}})",
          allKin ? R"("twin_pair": "twin_pair", "zygosity": "zygosity", "adopted": "adopted", )"
                 : "",
          join(arguments, R"(", ")")));
  const std::string size =
      fmt::format("{} people, {} kinships", withCommas(kPeople * setting.scale), arguments.size());
  arguments.insert(arguments.begin(), file);
  const bool withPeer = setting.runsSlowPeers() || std::getenv("KINSCOPE_SLOW_PEERS") != nullptr;
  return {size,
          measureProgram(3, {kinscopeProgram(), "run", project, "--json"}, countedCorrelations),
          withPeer ? std::optional(runR(kJoins, arguments)) : std::nullopt, 4e9};
}

const bool kKinshipsAdded =
    addJob({"kinships", "File to kinship correlations", "fread, data.table joins", 10, 1e-9,
            [](const Setting& setting) { return fileToKinships(setting, false); }});
const bool kAllKinAdded =
    addJob({"all-kin", "File to twins, half, step and adoptive kin", "fread, data.table joins", 10,
            1e-9, [](const Setting& setting) { return fileToKinships(setting, true); }});

}  // namespace
}  // namespace kinscope::bench
