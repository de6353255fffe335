#include <numeric>

#include "core/analyses/pedigree/link_report.h"
#include "core/pedigree/person_columns.h"

namespace kinscope::pedigree {

Table linkedPedigree(const Table& table, const LinkStudy& study) {
  BySex<std::vector<Person>> parents = study.links.parent;
  std::vector<Sex> sexes = study.census.sex;
  for (const std::array<Row, 2>& siblings : study.links.olderSiblings) {
    for (const Sex sex : kinship::kSexes) {
      for (const Row row : siblings) parents[sex][row] = static_cast<Person>(sexes.size());
      sexes.push_back(sex);
    }
  }
  std::vector<Person> partners = study.census.partner, everyone(sexes.size());
  std::iota(everyone.begin(), everyone.end(), 0);
  std::vector<Row> rows = everyone;
  rows.resize(table.rows());
  for (std::vector<Person>* list : {&parents[kMale], &parents[kFemale], &partners, &rows}) {
    list->resize(sexes.size(), kNobody);
  }
  Table linked = table.select(rows);
  linked.notes.clear();
  linked.warnings.clear();
  linked.set(idColumn("link_id", everyone));
  linked.set(idColumn("link_father", parents[kMale]));
  linked.set(idColumn("link_mother", parents[kFemale]));
  linked.set(idColumn("link_spouse", partners));
  linked.set(sexColumn("link_sex", sexes));
  return linked;
}

}  // namespace kinscope::pedigree
