#include "core/io/stat_reader.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/io/column_choices.h"
#include "core/io/encoding.h"
#include "core/io/isolated.h"
#include "core/io/readstat_parser.h"

namespace kinscope {
namespace {

// The reader sends any number of Progress messages, and then one of the others.
enum class Message : char { Progress, Failure, Variables };
constexpr std::size_t kProgressSteps = 1000;

class Outbox {
 public:
  explicit Outbox(const Isolated::Send& send) : send_(send) {}

  template <typename T>
  void put(const T& value) {
    waiting_.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
  void putText(std::string_view text) {
    put(text.size());
    waiting_ += text;
    if (waiting_.size() > 65'536) flush();
  }
  template <typename T>
  void putArray(const std::vector<T>& values) {
    put(values.size());
    flush();
    send_(values.data(), values.size() * sizeof(T));
  }
  void flush() {
    send_(waiting_.data(), waiting_.size());
    waiting_.clear();
  }

 private:
  const Isolated::Send& send_;
  std::string waiting_;
};

class Inbox {
 public:
  explicit Inbox(Isolated& reader) : reader_(reader) {}

  template <typename T>
  T take() {
    T value;
    reader_.receive(&value, sizeof value);
    return value;
  }
  std::size_t takeCount(std::size_t most) {
    const auto count = take<std::size_t>();
    if (count > most) throw Error("The file is damaged. Save or copy it again.");
    return count;
  }
  std::string takeText() {
    std::string text(takeCount(kLongestCell), '\0');
    reader_.receive(text.data(), text.size());
    if (isUtf8(text)) return text;
    repaired = true;
    return repairedUtf8(text);
  }
  template <typename T>
  std::vector<T> takeArray() {
    std::vector<T> values(takeCount(kMostRows));
    reader_.receive(values.data(), values.size() * sizeof(T));
    return values;
  }

  bool repaired = false;

 private:
  Isolated& reader_;
};

void sendVariable(const StoredVariable& variable, Outbox& out) {
  out.putText(variable.name);
  out.put<char>(variable.loaded);
  if (!variable.loaded) return;
  out.put<char>(variable.labelsAbsent);
  out.putText(variable.label);
  out.putText(variable.format);
  out.put(variable.codedMissing);
  out.put(variable.valueLabels.size());
  for (const auto& [value, label] : variable.valueLabels) {
    out.put(value);
    out.putText(label);
  }
  out.put<char>(variable.isText);
  if (!variable.isText) return out.putArray(variable.numbers);
  out.put(variable.texts.size());
  for (std::size_t code = 0; code < variable.texts.size(); ++code)
    out.putText(variable.texts[code]);
  out.putArray(variable.codes);
}

// A date is a bare number, and only its display format tells what it counts.
struct DateScale {
  double unitsPerDay = 1;
  double epoch = 0;  // in days since 1970
};

std::optional<DateScale> dateScaleOf(std::string_view display, FileFormat format) {
  constexpr double k1960 = -3653;
  constexpr double kGregorian = -141'428;  // 1582-10-14
  const std::string lower = asciiLower(display);
  const auto isAny = [&](std::initializer_list<std::string_view> starts) {
    return std::any_of(starts.begin(), starts.end(),
                       [&](std::string_view start) { return lower.starts_with(start); });
  };
  if (format == FileFormat::Stata) {
    if (isAny({"%tc", "%-tc"})) return DateScale{86'400'000, k1960};
    if (isAny({"%td", "%-td", "%d", "%-d"})) return DateScale{1, k1960};
  } else if (format == FileFormat::Spss || format == FileFormat::SpssPortable) {
    if (isAny({"date", "adate", "edate", "jdate", "sdate", "ymdhms", "moyr", "qyr", "wkyr"})) {
      return DateScale{86'400, kGregorian};
    }
  } else if (isAny({"datetime", "dateampm", "dtdate", "e8601dt", "b8601dt", "is8601dt"})) {
    return DateScale{86'400, k1960};
  } else if (isAny({"date", "ddmmyy", "mmddyy", "yymmdd", "weekdat", "worddat", "monyy", "e8601da",
                    "b8601da", "is8601da"})) {
    return DateScale{1, k1960};
  }
  return std::nullopt;
}

Column receiveColumn(Inbox& in, FileFormat format, std::size_t& codedMissing) {
  ColumnLabels labels{normalizedText(in.takeText())};
  const std::optional<DateScale> scale = dateScaleOf(in.takeText(), format);
  codedMissing += in.take<std::size_t>();
  for (std::size_t left = in.takeCount(kMostRows); left > 0; --left) {
    const auto value = in.take<double>();
    const std::string label = normalizedText(in.takeText());
    if (std::isfinite(value) && !label.empty()) labels.values[value] = label;
  }
  if (in.take<char>() == 0) {
    std::vector<double> numbers = in.takeArray<double>();
    for (double& number : numbers) {
      if (!std::isfinite(number)) number = kMissing;
      if (scale) number = number / scale->unitsPerDay + scale->epoch;
    }
    if (scale) return Column::date("", std::move(numbers), {labels.variable});
    return Column::numeric("", std::move(numbers), std::move(labels));
  }
  std::vector<std::string> texts;
  for (std::size_t left = in.takeCount(kMostRows); left > 0; --left) texts.push_back(in.takeText());
  std::vector<Code> codes = in.takeArray<Code>();
  for (const Code code : codes) {
    if (code < kMissingCode || code >= static_cast<Code>(texts.size())) {
      throw Error("The file is damaged. Save or copy it again.");
    }
  }
  return relabelled(Column::text("", Categories{std::move(codes), {}}, {labels.variable}), texts);
}

// ReadStat reports success for these, with labels or rows lost.
void requireWholeFile(std::string_view bytes, FileFormat format) {
  const std::string_view tail =
      bytes.substr(bytes.size() - std::min<std::size_t>(bytes.size(), 4096));
  const bool cut =
      format == FileFormat::SasTransport
          ? bytes.size() % 80 != 0
          : bytes.starts_with("<stata_dta>") && tail.find("</stata_dta>") == std::string_view::npos;
  if (cut) throw Error("The file is cut short: its end is missing. Save or copy it again.");
}

void requireCellSizes(const StoredVariable& variable) {
  for (std::size_t code = 0; code < variable.texts.size(); ++code) {
    if (variable.texts[code].size() <= kLongestCell) continue;
    throw Error("{} has a cell past the limit of {} bytes. Leave the column out.",
                inQuotes(variable.name), withCommas(kLongestCell));
  }
}

void parseAndSend(std::string_view bytes, FileFormat format, const ReadOptions& options,
                  std::size_t enoughRows, Outbox out) {
  const auto report = [&](double fraction) {
    out.put(Message::Progress);
    out.put(static_cast<std::size_t>(fraction * kProgressSteps));
    out.flush();
  };
  const auto fail = [&](std::string_view message) {
    out.put(Message::Failure);
    out.putText(message);
    out.flush();
  };
  std::vector<StoredVariable> variables;
  try {
    variables = parseWithReadStat(bytes, format, options, enoughRows, report);
    std::for_each(variables.begin(), variables.end(), requireCellSizes);
  } catch (const Error& error) {
    return fail(error.what());
  } catch (const std::bad_alloc&) {
    return fail("It does not fit within the memory limit of this computer. Load fewer columns.");
  }
  out.put(Message::Variables);
  out.put(variables.size());
  for (StoredVariable& variable : variables) sendVariable(std::exchange(variable, {}), out);
  out.flush();
}

}  // namespace

Reading readStatFile(std::string_view bytes, FileFormat format, const ReadOptions& options,
                     Progress& progress, std::size_t enoughRows) {
  requireWholeFile(bytes, format);
  progress.begin("Reading", kProgressSteps);
  Isolated reader(
      [&](const Isolated::Send& send) {
        parseAndSend(bytes, format, options, enoughRows, Outbox(send));
      },
      progress);
  Inbox in(reader);
  std::size_t done = 0;
  for (Message message{}; (message = in.take<Message>()) != Message::Variables;) {
    if (message != Message::Progress) throw Error(in.takeText());
    const std::size_t before = std::exchange(done, std::max(done, in.take<std::size_t>()));
    progress.advance(done - before);
  }

  std::vector<std::string> header(in.takeCount(kMostColumns));
  std::vector<std::optional<Column>> columns(header.size());
  std::size_t codedMissing = 0;
  std::vector<std::string> unlabelled;
  for (std::size_t j = 0; j < header.size(); ++j) {
    header[j] = in.takeText();
    if (in.take<char>() == 0) continue;
    if (in.take<char>() != 0) unlabelled.push_back(inQuotes(header[j]));
    columns[j] = receiveColumn(in, format, codedMissing);
  }
  const ColumnChoices choices(header, options);
  Reading reading{choices.apply(std::move(columns), TextCells::Typed), format, options};
  if (reading.table.rows() == 0) throw Error("It has no rows of data.");

  if (codedMissing > 0) {
    reading.table.notes.push_back(
        fmt::format("{} missing by the file's own codes, such as .a or a declared 999.",
                    counted(codedMissing, "value is", "values are")));
  }
  // A file from before Stata 13 has no closing tag, and its labels come last.
  if (!unlabelled.empty() && format == FileFormat::Stata && !bytes.starts_with('<')) {
    reading.table.warnings.push_back(fmt::format(
        "The value labels of {} are not in the file. It may be cut short.", listed(unlabelled)));
  }
  if (in.repaired) {
    reading.detected.encoding = "Windows-1252";
    reading.table.notes.emplace_back(
        "The text is not UTF-8, and was read as Windows-1252. If it looks wrong, choose the "
        "encoding in the import options.");
  }
  return reading;
}

}  // namespace kinscope
