#pragma once

#include <algorithm>

#include "core/analyses/inference_options.h"
#include "core/analyses/mobility/second_sample.h"
#include "core/mobility/matching.h"
#include "core/options/list_options.h"

namespace kinscope {

enum class BandwidthRule { RuleOfThumb, Automatic, CrossValidation, ImputedValidation };

// Another curve of the same variables.
struct ComparedCurve {
  explicit ComparedCurve(OptionSet& options) : owner(options) {}

  OptionSet& owner;
  TextOption label{owner, {"label", "Name", "In the legend. Empty: that of the data."}};
  DataOption data{owner, {"data", "Data", "With the same column names as above."}};
  DataOption regressorData{
      owner,
      {"regressor_data", "Data with the regressors", "Only if they are in another sample."},
      {.otherwise = &data}};
};

// The options of mobility-curve.
struct CurveOptions {
  explicit CurveOptions(OptionSet& options) : owner(options) {}

  bool uses(const Inputs& inputs, BandwidthRule rule) const {
    return inputs[bandwidth] == std::variant<double, BandwidthRule>(rule);
  }

  static constexpr std::size_t kMostRegressors = 4;
  static constexpr const char* kModel = "Estimator";
  static constexpr const char* kCompare = "Compare with other data";

  OptionSet& owner;
  Condition twoBy = [this](const Inputs& inputs) { return by.names(inputs).size() == 2; };
  Condition automatic = [this](const Inputs& inputs) { return inputs.given(bandwidth) == "auto"; };
  Condition twoSamples = [this](const Inputs& inputs) {
    const std::vector<Inputs> others = inputs[compare];
    return regressorData.dataName(inputs) != data.dataName(inputs) ||
           std::any_of(others.begin(), others.end(),
                       [&](const Inputs& other) { return other.has(compare->regressorData); });
  };

  DataOption data{owner, {"data", "Data", "The sample with the outcome."}};
  DataOption regressorData{
      owner,
      {"regressor_data", "Data with the regressors", "Only if they are in another sample."},
      {.otherwise = &data}};
  ColumnOption outcome{owner,
                       {"outcome", "Outcome", "Such as the child’s log income."},
                       data,
                       {.guesses = {"son_log_income"}}};
  TermsOption regressors{owner,
                         {"regressors", "Regressors", "Such as the parent’s log income."},
                         regressorData,
                         {.fewest = 1, .most = kMostRegressors, .guesses = {"father_log_income"}}};
  ColumnsOption by{owner,
                   {"by", "Varies with", "One variable for a curve, two for a heat map."},
                   data,
                   {.fewest = 1, .most = 2, .guesses = {"father_schooling", "father_educ"}}};
  TermsOption instruments{owner,
                          {"instruments", "Instruments", "Such as the parent’s occupation."},
                          data,
                          {.guesses = {"father_occupation", "father_occ_group"},
                           .needed = [this](const Inputs& inputs) {
                             return regressorData.dataName(inputs) != data.dataName(inputs);
                           }}};
  TermsOption covariates{owner, {"covariates", "Covariates", "Held constant, such as age."}, data};
  NumberOrRuleOption<BandwidthRule> bandwidth{
      owner,
      {"bandwidth", "Bandwidth", "Wider is smoother; narrower shows more detail."},
      {.min = 0, .positive = true},
      {{BandwidthRule::RuleOfThumb, "rule", "Rule of thumb"},
       {BandwidthRule::Automatic, "auto", "Automatic"},
       {BandwidthRule::CrossValidation, "cv", "Cross-validation"},
       {BandwidthRule::ImputedValidation, "cv-imputed", "Imputed cross-validation"}}};
  OptionalNumberOption secondBandwidth{
      owner,
      {"second_bandwidth", "Second bandwidth", "Empty: in proportion to the variable’s SD.", "",
       [this](const Inputs& inputs) { return twoBy(inputs) && !automatic(inputs); }},
      {.min = 0, .positive = true}};

  ChoiceOption<CurveMethod> estimator{
      owner,
      {"estimator", "Estimator", "Two-stage is more precise with two samples.", kModel},
      {{CurveMethod::TwoStage, "two-stage", "Local two-stage least squares"},
       {CurveMethod::Gmm, "gmm", "Local GMM, as published"}}};
  FlagOption intercept{
      owner, {"intercept", "Varying intercept", "Lets background act directly too.", kModel}, true};
  FlagOption center{
      owner,
      {"center", "Subtract means", "From outcome and regressors, in each sample.", kModel},
      false};
  NumberOption bandwidthScale{
      owner,
      {"bandwidth_scale", "Bandwidth ×", "Multiplies the automatic bandwidth.", kModel, automatic},
      {.fallback = 1, .min = 0.01, .max = 100}};
  ChoiceOption<Kernel> kernel{owner,
                              {"kernel", "Kernel", "How weight falls with distance.", kModel},
                              {{Kernel::Epanechnikov, "epanechnikov", "Epanechnikov, to ±√5"},
                               {Kernel::Epan2, "epan2", "Epanechnikov, to ±1"},
                               {Kernel::Triangle, "triangle", "Triangle"},
                               {Kernel::Gaussian, "gaussian", "Gaussian"}}};
  ChoiceOption<MatchOn> match{owner,
                              {"match", "Match the samples on",
                               "For cross-validation and matched errors.", kModel, twoSamples},
                              {{MatchOn::All, "all", "Background and instruments"},
                               {MatchOn::By, "by", "Background alone, as published"}}};
  NumbersOption at{owner, {"at", "Evaluate at", "Empty: a grid over the common range.", kModel}};
  NumbersOption secondAt{
      owner, {"second_at", "Second variable at", "Empty: a grid over its range.", kModel, twoBy}};

  WeightsOption weights{owner, data};
  OptionalColumnOption cluster{
      owner,
      {"cluster", "Clusters", "Groups whose errors may be correlated.", kInferenceSection},
      data,
      {.accepts = Accepts::Anything}};
  ChoiceOption<bool> matchedErrors{owner,
                                   {"se", "Standard errors", "Matched errors can be far too small.",
                                    kInferenceSection, twoSamples},
                                   {{false, "robust", "Robust, from both samples"},
                                    {true, "matched", "From the matched sample, as published"}}};
  LevelOption level{owner};
  IntegerOption bootstrap{owner,
                          {"bootstrap", "Bootstrap draws",
                           "999 give a uniform band and a flatness test.", kInferenceSection},
                          {.fallback = 0, .min = 0, .max = 100000}};
  SeedOption seed{owner, kInferenceSection,
                  [this](const Inputs& inputs) { return inputs[bootstrap] > 0; }};

  TextOption label{owner,
                   {"label", "Name of this curve", "In the legend, such as a country.", kCompare}};
  RecordsOption<ComparedCurve> compare{
      owner, {"compare", "Other curves", "The same model on other data.", kCompare}, {"curve"}};

  SecondNamesOption secondBy{owner, by, regressorData};
  SecondNamesOption secondInstruments{owner, instruments, regressorData};
  SecondNamesOption secondCovariates{owner, covariates, regressorData};
  SecondNamesOption secondWeights{owner, weights, regressorData};
  SecondNamesOption secondCluster{owner, cluster, regressorData};
};

}  // namespace kinscope
