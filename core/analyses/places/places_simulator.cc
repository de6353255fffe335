#include "core/analyses/places/places.h"
#include "core/places/place_simulation.h"

namespace kinscope {
namespace {

class PlacesSimulator final : public Simulator {
 public:
  PlacesSimulator()
      : Simulator({.kind = "places",
                   .title = "Children in many places",
                   .help = "Large and small places, each with a rank-rank slope of its own."}) {}

  Table generate(const Inputs& inputs, std::size_t, Progress&) const override {
    return simulatePlaces(
        {inputs[places_], inputs[size_], inputs[sizeSpread_], inputs[slope_], inputs[slopeSd_]},
        inputs[seed_]);
  }

 private:
  IntegerOption places_{options_,
                        {"places", "Places", "How many there are."},
                        {.fallback = 200, .min = 2, .max = 20'000}};
  NumberOption size_{options_,
                     {"size", "Children in the median place", "No place has fewer than 15."},
                     {.fallback = 150, .min = 15, .max = 1e6}};
  NumberOption sizeSpread_{
      options_,
      {"size_spread", "Inequality of sizes", "The SD of their logarithms; 0 makes them equal."},
      {.fallback = 1, .min = 0, .max = 2}};
  NumberOption slope_{options_,
                      {"slope", "Mean slope", "Of the child’s rank on the parent’s."},
                      {.fallback = 0.35, .min = -0.9, .max = 0.9}};
  NumberOption slopeSd_{
      options_,
      {"slope_sd", "True SD of the slopes", "Between places, whatever their sizes."},
      {.fallback = 0.05, .min = 0, .max = 0.3}};
  SeedOption seed_{options_};
};

}  // namespace

std::unique_ptr<const Simulator> makePlacesSimulator() {
  return std::make_unique<PlacesSimulator>();
}

}  // namespace kinscope
