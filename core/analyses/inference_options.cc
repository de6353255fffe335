#include "core/analyses/inference_options.h"

#include "core/base/error.h"
#include "core/data/survey.h"

namespace kinscope {

LevelOption::LevelOption(OptionSet& owner, std::string section)
    : NumberOption(owner,
                   {"level", "Confidence level", "The coverage of intervals.", std::move(section)},
                   {.fallback = 0.95, .min = 0.5, .max = 0.9999}) {}

WeightsOption::WeightsOption(OptionSet& owner, const DataOption& data, Condition when)
    : OptionalColumnOption(owner,
                           {"weights", "Weights", "In place of any design of the data set.",
                            kInferenceSection, std::move(when)},
                           data) {}

ErrorOptions::ErrorOptions(OptionSet& owner, const DataOption& data)
    : se(owner,
         {"se", "Standard errors", "Automatic: by the clusters or the design, else robust.",
          kInferenceSection},
         {{std::nullopt, "auto", "Automatic"},
          {StandardErrors::Classical, "classical", "Classical"},
          {StandardErrors::Robust, "robust", "Robust"},
          {StandardErrors::Cluster, "cluster", "Clustered"}}),
      cluster(owner,
              {"cluster", "Clusters", "Groups whose errors may be correlated.", kInferenceSection,
               [this](const Inputs& inputs) {
                 return inputs[se].value_or(StandardErrors::Cluster) == StandardErrors::Cluster;
               }},
              data,
              {.accepts = Accepts::Anything,
               .needed =
                   [this](const Inputs& inputs) {
                     const auto& survey = inputs[*data_].survey;
                     return inputs[se] == StandardErrors::Cluster && !(survey && survey->clusters);
                   }}),
      data_(&data) {}

ErrorChoice ErrorOptions::read(const Inputs& inputs) const {
  const StandardErrors kind =
      inputs[se].value_or(inputs.has(cluster) ? StandardErrors::Cluster : StandardErrors::Robust);
  if (kind != StandardErrors::Cluster) return {kind};
  if (!inputs.has(cluster)) {
    if (const auto& survey = inputs[*data_].survey; survey && survey->clusters) return {};
    throw Incomplete("Still needed: Clusters (cluster), since the standard errors are clustered.");
  }
  return {kind, inputs[cluster]};
}

}  // namespace kinscope
