#include "core/analyses/kinship/moment_table.h"

#include <algorithm>

#include "core/analyses/kinship/moment_origin.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/optimal_weights.h"
#include "core/kinship/pool_names.h"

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
  return errorOfCorrelation(correlation, pairs);
}

// Two pools can have one name. The later then goes by its text.
std::string rowLabel(const MomentTable& table, const Pool& pool, const std::string& text) {
  std::string name = poolName(pool);
  const auto clashes = [&](const MomentTable::Row& row) {
    return row.kinship.label() == name && !row.pool.sameKinships(pool);
  };
  return !pool.single() && std::ranges::any_of(table.rows, clashes) ? text : name;
}

void addMomentRow(MomentTable& table, const MomentColumns& columns, std::size_t row,
                  const Pool& pool, std::size_t line) {
  const std::string text(trimmed(columns.path.textAt(row)));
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
  table.problem.addCorrelation(pool, observed, isMissing(weight) ? 0 : weight).se =
      samplingError(columns, row, observed);
  const double pairs = numberAt(columns.pairs, row);
  table.rows.push_back({pool, Cell::keyed(text, rowLabel(table, pool, text)), line, weight,
                        numberAt(columns.published, row),
                        isMissing(pairs + observed) ? Basis::impersonal() : Basis::of(pairs)});
}

struct UnreadRow {
  std::size_t line;
  std::string reason;
};

std::string leftOutWords(const std::vector<UnreadRow>& unread, const std::string& data) {
  constexpr std::size_t kMostReasons = 3;
  if (unread.empty()) return {};
  if (unread.size() == 1)
    return fmt::format("Row {} of {} is left out. {}", unread[0].line, data, unread[0].reason);
  std::vector<std::string> lines;
  std::string reasons;
  for (const UnreadRow& row : unread) {
    if (lines.size() < kMostReasons) reasons += fmt::format(" Row {}: {}", row.line, row.reason);
    lines.push_back(std::to_string(row.line));
  }
  return fmt::format("Rows {} of {} are left out.{}", listed(lines), data, reasons);
}

void holdOutRows(MomentTable& table, const std::string& kinship) {
  FitProblem& problem = table.problem;
  const Pool wanted = parsePool(kinship);
  bool found = false;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    if (!wanted.includes(table.rows[row].pool)) continue;
    problem.moments[row].weight = 0;
    table.rows[row].heldOut = !isMissing(problem.moments[row].observed);
    found = true;
  }
  if (!found) throw Error("No row has the kinship {}.", inQuotes(kinship));
}

// From the jackknife if there is one, or else the correlations' own standard errors.
SamplingErrors errorsOf(const MomentTable& table, const Table& data, bool fromPairs) {
  if (table.fittedCount() == 0) return {};
  const std::optional<Microdata> microdata = Microdata::behind(data, table);
  if (MomentErrors jackknife = microdata ? microdata->errors() : MomentErrors();
      jackknife.known()) {
    return {ErrorBasis::Jackknife, std::move(jackknife)};
  }
  MomentErrors own = independentErrors(table.problem);
  if (!own.known()) return {};
  return {fromPairs ? ErrorBasis::Pairs : ErrorBasis::StandardErrors, std::move(own)};
}

// A jackknife's standard errors are those of the figures too, where the table has none.
void fillInErrors(MomentTable& table) {
  if (table.errors.basis != ErrorBasis::Jackknife) return;
  const std::vector<double> variances = table.errors.moments.variances();
  for (std::size_t row = 0; row < variances.size(); ++row) {
    Moment& moment = table.problem.moments[row];
    if (moment.fitted() && isMissing(moment.se)) moment.se = std::sqrt(variances[row]);
  }
}

// Gives each fitted row the weight that it would have with one pair from each of its families.
void weighByFamilies(MomentTable& table, const Table& data) {
  const Column* families = data.find("families");
  const bool hasCounts = families != nullptr && !families->isText();
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    Moment& moment = table.problem.moments[row];
    if (!moment.fitted()) continue;
    const double count = hasCounts ? families->numbers()[table.rows[row].line - 1] : kMissing;
    if (!(count > 0)) {
      throw Error(
          "For optimal weights (option “weighting”), a table that was counted from a pedigree must "
          "keep its column “families”.");
    }
    moment.weight = count / std::max(std::pow(1 - moment.observed * moment.observed, 2), 1e-4);
  }
}

void takeOptimalWeights(MomentTable& table, const Table& data) {
  if (table.fittedCount() == 0) return;
  if (table.errors.basis == ErrorBasis::None) {
    throw Error(
        "For optimal weights (option “weighting”), each correlation that is fitted needs a "
        "standard error or a number of pairs. Give that column under “Uncertainty”, or use the "
        "given weights.");
  }
  if (table.errors.basis == ErrorBasis::Jackknife) weighByFamilies(table, data);
  table.shrinkage = weighOptimally(table.problem, table.errors.moments);
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const Moment& moment = table.problem.moments[row];
    const bool precise = table.rows[row].heldOut && moment.se > 0;
    table.rows[row].weight = precise           ? 1 / (moment.se * moment.se)
                             : moment.fitted() ? moment.weight
                                               : 0;
  }
}

Restrictions readRestrictions(const FitOptions& options, const Inputs& inputs, Model model) {
  Restrictions restrictions{.fixed = inputs[options.fixed],
                            .lower = inputs[options.lower],
                            .upper = inputs[options.upper],
                            .equations = inputs[options.constraints]};
  const auto namesVarE = [](const std::string& text) {
    return text.find("var_e") != std::string::npos;
  };
  if (model != Model::MaleLine) {
    restrictions.tied = inputs[options.equal];
  } else if (!inputs[options.freeVarE] && !restrictions.lower.contains("var_e") &&
             !restrictions.upper.contains("var_e") &&
             std::ranges::none_of(restrictions.equations, namesVarE)) {
    restrictions.fixed.emplace("var_e", 0);
  }
  return restrictions;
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

MomentTable readMoments(const FitOptions& options, const Inputs& inputs) {
  const MomentColumns columns{
      options.rowsOf(options.path, inputs),   options.rowsOf(options.correlation, inputs),
      options.rowsOf(options.weight, inputs), options.rowsOf(options.se, inputs),
      options.rowsOf(options.pairs, inputs),  options.rowsOf(options.published, inputs)};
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
  MomentTable table{.problem = {.starts = inputs[options.starts], .seed = inputs[options.seed]}};
  std::vector<UnreadRow> unread;
  for (std::size_t row = 0; row < rows; ++row) {
    const std::size_t line = (subgroup ? (*subgroup)[row] : row) + 1;
    const KinshipReading reading = readKinshipAt(columns.path, row);
    if (!reading.pool) {
      unread.push_back({line, reading.problem});
      continue;
    }
    try {
      addMomentRow(table, columns, row, *reading.pool, line);
    } catch (const Error& error) {
      throw Error("Row {} of {}: {}", line, data, error.what());
    }
  }
  if (table.rows.empty()) {
    throw Error("No row of {} has a kinship that can be read. Row {}: {}", data, unread[0].line,
                unread[0].reason);
  }
  table.leftOut = leftOutWords(unread, data);
  for (const std::string& kinship : inputs[options.holdOut]) {
    try {
      holdOutRows(table, kinship);
    } catch (const Error& error) {
      throw Error("Held out (option “hold_out”): {}", error.what());
    }
  }
  table.errors = errorsOf(table, inputs[options.data], !columns.se);
  fillInErrors(table);
  if (inputs[options.weighting] == FitWeights::Optimal)
    takeOptimalWeights(table, inputs[options.data]);
  return table;
}

BySex<double> readDeviations(const FitOptions& options, const Inputs& inputs, bool maleLine) {
  const BySex<double> sd = {inputs[options.sdMale],
                            inputs[maleLine ? options.sdMale : options.sdFemale]};
  if (std::max(sd[kMale], sd[kFemale]) > 10 * std::min(sd[kMale], sd[kFemale]) ||
      (!maleLine && inputs.has(options.sdMale) != inputs.has(options.sdFemale) &&
       std::abs(std::log(sd[kMale] / sd[kFemale])) > std::log(2.0))) {
    throw Error("sd_male is {} and sd_female is {}. Give both, in the same units.",
                exactText(sd[kMale]), exactText(sd[kFemale]));
  }
  return sd;
}

MomentTable underChosenModel(MomentTable table, const FitOptions& options, const Inputs& inputs) {
  const Model model = options.modelOf(inputs);
  FitProblem& problem = table.problem;
  problem.specification.sd = readDeviations(options, inputs, model == Model::MaleLine);
  problem.setModel(model);
  problem.restrictions = readRestrictions(options, inputs, model);
  // With nothing to fit, the predictions are all that was asked for.
  const bool onlyPredicts = table.fittedCount() == 0;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    if (!problem.moments[row].fitted() && !onlyPredicts) continue;
    try {
      for (const Pool::Part& part : table.rows[row].pool.parts) requireCovered(model, part.path);
    } catch (const Error& error) {
      throw Error("Row {} of {}: {}", table.rows[row].line, inQuotes(options.data.dataName(inputs)),
                  error.what());
    }
  }
  return table;
}

}  // namespace kinscope::kinship
