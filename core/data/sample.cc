#include "core/data/sample.h"

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/singletons.h"
#include "core/data/survey.h"

namespace kinscope {
namespace {

bool hasMissing(const Column& column, const std::optional<SharedArray<Row>>& rows) {
  const SharedArray<Code>& codes = column.texts().codes;
  if (rows) {
    // Counting, unlike a search, lets the processor fetch many scattered rows at once.
    if (column.isText())
      return std::ranges::count(*rows, kMissingCode, [&](Row row) { return codes[row]; }) > 0;
    const double* values = column.numbers().data();
    std::size_t missing = 0;
    for (const Row row : *rows) missing += static_cast<std::size_t>(isMissing(values[row]));
    return missing > 0;
  }
  if (column.isText()) return std::find(codes.begin(), codes.end(), kMissingCode) != codes.end();
  return std::any_of(column.numbers().begin(), column.numbers().end(),
                     [](double value) { return isMissing(value); });
}

std::string listDropped(const std::vector<Sample::Dropped>& dropped) {
  std::vector<std::string> parts;
  parts.reserve(dropped.size());
  for (const auto& entry : dropped) parts.push_back(withCommas(entry.rows) + " " + entry.reason);
  return listed(parts);
}

void addSurveyUnits(Sampling& sampling, const Survey& survey, const Sample& sample) {
  std::vector<double> units(sampling.rows);
  for (std::size_t i = 0; i < units.size(); ++i) {
    units[i] = survey.clusters ? survey.clusterOfRow[sample.row(i)] : static_cast<double>(i);
  }
  const Groups& clusters = sampling.clusters.emplace(groupsOf(Column::numeric("", units)));
  std::vector<Code> ofCluster(clusters.count);
  for (std::size_t i = 0; i < units.size(); ++i) {
    ofCluster[clusters.codes[i]] = survey.stratumOfRow.codes[sample.row(i)];
  }
  sampling.strata = {std::move(ofCluster), survey.unitsInStratum};
}

struct LoneClusters {
  std::string remark;  // empty if there are none
  bool many = false;   // in over a tenth of the strata
};

LoneClusters loneClustersOf(const Sampling& sampling, const Survey* survey) {
  if (!sampling.strata || !survey->strata) return {};
  std::vector<std::string> lone;
  for (const Code stratum : sampling.strata->ofCluster) {
    if (survey->unitsInStratum[stratum] > 1) continue;
    lone.push_back(inQuotes(survey->stratumOfRow.labels[stratum]));
  }
  if (lone.empty()) return {};
  const bool one = lone.size() == 1;
  return {fmt::format(
              "In {}, {} {} {} a single {}. A lone one is centred at zero, which overstates its "
              "share of the errors. Join such a stratum to a neighbour.",
              inQuotes(survey->strata->name()), one ? "the stratum" : "the strata", listed(lone),
              one ? "has" : "have", survey->clusters ? "cluster" : "row"),
          10 * lone.size() > survey->stratumOfRow.count()};
}

}  // namespace

Needs& Needs::add(const Column& column) {
  columns.push_back(column);
  return *this;
}

Needs& Needs::add(const std::optional<Column>& column) { return column ? add(*column) : *this; }

Needs& Needs::add(const std::vector<Column>& more) {
  for (const Column& column : more) add(column);
  return *this;
}

Needs& Needs::add(const std::vector<Term>& terms) {
  for (const Term& term : terms) add(term.factors).add(term.column);
  return *this;
}

Sample::Sample(const Table& table, const Needs& needs)
    : table_(table.identity()),
      tableRows_(table.rows()),
      candidates_(table.subgroup ? table.subgroup->size() : table.rows()),
      rows_(table.subgroup),
      personIds_(table.personIds),
      sampling_{.rows = candidates_, .classical = needs.classical, .bootstrap = table.bootstrap} {
  if (candidates_ == 0) {
    throw Error("The sample is empty: the {} has no rows.", rows_ ? "subgroup" : "data set");
  }
  chooseDesign(table, needs);
  dropIncomplete(needs);
  dropSingletons(needs.effects);
  used_ = size();
  if (used_ == 0) {
    throw Error("The sample is empty: of {}, there are {}. Leave out a variable with few values.",
                counted(candidates_, "row"), listDropped(dropped_));
  }
  sampling_.counts = counts_ && needs.takesCounts && !weights_ && !table.bootstrap &&
                     !(survey_ && survey_->strata && !survey_->clusters);
  if (!sampling_.counts) repeatCountedRows();
  describeSampling();
}

void Sample::chooseDesign(const Table& table, const Needs& needs) {
  weights_ = needs.weights;
  clusters_ = needs.clusters;
  secondClusters_ = needs.secondClusters;
  if (secondClusters_ && table.bootstrap) {
    throw Error(
        "A bootstrap draws one kind of cluster. Remove the second clusters, or “resample”.");
  }
  if (!table.survey) return;
  const Survey& survey = *table.survey;
  if (survey.frequency) counts_ = survey.weights;
  if (weights_ || clusters_) {
    if (!survey.frequency || survey.hasUnits()) setAside_ = table.survey;
    return;
  }
  survey_ = table.survey;
  if (!survey.frequency) weights_ = survey.weights;
  if (needs.classical && (survey.hasUnits() || !survey.replicates.empty())) {
    throw Error(
        "Classical errors would ignore the data set’s survey design. Choose automatic ones.");
  }
  if (table.bootstrap && !survey.replicates.empty()) {
    throw Error("The design’s replicate weights give the errors already. Remove “resample”.");
  }
}

template <typename Applies>
void Sample::drop(std::string reason, Applies applies) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < size(); ++i) count += applies(i) ? 1 : 0;
  if (count == 0) return;
  std::vector<Row> kept = largeReserve<Row>(size() - count);
  for (std::size_t i = 0; i < size(); ++i) {
    if (!applies(i)) kept.push_back(row(i));
  }
  dropped_.push_back({std::move(reason), count});
  sampling_.rows = kept.size();
  rows_ = std::move(kept);
}

void Sample::dropIncomplete(const Needs& needs) {
  Needs all{needs.columns};
  all.add(needs.effects).add(clusters_).add(secondClusters_).add(weights_).add(counts_);
  if (survey_) all.add(survey_->strata).add(survey_->clusters);
  if (needs.weights && rows_) requireUsableWeights(*needs.weights, *rows_);
  if (needs.weights && !rows_) requireUsableWeights(*needs.weights);
  std::vector<char> incomplete(all.columns.size());
  parallelFor(incomplete.size(),
              [&](std::size_t j) { incomplete[j] = hasMissing(all.columns[j], rows_) ? 1 : 0; });
  for (std::size_t j = 0; j < incomplete.size(); ++j) {
    if (incomplete[j] == 0) continue;
    drop("missing " + inQuotes(all.columns[j].name()),
         [&](std::size_t i) { return all.columns[j].missingAt(row(i)); });
  }
  const Needs weighing = Needs().add(weights_).add(counts_);
  for (const Column& column : weighing.columns) {
    const Numbers& values = column.numbers();
    drop("with zero weight", [&](std::size_t i) { return values[row(i)] == 0; });
  }
}

void Sample::dropSingletons(const std::vector<Column>& effects) {
  if (effects.empty()) return;
  std::vector<Groups> groups(effects.size());
  parallelFor(effects.size(), [&](std::size_t j) { groups[j] = groupsOf((*this)[effects[j]]); });
  const std::vector<char> alone = findSingletons(groups, counts_ ? numbers(*counts_) : Numbers());
  drop("alone in a fixed effect", [&](std::size_t i) { return alone[i] != 0; });
}

void Sample::repeatCountedRows() {
  if (!counts_) return;
  const Numbers counts = numbers(*counts_);
  const double total = std::reduce(counts.begin(), counts.end());
  if (total > kMostRepeatedRows) {
    throw Error("The counts in {} add up to {:.0f}, and the limit for this analysis is {}.",
                inQuotes(counts_->name()), total,
                withCommas(static_cast<std::size_t>(kMostRepeatedRows)));
  }
  std::vector<Row> repeated;
  repeated.reserve(static_cast<std::size_t>(total));
  for (std::size_t i = 0; i < size(); ++i) {
    repeated.insert(repeated.end(), static_cast<std::size_t>(counts[i]), row(i));
  }
  sampling_.rows = repeated.size();
  rows_ = std::move(repeated);
}

void Sample::describeSampling() {
  if (const auto& weights = sampling_.counts ? counts_ : weights_) {
    sampling_.weights = numbers(*weights);
  }
  if (clusters_) sampling_.clusters = groupsOf((*this)[*clusters_]);
  if (secondClusters_) sampling_.secondClusters = groupsOf((*this)[*secondClusters_]);
  for (const Column& id : personIds_) sampling_.persons.push_back(groupsOf((*this)[id]));
  if (!survey_) return;
  if (survey_->hasUnits()) addSurveyUnits(sampling_, *survey_, *this);
  if (survey_->replicates.empty()) return;
  Sampling::Replicates replicates{.scale = survey_->replicateScale};
  for (const Column& column : survey_->replicates) replicates.weights.push_back(numbers(column));
  sampling_.replicates = std::move(replicates);
}

Column Sample::operator[](const Column& column) const {
  return rows_ ? column.select(*rows_) : column;
}

std::vector<Term> Sample::operator[](const std::vector<Term>& terms) const {
  if (!rows_) return terms;
  std::vector<Term> cut = terms;
  parallelFor(cut.size(), [&](std::size_t j) { cut[j] = terms[j].select(*rows_); });
  return cut;
}

Numbers Sample::numbers(const Column& column) const {
  column.numbers();  // before the cut, so that an error cites the table's row
  return (*this)[column].numbers();
}

Sample Sample::select(std::span<const Row> kept, std::string reason) const {
  if (kept.size() == size()) return *this;
  Sample part = *this;
  std::vector<Row> rows(kept.size());
  std::transform(kept.begin(), kept.end(), rows.begin(), [&](Row i) { return row(i); });
  part.used_ = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) part.used_ += i == 0 || rows[i] != rows[i - 1];
  part.dropped_.push_back({std::move(reason), used_ - part.used_});
  part.rows_ = std::move(rows);
  part.sampling_ = sampling_.select(kept);
  return part;
}

Sample Sample::reweighted(std::span<const double> multipliers) const {
  std::vector<Row> rows;
  std::vector<double> weights;
  for (std::size_t i = 0; i < size(); ++i) {
    if (multipliers[i] == 0) continue;
    rows.push_back(row(i));
    weights.push_back(sampling_.weight(i) * multipliers[i]);
  }
  if (rows.empty()) throw Error("The draw has no rows.");
  Sample draw = *this;
  draw.sampling_ = {.rows = rows.size(), .weights = std::move(weights), .isDraw = true};
  draw.rows_ = std::move(rows);
  return draw;
}

Sample Sample::whole() const {
  Sample all = *this;
  all.rows_.reset();
  all.dropped_.clear();
  all.sampling_ = {.rows = tableRows_, .counts = counts_.has_value()};
  if (counts_ && survey_ && !survey_->clusters) all.survey_ = nullptr;
  all.dropIncomplete({});
  all.describeSampling();
  return all;
}

std::vector<std::string> Sample::clusteredBy() const {
  Needs by;
  by.add(clusters_).add(secondClusters_);
  if (survey_) by.add(survey_->strata).add(survey_->clusters).add(survey_->replicates);
  std::vector<std::string> names;
  for (const Column& column : by.columns) names.push_back(column.name());
  return names;
}

std::string Sample::summary() const {
  if (dropped_.empty()) return counted(used_, "row") + " used, none dropped.";
  return fmt::format("{} of {} used; dropped {}.", withCommas(used_), counted(candidates_, "row"),
                     listDropped(dropped_));
}

std::vector<std::string> Sample::notes() const {
  std::vector<std::string> notes = {summary()};
  if (counts_) {
    notes.push_back(
        fmt::format("By the counts in {}, the rows stand for {}.", inQuotes(counts_->name()),
                    counted(static_cast<std::size_t>(sampling_.people()), "person", "people")));
  }
  if (sampling_.isSurvey()) {
    notes.push_back("The survey’s design has " + survey_->summary() + ".");
  } else if (weights_) {
    notes.push_back("Weighted by " + inQuotes(weights_->name()) + ".");
  }
  const LoneClusters lone = loneClustersOf(sampling_, survey_.get());
  if (!lone.remark.empty() && !lone.many) notes.push_back(lone.remark);
  if (setAside_) {
    notes.push_back(
        fmt::format("The analysis names weights or clusters of its own, in place of the data set’s "
                    "design ({}).",
                    setAside_->summary()));
  }
  return notes;
}

std::vector<std::string> Sample::warnings() const {
  std::vector<std::string> warnings;
  if (setAside_ && setAside_->weights && !setAside_->frequency && !weights_) {
    warnings.push_back(
        fmt::format("Naming clusters sets the data set’s design aside, so the estimates are not "
                    "weighted by {}. "
                    "Name the weights too, or clear the clusters.",
                    inQuotes(setAside_->weights->name())));
  }
  const LoneClusters lone = loneClustersOf(sampling_, survey_.get());
  if (lone.many) warnings.push_back(lone.remark);
  return warnings;
}

std::string Sample::errorWords() const {
  std::string by;
  if (clusters_) by = inQuotes(clusters_->name());
  if (secondClusters_) by += " and by " + inQuotes(secondClusters_->name());
  if (sampling_.replicates) return "from the survey’s replicate weights";
  if (sampling_.bootstrap) {
    if (sampling_.strata) return "bootstrapped under the survey’s design";
    return by.empty() ? "bootstrapped" : "bootstrapped by " + by;
  }
  if (sampling_.strata) return "linearised under the survey’s design";
  if (!by.empty()) return "clustered by " + by;
  return sampling_.classical ? "classical" : "robust";
}

}  // namespace kinscope
