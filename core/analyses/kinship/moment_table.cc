#include "core/analyses/kinship/moment_table.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/plain_names.h"

namespace kinscope::kinship {
namespace {

struct MomentColumns {
  Column path, correlation;
  std::optional<Column> weight, se, pairs, published;
};

double numberAt(const std::optional<Column>& column, std::size_t row, double otherwise = kMissing) {
  return column ? column->numbers()[row] : otherwise;
}

double samplingError(const MomentColumns& columns, std::size_t row, double correlation) {
  if (columns.se) {
    const double se = numberAt(columns.se, row);
    if (se < 0) throw Error("The standard error is {}. It cannot be negative.", exactText(se));
    return se;
  }
  const double pairs = numberAt(columns.pairs, row);
  if (pairs < 0) throw Error("The number of pairs is {}. It cannot be negative.", exactText(pairs));
  return pairs > 1 ? (1 - correlation * correlation) / std::sqrt(pairs - 1) : kMissing;
}

void addMomentRow(MomentTable& table, const MomentColumns& columns, std::size_t row) {
  const std::string text(trimmed(columns.path.textAt(row)));
  if (text.empty()) throw Error("The kinship is empty.");
  const Path path = parseKinship(text);
  const double observed = columns.correlation.numbers()[row];
  if (std::abs(observed) > 1) {
    throw Error("The correlation of {} is {}, but a correlation lies between −1 and 1.",
                inQuotes(text), exactText(observed));
  }
  const double weight = numberAt(columns.weight, row, 1);
  if (weight < 0) {
    throw Error("The weight of {} is {}. It cannot be negative.", inQuotes(text),
                exactText(weight));
  }
  if (isMissing(weight) && !isMissing(observed)) {
    throw Error("The weight of {} is empty. Give one, or 0 to leave the row out.", inQuotes(text));
  }
  table.problem.addCorrelation(path, observed, isMissing(weight) ? 0 : weight).se =
      samplingError(columns, row, observed);
  table.rows.push_back(
      {Cell::keyed(text, plainName(path)), weight, numberAt(columns.published, row)});
}

void holdOutRows(MomentTable& table, const std::string& kinship) {
  FitProblem& problem = table.problem;
  const Path wanted = parseKinship(kinship);
  bool found = false;
  for (std::size_t row = 0; row < problem.paths.size(); ++row) {
    if (!wanted.includes(problem.paths[row])) continue;
    problem.moments[row].weight = 0;
    table.rows[row].heldOut = !isMissing(problem.moments[row].observed);
    found = true;
  }
  if (!found) throw Error("No row has the kinship {}.", inQuotes(kinship));
}

FitProblem emptyProblem(const FitOptions& options, const Inputs& inputs) {
  const Model model = options.modelOf(inputs);
  const bool maleLine = model == Model::MaleLine;
  const BySex<double> sd = {inputs[options.sdMale],
                            inputs[maleLine ? options.sdMale : options.sdFemale]};
  if (std::max(sd[kMale], sd[kFemale]) > 10 * std::min(sd[kMale], sd[kFemale]) ||
      (!maleLine && inputs.has(options.sdMale) != inputs.has(options.sdFemale) &&
       std::abs(std::log(sd[kMale] / sd[kFemale])) > std::log(2.0))) {
    throw Error("sd_male is {} and sd_female is {}. Give both, in the same units.",
                exactText(sd[kMale]), exactText(sd[kFemale]));
  }
  return {
      .specification = {model, sd}, .starts = inputs[options.starts], .seed = inputs[options.seed]};
}

}  // namespace

bool MomentTable::unweighted(std::size_t row) const {
  const Moment& moment = problem.moments[row];
  return !moment.fitted() && !isMissing(moment.observed) && !rows[row].heldOut;
}

std::size_t MomentTable::heldOutCount() const {
  return std::count_if(rows.begin(), rows.end(), [](const Row& row) { return row.heldOut; });
}

std::size_t MomentTable::fittedCount() const {
  return std::count_if(problem.moments.begin(), problem.moments.end(),
                       [](const Moment& moment) { return moment.fitted(); });
}

double MomentTable::heldOutError(const std::vector<double>& predicted) const {
  // If one of them has no weight, all count alike.
  const bool weighted = std::all_of(rows.begin(), rows.end(),
                                    [](const Row& row) { return !row.heldOut || row.weight > 0; });
  double squares = 0, total = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!rows[i].heldOut) continue;
    const double weight = weighted ? rows[i].weight : 1;
    squares += weight * std::pow(predicted[i] - problem.moments[i].observed, 2);
    total += weight;
  }
  return total > 0 ? std::sqrt(squares / total) : kMissing;
}

Restrictions readRestrictions(const FitOptions& options, const Inputs& inputs, Model model) {
  Restrictions restrictions{inputs[options.fixed], inputs[options.lower], inputs[options.upper]};
  if (model != Model::MaleLine) {
    restrictions.tied = inputs[options.equal];
  } else if (!inputs[options.freeVarE] && !restrictions.lower.contains("var_e") &&
             !restrictions.upper.contains("var_e")) {
    restrictions.fixed.emplace("var_e", 0);
  }
  return restrictions;
}

MomentTable readMoments(const FitOptions& options, const Inputs& inputs) {
  const MomentColumns columns{
      options.rowsOf(options.path, inputs),
      options.rowsOf(options.correlation, inputs),
      options.rowsOf(options.weight, inputs),
      options.rowsOf(options.se, inputs),
      inputs.has(options.se) ? std::nullopt : options.rowsOf(options.pairs, inputs),
      options.rowsOf(options.published, inputs)};
  const std::optional<SharedArray<Row>>& subgroup = inputs[options.data].subgroup;
  const std::string data = inQuotes(options.data.dataName(inputs));
  const std::size_t rows = columns.path.size();
  if (rows == 0) throw Incomplete("The data set {} has no rows yet.", data);
  if (rows > MomentTable::kMostRows) {
    throw Error(
        "The data set {} has {}, but a table of correlations has at most {}. If its rows are "
        "people, count their kinship correlations first.",
        data, counted(rows, "row"), withCommas(MomentTable::kMostRows));
  }
  MomentTable table{.problem = emptyProblem(options, inputs)};
  const auto forEachRow = [&](auto read) {
    for (std::size_t row = 0; row < rows; ++row) {
      try {
        read(row);
      } catch (const Error& error) {
        throw Error("Row {} of {}: {}", (subgroup ? (*subgroup)[row] : row) + 1, data,
                    error.what());
      }
    }
  };
  forEachRow([&](std::size_t row) { addMomentRow(table, columns, row); });
  for (const std::string& kinship : inputs[options.holdOut]) {
    try {
      holdOutRows(table, kinship);
    } catch (const Error& error) {
      throw Error("Held out (option “hold_out”): {}", error.what());
    }
  }
  const FitProblem& problem = table.problem;
  forEachRow([&](std::size_t row) {
    // With nothing to fit, the predictions are all that was asked for.
    if (problem.moments[row].fitted() || table.fittedCount() == 0) {
      requireCovered(problem.specification.model, problem.paths[row]);
    }
  });
  return table;
}

}  // namespace kinscope::kinship
