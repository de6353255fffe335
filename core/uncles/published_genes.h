#pragma once

#include <array>

#include "core/uncles/gene_simulation.h"

namespace kinscope {

struct PublishedColumn {
  GeneAction dominance, epistasis;
  UncleSlopes mean, sd;
};

// Table B1 in the online appendix of Grönqvist, Öckert and Vlachos, "The intergenerational
// transmission of cognitive and non-cognitive abilities". It is shown beside the simulation, and
// plays no part in it.
// clang-format off
inline constexpr std::array<PublishedColumn, 9> kTableB1 = {{
    {GeneAction::Normal,  GeneAction::Normal,  {.648, .488, .321, .659, .011}, {.013, .015, .013, .020, .020}},
    {GeneAction::Normal,  GeneAction::Uniform, {.650, .489, .323, .660, .009}, {.011, .012, .014, .021, .020}},
    {GeneAction::Normal,  GeneAction::UShaped, {.649, .487, .320, .657, .008}, {.011, .012, .015, .022, .020}},
    {GeneAction::Uniform, GeneAction::Normal,  {.632, .478, .310, .648, .016}, {.021, .016, .019, .027, .021}},
    {GeneAction::Uniform, GeneAction::Uniform, {.628, .480, .309, .643, .015}, {.020, .015, .017, .024, .022}},
    {GeneAction::Uniform, GeneAction::UShaped, {.622, .476, .304, .639, .016}, {.020, .015, .017, .027, .024}},
    {GeneAction::UShaped, GeneAction::Normal,  {.592, .460, .284, .618, .026}, {.032, .019, .022, .033, .024}},
    {GeneAction::UShaped, GeneAction::Uniform, {.592, .462, .287, .621, .029}, {.029, .020, .022, .029, .025}},
    {GeneAction::UShaped, GeneAction::UShaped, {.583, .457, .283, .619, .036}, {.028, .016, .019, .029, .023}},
}};
// clang-format on

}  // namespace kinscope
