#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/general/describe_report.h"
#include "core/analyses/general/general.h"
#include "core/analyses/inference_options.h"
#include "core/data/people.h"

namespace kinscope {
namespace {

constexpr const char* kSideBySideSection = "Side by side";
constexpr std::size_t kMostUnaskedErrors = 200;

struct OtherSample {
  explicit OtherSample(OptionSet& fields)
      : data(fields, {"data", "Data", "It has the same variables, and its own design."}) {}
  DataOption data;
};

// A data set's rows under its design. A file with a header alone has no sample, and still columns.
class DescribedRows {
 public:
  DescribedRows(const Table& table, const std::optional<Column>& weights) {
    if (table.rows() > 0) sample_.emplace(table, Needs{.weights = weights, .takesCounts = true});
  }

  const std::optional<Sample>& sample() const { return sample_; }
  Column operator[](const Column& column) const { return sample_ ? (*sample_)[column] : column; }
  Described operator[](const std::vector<Column>& columns) const {
    Described cut;
    if (sample_) {
      const Sampling& all = sample_->sampling();
      cut.weighing = {all.weights, all.counts};
      cut.people = {
          .rows = all.rows, .weights = all.weights, .counts = all.counts, .persons = all.persons};
    }
    for (const Column& column : columns) cut.columns.push_back((*this)[column]);
    return cut;
  }

 private:
  std::optional<Sample> sample_;
};

Described numericPart(Described data) {
  std::erase_if(data.columns, [](const Column& column) {
    return column.type() != ColumnType::Numeric || std::ranges::all_of(column.numbers(), isMissing);
  });
  return data;
}

class Describe final : public Analysis {
 public:
  Describe()
      : Analysis({.kind = "describe",
                  .question = "What is in the data?",
                  .method = "Descriptive statistics",
                  .topic = Topic::Data,
                  .names = {"Summary of {variables} by {by}", "Summary of {variables}",
                            "Summary of {data} by {by}", "Summary of {data}"}}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const Table& table = inputs[data_];
    Progress& progress = workspace.progress();
    const DescribedRows rows(table, inputs[weights_]);
    const Described data = rows[inputs.has(variables_) ? inputs[variables_] : table.columns()];
    const Described numeric = numericPart(data);
    Report report{
        .values = {{"n", "Rows", 0, Format::count(), Basis::wholeSample()},
                   {"columns", "Columns", static_cast<double>(table.columns().size()),
                    Format::fixed(0), Basis::impersonal()}},
        .notes = {"Each variable uses all its rows. SD has the divisor n − 1. Text has no "
                  "mean, SD or range."},
        .basis = basisOf(data.people)};
    Estimates means;
    bool showsErrors = false;
    if (const std::optional<Sample>& sample = rows.sample()) {
      const Sampling& sampling = sample->sampling();
      report.values.front().number = sampling.people();
      showsErrors = sampling.isSurvey() || sampling.bootstrap;
      if (showsErrors || numeric.columns.size() <= kMostUnaskedErrors) {
        means = estimateMeans(numeric.columns, *sample, progress);
      }
      if (table.survey || inputs.has(weights_)) addSample(report, *sample);
      if (showsErrors) report.notes.push_back("Standard errors are " + sample->errorWords() + ".");
      addEstimates(report, means);
    }
    addVariables(report, data, means, showsErrors, progress);
    if (const std::optional<Column> by = inputs[by_]) addGroups(report, data, rows[*by]);
    if (inputs.has(frequencies_))
      report.tables.push_back(frequencyTable(rows[inputs[frequencies_]]));
    if (rows.sample()) addDescribedModels(report, data.columns, rows.sample()->errorWords());
    if (inputs[sideBySide_] || inputs.has(samples_)) {
      report.tables.insert(report.tables.begin(), sideBySideTable(partsOf(inputs, report), report));
    }
    if (numeric.columns.empty()) return report;
    if (inputs[histograms_]) report.figures.push_back(histogramsFigure(numeric));
    if (inputs[correlations_]) addCorrelations(report, numeric, progress);
    return report;
  }

 private:
  // Each sample, or each group of each sample.
  std::vector<Described> partsOf(const Inputs& inputs, Report& report) const {
    std::vector<std::string> names = {data_.dataName(inputs)};
    for (const Inputs& other : inputs[samples_]) names.push_back(samples_->data.dataName(other));
    std::vector<std::string> common = inputs[data_].names();
    std::erase_if(common, [&](const std::string& column) {
      return std::ranges::any_of(
          names, [&](const auto& name) { return !inputs.dataSet(name)->find(column); });
    });
    std::vector<Described> parts;
    for (const std::string& name : names) {
      const Table& table = *inputs.dataSet(name);
      const auto columnsOf = [&](const VariablesOption& role) {
        std::vector<Column> columns;
        for (const Term& term : role.termsIn(table, name, inputs)) columns.push_back(term.column);
        return columns;
      };
      std::vector<Column> columns = columnsOf(variables_);
      if (columns.empty()) {
        for (const std::string& column : common) columns.push_back(table.column(column));
      }
      const DescribedRows rows(
          table, inputs.has(weights_) ? std::optional(columnsOf(weights_)[0]) : std::nullopt);
      if (const auto& sample = rows.sample(); sample && &name != names.data())
        addSample(report, *sample, name);
      Described whole = rows[columns];
      whole.label = name;
      if (!inputs.has(by_)) {
        parts.push_back(std::move(whole));
        continue;
      }
      for (Described& group : groupsOfRows(whole, rows[columnsOf(by_)[0]])) {
        if (names.size() > 1) group.label = name + ": " + group.label;
        parts.push_back(std::move(group));
      }
    }
    return parts;
  }

  DataOption data_{options_};
  ColumnsOption variables_{options_,
                           {"variables", "Variables", "Leave empty for all of them."},
                           data_,
                           {.accepts = Accepts::Anything}};
  OptionalColumnOption by_{options_,
                           {"by", "By group", "Adds a summary within each group."},
                           data_,
                           {.accepts = Accepts::Anything}};
  ColumnsOption frequencies_{options_,
                             {"frequencies", "Frequency tables", "Counts each value of these."},
                             data_,
                             {.accepts = Accepts::Anything}};
  FlagOption histograms_{options_, {"histograms", "Histograms", "One per numeric variable."}, true};
  FlagOption correlations_{
      options_, {"correlations", "Correlation matrix", "Of the numeric variables."}, false};
  FlagOption sideBySide_{options_,
                         {"side_by_side", "Groups side by side",
                          "A column of means for each group.", kSideBySideSection},
                         false};
  RecordsOption<OtherSample> samples_{
      options_,
      {"samples", "Other samples", "Each gets columns beside the first.", kSideBySideSection},
      {"sample"}};
  WeightsOption weights_{options_, data_};
};

}  // namespace

std::unique_ptr<const Analysis> makeDescribe() { return std::make_unique<Describe>(); }

}  // namespace kinscope
