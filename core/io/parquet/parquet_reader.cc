#include "core/io/parquet/parquet_reader.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <unordered_map>

#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/io/column_choices.h"
#include "core/io/column_typing.h"
#include "core/io/parquet/chunk_reader.h"
#include "core/io/stored_values.h"

namespace kinscope {
namespace parquet {
namespace {

ColumnType typeOf(const Field& field) {
  if (field.isText()) return ColumnType::Text;
  return field.meaning == Meaning::Date ? ColumnType::Date : ColumnType::Numeric;
}

// A column of the table while it is being filled.
struct Target {
  std::string name;
  ColumnType type = ColumnType::Text;
  std::vector<const Field*> fields;           // by part; null where the part lacks it
  std::vector<const std::string*> constants;  // likewise

  std::vector<double> numbers;
  std::atomic<bool> inexact = false;
  std::vector<Code> codes;
  TextPool pool;

  bool isStored() const { return std::any_of(fields.begin(), fields.end(), std::identity()); }
};

class TableReader {
 public:
  TableReader(const std::vector<ParquetPart>& parts, Progress& progress, std::size_t enoughRows)
      : parts_(parts), progress_(progress), footers_(parts.size()) {
    progress.begin("Looking at the columns", parts.size());
    for (std::size_t part = 0; part < parts.size(); ++part) {
      parts[part].open([&](std::string_view file) { footers_[part] = readFooter(file); });
      requireTableSize(footers_[part].rows, 0);
      rows_ += footers_[part].rows;
      addFields(part);
      progress.advance();
    }
    for (std::size_t part = 0; part < parts.size(); ++part) {
      for (const auto& [name, value] : parts[part].constants) {
        Target& target = targetNamed(name, name);
        if (target.fields[part] == nullptr) target.constants[part] = &value;
      }
    }
    requireTableSize(rows_, 0);
    rows_ = std::min(rows_, enoughRows);
  }

  Table read(const ReadOptions& options) {
    std::vector<std::string> header;
    for (const Target& target : targets_) header.push_back(target.name);
    if (header.empty()) throw Error("It has no column with one value in each row.");
    if (rows_ == 0) throw Error("It has no rows of data.");
    const ColumnChoices choices(header, options);
    std::vector<Target*> chosen;
    for (std::size_t j = 0; j < header.size(); ++j) {
      if (choices.loads(j)) chosen.push_back(&targets_[j]);
    }
    requireRoomFor(rows_, chosen.size());
    fill(chosen);
    // Ids that are too long for a number are read again, as text.
    std::erase_if(chosen, [](const Target* target) { return !target->inexact; });
    for (Target* target : chosen) {
      target->type = ColumnType::Text;
      target->numbers = std::vector<double>();
    }
    if (!chosen.empty()) fill(chosen);

    Remarks remarks;
    std::vector<std::optional<Column>> columns(header.size());
    for (std::size_t j = 0; j < header.size(); ++j) {
      if (choices.loads(j)) columns[j] = columnOf(targets_[j], !choices.type(j), remarks);
    }
    if (options.columns.empty()) warnOfNestedColumns(nested_, remarks);
    if (!partial_.empty()) {
      remarks.warnings.push_back(fmt::format(
          "Some of the files lack {}. Their rows have missing values there.", listed(partial_)));
    }
    Table table = choices.apply(std::move(columns), TextCells::Typed);
    remarks.prependTo(table);
    return table;
  }

 private:
  Target& targetNamed(const std::string& key, const std::string& name) {
    const auto [place, added] = places_.try_emplace(key, targets_.size());
    if (!added) return targets_[place->second];
    requireTableSize(0, targets_.size() + 1);
    Target& target = targets_.emplace_back();
    target.name = name;
    target.fields.resize(parts_.size());
    target.constants.resize(parts_.size());
    return target;
  }

  void addFields(std::size_t part) {
    std::unordered_map<std::string, int> seen;
    for (const Field& field : footers_[part].fields) {
      if (field.meaning == Meaning::Nested) {
        const std::string name = inQuotes(field.name);
        if (std::find(nested_.begin(), nested_.end(), name) == nested_.end())
          nested_.push_back(name);
        requireTableSize(0, nested_.size());
        continue;
      }
      const int copy = seen[field.name]++;
      Target& target =
          targetNamed(copy == 0 ? field.name : fmt::format("{}\n{}", field.name, copy), field.name);
      if (field.meaning == Meaning::Nothing) continue;
      if (target.type != typeOf(field) && target.isStored()) {
        throw Error("The files differ in the type of {}. Save them with the same types.",
                    inQuotes(field.name));
      }
      target.type = typeOf(field);
      target.fields[part] = &field;
    }
  }

  void fill(const std::vector<Target*>& chosen) {
    progress_.begin("Reading", rows_ * chosen.size());
    parallelFor(chosen.size(), [&](std::size_t j) {
      Target& target = *chosen[j];
      if (target.type == ColumnType::Text) {
        target.codes = largeArray(rows_, kMissingCode);
        return;
      }
      target.numbers = largeArray(rows_, kMissing);
    });
    for (std::size_t part = 0, first = 0; part < parts_.size() && first < rows_; ++part) {
      parts_[part].open([&](std::string_view file) { fillPart(chosen, part, file, first); });
      first += footers_[part].rows;
    }
  }

  // Chunks of numbers are read side by side. Those of a text column share a pool, and so a task.
  void fillPart(const std::vector<Target*>& chosen, std::size_t part, std::string_view file,
                std::size_t first) {
    const Footer& footer = footers_[part];
    const auto rowsOf = [&](auto& cells, std::size_t start, std::size_t count) {
      return std::span(cells).subspan(start, std::min(count, rows_ - start));
    };
    const auto eachGroup = [&](const std::function<void(const RowGroup&, std::size_t)>& visit) {
      std::size_t start = first;
      for (const RowGroup& group : footer.groups) {
        if (start < rows_ && group.rows > 0) visit(group, start);
        start += group.rows;
      }
    };
    std::vector<std::function<void()>> tasks;
    for (Target* target : chosen) {
      const Field* field = target->fields[part];
      const std::string* constant = target->constants[part];
      if (field != nullptr && target->type == ColumnType::Text) {
        tasks.emplace_back([&, target, field] {
          eachGroup([&](const RowGroup& group, std::size_t start) {
            readChunkCodes(file, *field, group.chunks[field->chunk], target->pool,
                           rowsOf(target->codes, start, group.rows), progress_);
          });
        });
      } else if (field != nullptr) {
        eachGroup([&](const RowGroup& group, std::size_t start) {
          tasks.emplace_back([this, file, target, field, &chunk = group.chunks[field->chunk],
                              cells = rowsOf(target->numbers, start, group.rows)] {
            if (!readChunkNumbers(file, *field, chunk, cells, progress_)) target->inexact = true;
          });
        });
      } else if (constant != nullptr && target->type == ColumnType::Text) {
        const std::span<Code> cells = rowsOf(target->codes, first, footer.rows);
        std::fill(cells.begin(), cells.end(), target->pool.add(*constant));
      } else if (!declaresEmpty(footer, target->name)) {
        const std::string name = inQuotes(target->name);
        if (std::count(partial_.begin(), partial_.end(), name) == 0) partial_.push_back(name);
      }
    }
    parallelFor(tasks.size(), [&](std::size_t i) { tasks[i](); });
  }

  static bool declaresEmpty(const Footer& footer, const std::string& name) {
    return std::any_of(footer.fields.begin(), footer.fields.end(), [&](const Field& field) {
      return field.name == name && field.meaning == Meaning::Nothing;
    });
  }

  static Column columnOf(Target& target, bool detectType, Remarks& remarks) {
    if (target.type == ColumnType::Date) return Column::date("", std::move(target.numbers));
    if (target.type == ColumnType::Numeric) {
      const bool truths = std::any_of(target.fields.begin(), target.fields.end(), [](auto* field) {
        return field != nullptr && field->storage == Storage::Boolean;
      });
      return Column::numeric("", std::move(target.numbers),
                             truths ? truthLabels() : ColumnLabels());
    }
    const Column text = Column::text(
        target.name, Categories{std::move(target.codes), std::exchange(target.pool, {}).strings()});
    return detectType && !target.isStored() ? typedColumn(text, {}, remarks) : text;
  }

  const std::vector<ParquetPart>& parts_;
  Progress& progress_;
  std::vector<Footer> footers_;
  std::size_t rows_ = 0;
  std::deque<Target> targets_;
  std::unordered_map<std::string, std::size_t> places_;
  std::vector<std::string> nested_, partial_;  // names in quotes
};

}  // namespace
}  // namespace parquet

Reading readParquet(const std::vector<ParquetPart>& parts, const ReadOptions& options,
                    Progress& progress, std::size_t enoughRows) {
  return {parquet::TableReader(parts, progress, enoughRows).read(options), FileFormat::Parquet,
          options};
}

Reading readParquet(std::string_view bytes, const ReadOptions& options, Progress& progress,
                    std::size_t enoughRows) {
  const ParquetPart only{[&](const ParquetPart::Use& use) { use(bytes); }};
  return readParquet(std::vector{only}, options, progress, enoughRows);
}

}  // namespace kinscope
