#include "tests/core/study/specimens.h"
#include "tests/support/run_analysis.h"

namespace kinscope::testing {
namespace {

std::vector<Specimen> kinshipSpecimens() {
  using OneTable = std::map<std::string, Table>;
  return {
      {"kinship-correlations",
       R"({"data": "d", "outcome": "outcome", "id": "id", "father": "father_id", "mother": "mother_id",
           "sex": "sex", "paths": ["person.sibling", "person.parent"]})",
       [] {
         return OneTable{{"d", simulated("population", R"({"people": 6000})")}};
       },
       true},
      {"kinship-fit",
       R"({"data": "d", "path": "path", "correlation": "correlation", "model": "genetic",
           "starts": 2, "profile": "none"})",
       [] {
         return OneTable{{"d", exampleData("cantabria_both_sexes.csv")}};
       }},
      {"surname-link",
       R"({"data": "d", "first_surname": "first_surname", "second_surname": "second_surname", "sex": "sex",
           "birth_year": "birth_year", "born_from": 1956, "born_to": 1976, "id": "id", "partner": "partner_id"})",
       [] {
         return OneTable{
             {"d", simulated("population", R"({"people": 6000, "generations": 3})", 1)}};
       },
       true},
      // Most men have a common surname, as in a census. Where nearly all are rare, the analytic
      // errors are too large, since they take the variance of the outcome as known.
      {"surname-fit",
       R"({"data": "d", "surname": "(mod(father_id, 4) == 0) * father_id",
           "outcome": "outcome", "max_size": 4,
           "fixed": {"beta": 0, "gamma": 0.95, "var_x": 0}})",
       [] {
         return OneTable{{"d", simulated("population", R"({"people": 24000})")}};
       }}};
}
KINSCOPE_SPECIMENS(kinshipSpecimens)

}  // namespace
}  // namespace kinscope::testing
