#include "core/analyses/kinship/fit_options.h"

#include <algorithm>

#include "core/analyses/kinship/labels.h"
#include "core/analyses/kinship/moment_table.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/model_choice.h"
#include "core/kinship/plain_names.h"
#include "core/kinship/pool_names.h"

namespace kinscope::kinship {
namespace {

constexpr const char* kParametersSection = "Parameters and sliders";
constexpr const char* kBoundsSection = "Constraints and bounds";
constexpr const char* kChecksSection = "Compare and check";
constexpr const char* kPlanSection = "Which relatives would help?";
constexpr const char* kUncertaintySection = "Uncertainty";
constexpr const char* kSearchSection = "Units and search";
constexpr const char* kPublishedSection = "Published figures";

std::vector<Choice<std::optional<Model>>> modelsOrAutomatic() {
  std::vector<Choice<std::optional<Model>>> choices = {{std::nullopt, "auto", "Automatic"}};
  for (const Model model : kModels) choices.push_back({model, modelName(model), modelTitle(model)});
  return choices;
}

std::vector<Keyword> modelKeywords(const Inputs&) {
  std::vector<Keyword> keywords;
  keywords.reserve(kModels.size());
  for (const Model model : kModels) keywords.push_back({modelName(model), modelTitle(model)});
  return keywords;
}

Column inSubgroup(const Column& column, const Table& table) {
  return table.subgroup ? column.select(*table.subgroup) : column;
}

// Nothing for a row that cannot be read. The fit itself reports those.
std::vector<std::optional<Pool>> kinshipsIn(const Column& column) {
  std::vector<std::optional<Pool>> pools;
  for (std::size_t row = 0; column.size() <= MomentTable::kMostRows && row < column.size(); ++row) {
    pools.push_back(readKinshipAt(column, row).pool);
  }
  return pools;
}

std::vector<Keyword> constraintExamples(Model model) {
  std::vector<std::string> texts = {"var_v = 0", "var_u = 0"};
  if (model != Model::MaleLine) texts.emplace_back("cov_x = sqrt(var_x_m * var_x_f)");
  if (findParameter(model, "gamma_m")) texts.emplace_back("gamma_m >= gamma_f");
  std::vector<Keyword> keywords;
  keywords.reserve(texts.size());
  for (const std::string& text : texts) keywords.push_back({text, text});
  return keywords;
}

// As they were given: checking their names takes the model that they help to choose.
std::map<std::string, double> givenNames(const Inputs& inputs, const NamedNumbersOption& option) {
  std::map<std::string, double> names;
  if (const Fields* fields = inputs.given(option).fields()) {
    for (const Fields::Entry& entry : fields->entries()) names[entry.name] = 0;
  }
  return names;
}

// Which of the rows have a correlation and a weight, and are not held out. Options that are wrong
// or lacking exclude no row: the fit itself reports them.
std::vector<bool> rowsToFit(const FitOptions& options, const Inputs& inputs,
                            const std::vector<std::optional<Pool>>& pools) {
  std::vector<bool> fitted(pools.size(), true);
  const auto keep = [&](auto test) {
    for (std::size_t row = 0; row < pools.size(); ++row) fitted[row] = fitted[row] && test(row);
  };
  try {
    const Column correlation = options.rowsOf(options.correlation, inputs);
    keep([&](std::size_t row) { return !correlation.missingAt(row); });
    if (const std::optional<Column> weight = options.rowsOf(options.weight, inputs)) {
      keep([&](std::size_t row) { return weight->numbers()[row] > 0; });
    }
    for (const std::string& kinship : inputs[options.holdOut]) {
      const Pool heldOut = parsePool(kinship);
      keep([&](std::size_t row) { return pools[row] && !heldOut.includes(*pools[row]); });
    }
  } catch (const Error&) {
    fitted.clear();
  }
  if (std::count(fitted.begin(), fitted.end(), true) == 0) fitted.assign(pools.size(), true);
  return fitted;
}

}  // namespace

KinshipReading readKinshipAt(const Column& column, std::size_t row) {
  const std::string text(trimmed(column.textAt(row)));
  if (text.empty()) return {.problem = "The kinship is empty."};
  try {
    return {parsePool(text)};
  } catch (const Error& error) {
    return {.problem = error.what()};
  }
}

FitOptions::FitOptions(OptionSet& owner)
    : data(owner, {"data", "Data", "A table with one row per kinship."}),
      path(owner, {"path", "Kinship", "Such as “first cousins” or man.father.brother."}, data,
           {.accepts = Accepts::Anything,
            .guesses = {"path", "kinship", "relationship", "relative", "relatives"}}),
      correlation(owner, {"correlation", "Correlation", "As observed. Empty cells are predicted."},
                  data, {.guesses = {"correlation", "corr", "rho", "r", "observed"}}),
      weight(owner, {"weight", "Weight", "Usually the number of pairs. Equal if left empty."}, data,
             {.guesses = {"weight", "pairs", "families", "n"}}),
      model(owner, {"model", "Model", "Automatic: one that the rows identify."},
            modelsOrAutomatic()),
      fixed(owner,
            {"fixed", "Fixed parameters",
             "Drag or tick one to hold it; the others are refitted. Tick all to predict only.",
             kParametersSection},
            parameterNames()),
      freeVarE(owner,
               {"free_var_e", "Estimate Var(e)", "Otherwise it is 0 in the male line.",
                kParametersSection, whenMaleLine(true)},
               false),
      equal(owner,
            {"equal", "Equal across the sexes", "Each of these has one value for men and women.",
             kParametersSection, whenMaleLine(false)},
            {}, [this](const Inputs& inputs) { return stemKeywords(modelOf(inputs)); }),
      constraints(owner,
                  {"constraints", "Constraints",
                   "Such as var_v = 0 or gamma_m >= gamma_f. Enter adds one.", kBoundsSection},
                  {}, [this](const Inputs& inputs) { return constraintExamples(modelOf(inputs)); }),
      lower(
          owner,
          {"lower", "Lower bounds", "β, γ, α and variances start at 0 otherwise.", kBoundsSection},
          parameterNames()),
      upper(owner, {"upper", "Upper bounds", "β, γ and α end at 1 otherwise.", kBoundsSection},
            parameterNames()),
      compare(owner,
              {"compare", "Other models", "Fitted to the same moments, with nothing fixed.",
               kChecksSection},
              {}, modelKeywords),
      holdOut(
          owner,
          {"hold_out", "Held out", "Kinships that are predicted but not fitted.", kChecksSection},
          {}, tableKinships()),
      profile(owner,
              {"profile", "Profile", "The parameter over which the error is traced, or none.",
               kChecksSection},
              {}, parameterNamesOrNone()),
      kinship(owner,
              {"kinship", "Family tree", "The kinship to draw. A click on its row picks it too.",
               kChecksSection},
              {}, tableKinships()),
      linePerRow(owner,
                 {"line_per_row", "Label every row",
                  "Otherwise the figures group a long table by family.", kChecksSection},
                 false),
      narrow(owner,
             {"narrow", "Parameter to narrow", "If left empty: the least known, in a weak fit.",
              kPlanSection},
             {}, parameterNamesOrNone()),
      addedPairs(owner,
                 {"added_pairs", "Pairs of the new kinship",
                  "If left empty: as many as a typical row has.", kPlanSection},
                 {.min = 10, .max = 1e9}),
      se(owner, {"se", "Standard errors", "Of each correlation.", kUncertaintySection}, data,
         {.guesses = {"se", "std_error", "stderr"}}),
      pairs(owner,
            {"pairs", "Pairs", "Give rough standard errors where the table has none.",
             kUncertaintySection, [this](const Inputs& inputs) { return !inputs.has(se); }},
            data, {.guesses = {"pairs", "n"}}),
      weighting(
          owner,
          {"weighting", "Weights",
           "Optimal: by the correlations’ errors, and a pedigree’s covariance.",
           kUncertaintySection},
          {{FitWeights::Given, "given", "As given"}, {FitWeights::Optimal, "optimal", "Optimal"}}),
      level(owner, kUncertaintySection),
      intervals(owner,
                {"intervals", "Intervals", "They take most of the time of a large model.",
                 kUncertaintySection},
                true),
      resampling(owner,
                 {"resampling", "Refit to other moments",
                  "Subsamples and the bootstrap need correlations counted from a pedigree.",
                  kUncertaintySection},
                 {{Resampling::None, "none", "No"},
                  {Resampling::Perturbation, "perturbation", "Perturbed correlations"},
                  {Resampling::Redraws, "redraws", "Redrawn from their errors"},
                  {Resampling::Subsamples, "subsamples", "Subsamples"},
                  {Resampling::Bootstrap, "bootstrap", "Bootstrap by family"}}),
      replications(
          owner,
          {"replications", "Replications", "The number of refits.", kUncertaintySection,
           [this](const Inputs& inputs) { return inputs[resampling] != Resampling::None; }},
          {.fallback = 200, .min = 20, .max = 10000}),
      perturbation(owner,
                   {"perturbation", "Largest change", "0.1 moves each correlation by up to ±10%.",
                    kUncertaintySection, whenResampling(Resampling::Perturbation)},
                   {.fallback = 0.1, .min = 0.001, .max = 0.5}),
      subsample(owner,
                {"subsample", "Share kept", "The size of each subsample.", kUncertaintySection,
                 whenResampling(Resampling::Subsamples)},
                {.fallback = 0.75, .min = 0.1, .max = 0.95}),
      subsampleOf(owner,
                  {"subsample_of", "Subsamples of",
                   "The paper drew individuals, and counted their pairs anew.", kUncertaintySection,
                   whenResampling(Resampling::Subsamples)},
                  {{SubsampleUnit::Families, "families", "Families"},
                   {SubsampleUnit::Individuals, "individuals", "Individuals"}}),
      sdMale(owner,
             {"sd_male", "Standard deviation, men", "Of the outcome. With 1, variances are shares.",
              kSearchSection},
             {.fallback = 1, .min = 1e-9, .max = 1e12}),
      sdFemale(owner,
               {"sd_female", "Standard deviation, women", "In the same units as that of men.",
                kSearchSection, whenMaleLine(false)},
               {.fallback = 1, .min = 1e-9, .max = 1e12}),
      starts(owner, {"starts", "Starts", "The search keeps the best of this many.", kSearchSection},
             {.fallback = 24, .min = 1, .max = 1000}),
      seed(owner, kSearchSection),
      published(
          owner,
          {"published", "Published predictions", "Shown beside this fit’s.", kPublishedSection},
          data),
      publishedParameters(owner,
                          {"published_parameters", "Published parameters",
                           "Shown beside the estimates.", kPublishedSection},
                          parameterNames()) {}

Model FitOptions::modelOf(const Inputs& inputs) const {
  if (const std::optional<Model> chosen = inputs[model]) return *chosen;
  const std::vector<std::optional<Pool>> pools = kinshipsIn(rowsOf(path, inputs));
  const std::vector<bool> fitted = rowsToFit(*this, inputs, pools);
  ModelNeeds needs{.restrictions = {givenNames(inputs, fixed), givenNames(inputs, lower),
                                    givenNames(inputs, upper), inputs[equal], inputs[constraints]}};
  for (std::size_t row = 0; row < pools.size(); ++row) {
    if (pools[row]) (fitted[row] ? needs.kinships : needs.unfitted).push_back(*pools[row]);
  }
  for (const auto& entry : givenNames(inputs, publishedParameters)) {
    needs.parameters.push_back(entry.first);
  }
  return automaticModel(needs);
}

Column FitOptions::rowsOf(const ColumnOption& role, const Inputs& inputs) const {
  return inSubgroup(inputs[role], inputs[data]);
}

std::optional<Column> FitOptions::rowsOf(const OptionalColumnOption& role,
                                         const Inputs& inputs) const {
  const std::optional<Column> column = inputs[role];
  return column ? std::optional(inSubgroup(*column, inputs[data])) : std::nullopt;
}

Specification FitOptions::specificationOf(const Inputs& inputs) const {
  Specification widest{Model::General};
  for (const std::optional<Pool>& pool : kinshipsIn(inputs[path])) {
    if (!pool) continue;
    for (const Pool::Part& part : pool->parts) widest.provideFor(part.path);
  }
  return {.model = modelOf(inputs), .kin = widest.kin};
}

Suggestions FitOptions::parameterNames() const {
  return [this](const Inputs& inputs) {
    const Specification specification = specificationOf(inputs);
    return parameterKeywords(specification.model, specification.kin);
  };
}

Suggestions FitOptions::parameterNamesOrNone() const {
  return [names = parameterNames()](const Inputs& inputs) {
    std::vector<Keyword> keywords = names(inputs);
    keywords.push_back({"none", "None"});
    return keywords;
  };
}

Suggestions FitOptions::tableKinships() const {
  return [this](const Inputs& inputs) {
    std::vector<Keyword> keywords;
    const auto add = [&](std::string text, const Pool& pool) {
      if (std::ranges::count(keywords, text, &Keyword::name) > 0) return;
      keywords.push_back({std::move(text), poolName(pool)});
    };
    const Column column = inputs[path];
    const std::vector<std::optional<Pool>> pools = kinshipsIn(column);
    for (std::size_t row = 0; row < pools.size(); ++row) {
      if (!pools[row]) continue;
      const Pool& pool = *pools[row];
      const Path unsexed = pool.first().withSex(kEitherSex);
      if (pool.single()) add(unsexed.text(), Pool::of(unsexed));
      add(pool.single() ? pool.text() : std::string(trimmed(column.textAt(row))), pool);
    }
    return keywords;
  };
}

Condition FitOptions::whenMaleLine(bool wanted) const {
  return [this, wanted](const Inputs& inputs) {
    return (modelOf(inputs) == Model::MaleLine) == wanted;
  };
}

Condition FitOptions::whenResampling(Resampling kind) const {
  return [this, kind](const Inputs& inputs) { return inputs[resampling] == kind; };
}

}  // namespace kinscope::kinship
