#pragma once

#include "core/data/table.h"
#include "core/pedigree/population.h"

// A simulated population as the files that a researcher would get. Ids count from 1.
namespace kinscope::pedigree {

// Everyone: id, father_id, mother_id, spouse_id, sex, birth_year, generation, surname, outcome.
// With twins also twin_pair and zygosity, and with adoption also adopted.
Table registerOf(const Population& population);

// The two youngest generations, without a share `absent` of the older, who have died or moved
// away: id, first_surname, second_surname, sex, birth_year, partner_id, outcome. No real census has
// the last two columns, true_father_id and true_mother_id. As in old files, some rows spell the
// surnames in capitals and without accents.
Table censusOf(const Population& population, double absent, std::uint64_t seed);

}  // namespace kinscope::pedigree
