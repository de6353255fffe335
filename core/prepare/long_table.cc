#include <algorithm>
#include <set>

#include "core/base/error.h"
#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/data/text_pool.h"
#include "core/io/limits.h"
#include "core/prepare/columns.h"
#include "core/prepare/matching.h"
#include "core/prepare/reshape.h"

namespace kinscope {
namespace {

// The wide columns that become one long one: one for each value of the index, or null.
using LongParts = std::vector<const Column*>;

// cell(row, level) for each level of each row. It is written a block at a time, while the block is
// in the cache.
template <typename T, typename Cell>
std::vector<T> interleaved(std::size_t rows, std::size_t levels, Cell cell) {
  std::vector<T> values = largeReserve<T>(rows * levels);
  const std::size_t blockRows = 1 + 2048 / levels;
  for (std::size_t first = 0; first < rows; first += blockRows) {
    const std::size_t end = std::min(first + blockRows, rows);
    values.resize(end * levels);
    T* out = values.data() + first * levels;
    for (std::size_t row = first; row < end; ++row) {
      for (std::size_t level = 0; level < levels; ++level) *out++ = cell(row, level);
    }
  }
  return values;
}

// A part with no codes is missing throughout.
Categories interleavedCategories(const std::vector<Categories>& parts, std::size_t rows) {
  TextPool pool;
  std::vector<std::vector<Code>> renumbered(parts.size());
  for (std::size_t level = 0; level < parts.size(); ++level) {
    if (level > 0 && parts[level].labels.data() == parts[level - 1].labels.data()) {
      renumbered[level] = renumbered[level - 1];
      continue;
    }
    for (const std::string& label : parts[level].labels)
      renumbered[level].push_back(pool.add(label));
  }
  const auto codeAt = [&](std::size_t row, std::size_t level) {
    const Code code = parts[level].codes.empty() ? kMissingCode : parts[level].codes[row];
    return code == kMissingCode ? code : renumbered[level][code];
  };
  return {interleaved<Code>(rows, parts.size(), codeAt), pool.strings()};
}

Column withInterleavedReasons(const Column& column, const LongParts& parts, std::size_t rows) {
  std::vector<Categories> reasons;
  for (const Column* part : parts) reasons.push_back(part ? part->reasons() : Categories());
  const bool any = std::ranges::any_of(reasons, [](auto& one) { return !one.codes.empty(); });
  return any ? column.withReasons(interleavedCategories(reasons, rows)) : column;
}

Column repeatedColumn(const Column& column, std::size_t levels) {
  const auto repeat = [&]<typename T>(const SharedArray<T>& values) {
    return interleaved<T>(
        values.size(), levels,
        [cells = values.data()](std::size_t row, std::size_t) { return cells[row]; });
  };
  const Column repeated =
      column.isText()
          ? Column::text(column.name(), {repeat(column.texts().codes), column.texts().labels},
                         column.labels())
          : withNumbers(column, repeat(column.numbers()));
  return repeated.withReasons({repeat(column.reasons().codes), column.reasons().labels});
}

// What the labels of "Income in 1985" and "Income in 1986" share, without the year.
std::string sharedLabel(const LongParts& parts, const std::vector<std::string>& suffixes) {
  std::optional<std::string> shared;
  for (std::size_t level = 0; level < parts.size(); ++level) {
    if (parts[level] == nullptr) continue;
    std::string label = parts[level]->labels().variable;
    for (const std::string& form : {" (" + suffixes[level] + ")", " in " + suffixes[level],
                                    ", " + suffixes[level], " " + suffixes[level]}) {
      if (!label.ends_with(form)) continue;
      label.resize(label.size() - form.size());
      break;
    }
    if (shared && shared != label) return {};
    shared = label;
  }
  return shared.value_or("");
}

class Lengthening {
 public:
  Lengthening(const Table& table, const LongOptions& options)
      : table_(table), options_(options), taken_(stubColumns(table.names(), options)) {
    for (std::size_t s = 0; s < taken_.size(); ++s) {
      if (taken_[s].empty()) {
        const std::string& stub = options.stubs[s];
        throw Error("No column is named like {} with a number after it.{}", inQuotes(stub),
                    didYouMean(stub, numberedStubs(table.names())));
      }
      for (const StubColumn& column : taken_[s]) numeric_ &= parseNumber(column.suffix).has_value();
    }
    for (const std::vector<StubColumn>& columns : taken_) {
      for (const StubColumn& column : columns) {
        const std::string level = levelOf(column);
        if (positions_.try_emplace(level, levels_.size()).second) levels_.push_back(level);
      }
    }
    if (numeric_) std::ranges::sort(levels_, {}, [](const auto& one) { return parseNumber(one); });
    for (std::size_t i = 0; i < levels_.size(); ++i) positions_[levels_[i]] = i;
  }

  const std::vector<std::string>& levels() const { return levels_; }
  const std::vector<StubColumn>& taken(std::size_t stub) const { return taken_[stub]; }

  Column index() const {
    const std::size_t rows = table_.rows(), count = levels_.size();
    if (!numeric_) {
      const auto code = [](std::size_t, std::size_t level) { return static_cast<Code>(level); };
      return Column::text(options_.index, {interleaved<Code>(rows, count, code), levels_});
    }
    std::vector<double> numbers;
    for (const std::string& level : levels_) numbers.push_back(parseNumber(level).value());
    const auto number = [at = numbers.data()](std::size_t, std::size_t level) { return at[level]; };
    return Column::numeric(options_.index, interleaved<double>(rows, count, number));
  }

  // Sets `warning` if the parts do not fit one another.
  Column gathered(std::size_t stub, std::string& warning) const {
    const LongParts parts = partsOf(stub);
    const std::string& name = options_.stubs[stub];
    // An empty column has no type worth keeping.
    LongParts filled = parts;
    const Column* model = nullptr;
    ColumnLabels labels{sharedLabel(parts, levels_)};
    bool mixed = false;
    for (const Column*& part : filled) {
      if (part != nullptr && !hasValues(*part)) part = nullptr;
      if (part == nullptr) continue;
      if (model == nullptr) model = part;
      labels.values.insert(part->labels().values.begin(), part->labels().values.end());
      const bool otherType = part->type() != model->type();
      if (mixed || !(otherType || labelsDisagree(*part, *model))) continue;
      mixed = otherType;
      warning =
          fmt::format("{} and {} have other {}.", inQuotes(model->name()), inQuotes(part->name()),
                      mixed ? "types, so " + inQuotes(name) + " became text. Give them one type"
                            : "value labels. Check that the codes mean the same");
    }
    const std::size_t rows = table_.rows();
    if (mixed || (model != nullptr && model->isText())) {
      std::vector<Categories> texts;
      for (const Column* part : filled)
        texts.push_back(part ? asTextColumn(*part).texts() : Categories());
      return withInterleavedReasons(
          Column::text(name, interleavedCategories(texts, rows), {labels.variable}), parts, rows);
    }
    std::vector<const double*> cells;
    for (const Column* part : filled) cells.push_back(part ? part->numbers().data() : nullptr);
    const auto cell = [at = cells.data()](std::size_t row, std::size_t level) {
      return at[level] != nullptr ? at[level][row] : kMissing;
    };
    const auto make = model && model->type() == ColumnType::Date ? Column::date : Column::numeric;
    return withInterleavedReasons(make(name, interleaved<double>(rows, parts.size(), cell), labels),
                                  parts, rows);
  }

 private:
  std::string levelOf(const StubColumn& column) const {
    return numeric_ ? exactText(parseNumber(column.suffix).value()) : column.suffix;
  }

  LongParts partsOf(std::size_t stub) const {
    LongParts parts(levels_.size());
    for (const StubColumn& column : taken_[stub]) {
      const Column*& part = parts[positions_.at(levelOf(column))];
      if (part != nullptr) {
        throw Error("Both {} and {} would be {} at {} = {}. Rename or drop one.",
                    inQuotes(part->name()), inQuotes(column.name), inQuotes(options_.stubs[stub]),
                    options_.index, levelOf(column));
      }
      part = &table_.column(column.name);
    }
    return parts;
  }

  const Table& table_;
  const LongOptions& options_;
  std::vector<std::vector<StubColumn>> taken_;
  bool numeric_ = true;
  std::vector<std::string> levels_;
  std::map<std::string, std::size_t> positions_;
};

// The id and then the columns that no stub takes.
std::vector<Column> columnsToRepeat(const Table& table, const LongOptions& options,
                                    const Lengthening& plan) {
  std::vector<Column> columns = columnsNamed(table, options.id);
  std::set<std::string> used;
  for (const Column& id : columns) used.insert(id.name());
  for (std::size_t s = 0; s < options.stubs.size(); ++s) {
    for (const StubColumn& column : plan.taken(s)) used.insert(column.name);
  }
  for (const Column& column : table.columns()) {
    if (!used.contains(column.name())) columns.push_back(column);
  }
  const Table staying(columns);
  for (const std::string& stub : options.stubs) {
    if (staying.find(stub) == nullptr) continue;
    throw Error("There is a column {} already. Rename or drop it first.", inQuotes(stub));
  }
  if (staying.find(options.index) != nullptr || std::ranges::count(options.stubs, options.index)) {
    throw Error("There is a column {} already. Choose another name for the index.",
                inQuotes(options.index));
  }
  return columns;
}

std::string longReport(const Table& table, const LongOptions& options, const Lengthening& plan) {
  const std::vector<std::string>& levels = plan.levels();
  std::string report = fmt::format(
      "Turned {} into {}, one for each {}: {}.", counted(table.rows(), "row"),
      withCommas(table.rows() * levels.size()), options.index,
      levels.size() > 4
          ? fmt::format("{} values from {} to {}", levels.size(), levels.front(), levels.back())
          : listed(levels));
  for (std::size_t s = 0; s < options.stubs.size(); ++s) {
    const std::vector<StubColumn>& taken = plan.taken(s);
    report += fmt::format(" {} takes {}", inQuotes(options.stubs[s]), inQuotes(taken.front().name));
    if (taken.size() > 1) report += fmt::format(" and {} more", taken.size() - 1);
    if (taken.size() < levels.size()) {
      report +=
          fmt::format(", and is missing at {}", counted(levels.size() - taken.size(), "value"));
    }
    report += ".";
  }
  return report;
}

}  // namespace

Table longTable(const Table& table, const LongOptions& options) {
  if (options.id.empty()) throw Incomplete("Choose the id: the columns that tell the rows apart.");
  if (options.stubs.empty()) throw Incomplete("Choose a stub, such as inc for inc1985, inc1986, …");
  if (trimmed(options.index).empty()) throw Incomplete("Type a name for the index, such as year.");
  const Lengthening plan(table, options);
  const std::vector<Column> staying = columnsToRepeat(table, options, plan);
  const std::span<const Column> ids = std::span(staying).first(options.id.size());
  if (const std::optional<RepeatedKey> repeat = firstRepeat(ids)) {
    throw Error("The id is not unique: {}. Add a column to the id, or filter the rows.",
                repeat->describe(ids));
  }
  const std::size_t stubs = options.stubs.size(), levels = plan.levels().size();
  requireRoomFor(table.rows() * levels, staying.size() + 1 + stubs);

  // The id, the index, the stubs and then the rest.
  std::vector<std::optional<Column>> made(staying.size() + 1 + stubs);
  std::vector<std::string> warnings(stubs);
  parallelFor(made.size(), [&](std::size_t j) {
    if (j == ids.size()) {
      made[j] = plan.index();
    } else if (const std::size_t s = j - ids.size() - 1; j > ids.size() && s < stubs) {
      made[j] = plan.gathered(s, warnings[s]);
    } else {
      made[j] = repeatedColumn(staying[j < ids.size() ? j : j - 1 - stubs], levels);
    }
  });
  std::vector<Column> columns;
  columns.reserve(made.size());
  for (const std::optional<Column>& column : made) columns.push_back(column.value());
  Table result = withColumns(table, std::move(columns));
  std::erase(warnings, "");
  result.warnings.insert(result.warnings.end(), warnings.begin(), warnings.end());
  result.notes.push_back(longReport(table, options, plan));
  return result;
}

}  // namespace kinscope
