#include "core/io/stat_reader.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/io/column_choices.h"
#include "core/io/encoding.h"
#include "core/io/isolated.h"
#include "core/io/name_hints.h"
#include "core/io/readstat_parser.h"
#include "core/io/stat_dates.h"

namespace kinscope {
namespace {

// The reader sends any number of Progress messages, and then one of the others.
enum class Message : char { Progress, Failure, Variables };
constexpr std::size_t kProgressSteps = 1000;

void requireSound(bool sound) {
  if (!sound) throw Error("The file is damaged. Save or copy it again.");
}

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
    requireSound(count <= most);
    return count;
  }
  std::string takeText() {
    std::string text(takeCount(kLongestCell), '\0');
    reader_.receive(text.data(), text.size());
    if (isUtf8(text)) return text;
    if (legacyText.size() < 20'000) (legacyText += text) += '\n';
    return repairedUtf8(text);
  }
  template <typename T>
  std::vector<T> takeArray() {
    std::vector<T> values(takeCount(kMostRows));
    reader_.receive(values.data(), values.size() * sizeof(T));
    return values;
  }

  std::string legacyText;  // the first texts that were not UTF-8

 private:
  Isolated& reader_;
};

template <typename Texts>
void sendCodes(const Texts& texts, const std::vector<Code>& codes, Outbox& out) {
  out.put(texts.size());
  for (std::size_t code = 0; code < texts.size(); ++code) out.putText(texts[code]);
  out.putArray(codes);
}

void sendVariable(const StoredVariable& variable, Outbox& out) {
  out.putText(variable.name);
  out.put<char>(variable.isWeight);
  out.put<char>(variable.loaded);
  if (!variable.loaded) return;
  out.put<char>(variable.labelsAbsent);
  out.putText(variable.label);
  out.putText(variable.format);
  out.put(variable.valueLabels.size());
  for (const auto& [value, label] : variable.valueLabels) {
    out.put(value);
    out.putText(label);
  }
  out.put<char>(variable.isText);
  if (variable.isText) {
    sendCodes(variable.texts, variable.codes, out);
  } else {
    out.put<char>(variable.isFloat);
    out.putArray(variable.numbers);
  }
  sendCodes(variable.reasons, variable.reasonCodes, out);
}

std::vector<Code> receiveCodes(Inbox& in, std::vector<std::string>& texts) {
  for (std::size_t left = in.takeCount(kMostRows); left > 0; --left) texts.push_back(in.takeText());
  std::vector<Code> codes = in.takeArray<Code>();
  const auto isKnown = [&](Code code) { return code >= kMissingCode && code < std::ssize(texts); };
  requireSound(std::all_of(codes.begin(), codes.end(), isKnown));
  return codes;
}

// What the variables of a file call for a remark on. The names are in quotes.
struct Findings {
  std::size_t codedMissing = 0;
  std::vector<std::string> weights, unlabelled, periods, roundedIds;
};

// What sendVariable() sent.
struct ReceivedVariable {
  std::string name, format;
  ColumnLabels labels;
  bool isWeight = false, loaded = false, labelsAbsent = false, isText = false, isFloat = false;
  std::vector<double> numbers;
  std::vector<Code> codes, reasonCodes;
  std::vector<std::string> texts, reasons;
};

ReceivedVariable receiveVariable(Inbox& in) {
  ReceivedVariable variable{.name = in.takeText()};
  variable.isWeight = in.take<char>() != 0;
  variable.loaded = in.take<char>() != 0;
  if (!variable.loaded) return variable;
  variable.labelsAbsent = in.take<char>() != 0;
  variable.labels.variable = normalizedText(in.takeText());
  variable.format = in.takeText();
  for (std::size_t left = in.takeCount(kMostRows); left > 0; --left) {
    const auto value = in.take<double>();
    const std::string label = normalizedText(in.takeText());
    if (std::isfinite(value) && !label.empty()) variable.labels.values[value] = label;
  }
  variable.isText = in.take<char>() != 0;
  if (variable.isText) {
    variable.codes = receiveCodes(in, variable.texts);
  } else {
    variable.isFloat = in.take<char>() != 0;
    variable.numbers = in.takeArray<double>();
  }
  variable.reasonCodes = receiveCodes(in, variable.reasons);
  return variable;
}

void decodeStataNumbers(const StataRows& file, std::size_t enoughRows,
                        std::vector<ReceivedVariable>& variables, Progress& progress) {
  requireSound(variables.size() == file.variables());
  std::vector<std::size_t> wanted;
  for (std::size_t j = 0; j < variables.size(); ++j) {
    if (variables[j].loaded && file.isNumber(j)) wanted.push_back(j);
  }
  const std::size_t rows = std::min(file.rows(), enoughRows);
  requireRoomFor(rows, std::ranges::count(variables, true, &ReceivedVariable::loaded));
  std::vector<StataRows::Decoded> decoded = file.decode(wanted, rows, progress);
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    ReceivedVariable& variable = variables[wanted[k]];
    const std::vector<std::string> ofTags = std::exchange(variable.reasons, {});
    requireSound(ofTags.size() == StataRows::kTags);
    variable.numbers = std::move(decoded[k].numbers);
    variable.reasonCodes = std::move(decoded[k].tags);
    std::vector<Code> used(ofTags.size(), kMissingCode);
    for (Code& code : variable.reasonCodes) {
      if (code == kMissingCode) continue;
      if (used[code] == kMissingCode) {
        used[code] = static_cast<Code>(variable.reasons.size());
        variable.reasons.push_back(ofTags[code]);
      }
      code = used[code];
    }
  }
}

Column valuesOf(ReceivedVariable& variable, FileFormat format, Findings& findings) {
  const std::string& label = variable.labels.variable;
  if (variable.isText) {
    return relabelled(Column::text("", Categories{std::move(variable.codes), {}}, {label}),
                      variable.texts);
  }
  const std::optional<DateScale> scale = dateScaleOf(variable.format, format);
  std::vector<double>& numbers = variable.numbers;
  for (double& number : numbers) {
    if (!std::isfinite(number)) number = kMissing;
  }
  if (scale) {
    for (double& number : numbers) number = scale->daysOf(number);
    if (scale->periodsPerYear > 0) {
      findings.periods.push_back(fmt::format("{} ({}s)", inQuotes(variable.name), scale->period));
    }
    return Column::date("", std::move(numbers), {label});
  }
  const double largestExact = variable.isFloat ? 0x1p24 : 0x1p53;
  const auto isInexact = [&](double number) { return number > largestExact; };
  if (isNamedLikeId(variable.name) && std::any_of(numbers.begin(), numbers.end(), isInexact)) {
    findings.roundedIds.push_back(inQuotes(variable.name));
  }
  return Column::numeric("", std::move(numbers), std::move(variable.labels));
}

std::optional<Column> columnOfReceived(ReceivedVariable variable, FileFormat format,
                                       Findings& findings) {
  if (variable.isWeight) findings.weights.push_back(inQuotes(variable.name));
  if (!variable.loaded) return std::nullopt;
  if (variable.labelsAbsent) findings.unlabelled.push_back(inQuotes(variable.name));
  const Column column = valuesOf(variable, format, findings);
  std::vector<Code>& codes = variable.reasonCodes;
  requireSound(codes.empty() || codes.size() == column.size());
  findings.codedMissing += codes.size() - std::count(codes.begin(), codes.end(), kMissingCode);
  return column.withReasons({std::move(codes), std::move(variable.reasons)});
}

void remarkOn(const Findings& findings, bool hasEndMark, Remarks& remarks) {
  if (findings.codedMissing > 0) {
    remarks.notes.push_back(
        fmt::format("{} missing by the file's own codes, such as .a or a declared 999.",
                    counted(findings.codedMissing, "value is", "values are")));
  }
  if (!findings.periods.empty()) {
    remarks.notes.push_back(fmt::format("In {}, each period is read as the date of its first day.",
                                        listed(findings.periods)));
  }
  if (!findings.unlabelled.empty() && !hasEndMark) {
    remarks.warnings.push_back(
        fmt::format("The value labels of {} are not in the file. It may be cut short.",
                    listed(findings.unlabelled)));
  }
  if (!findings.weights.empty()) {
    remarks.warnings.push_back(
        fmt::format("SPSS weights the cases of this file by {}. Here a result is unweighted unless "
                    "you choose that weight in its analysis.",
                    listed(findings.weights)));
  }
  if (!findings.roundedIds.empty()) {
    remarks.warnings.push_back(
        fmt::format("The file stores {} with too few digits for such large values. If they are "
                    "ids, different ones may have merged before it was saved.",
                    listed(findings.roundedIds)));
  }
}

MendedFile mendedView(std::string_view bytes, FileFormat format, const ReadOptions& options) {
  if (format == FileFormat::Stata) return mendStata(bytes);
  if (format == FileFormat::Spss) return mendSpss(bytes);
  if (format == FileFormat::Sas) return mendSas(bytes);
  if (format == FileFormat::SasTransport) return mendTransportFile(bytes, options.sheet);
  return {bytes};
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
    if (variable.texts[code].size() > kLongestCell) throwLongCell(variable.name);
  }
}

void parseAndSend(const MendedFile& file, FileFormat format, const ReadOptions& options,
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
    variables = parseWithReadStat(file, format, options, enoughRows, report);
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
  MendedFile file = mendedView(bytes, format, options);
  progress.begin("Reading", kProgressSteps);
  Isolated reader(
      [&](const Isolated::Send& send) {
        parseAndSend(file, format, options, enoughRows, Outbox(send));
      },
      progress);
  Inbox in(reader);
  std::size_t done = 0;
  for (Message message{}; (message = in.take<Message>()) != Message::Variables;) {
    if (message != Message::Progress) throw Error(in.takeText());
    const std::size_t before = std::exchange(done, std::max(done, in.take<std::size_t>()));
    progress.advance(done - before);
  }

  std::vector<ReceivedVariable> variables(in.takeCount(kMostColumns));
  for (ReceivedVariable& variable : variables) variable = receiveVariable(in);
  // Old Stata files do not state their encoding.
  const DecodedText legacy(in.legacyText, {});
  const bool guessed = legacy.encoding() != "UTF-8" && options.encoding.empty();
  if (guessed && legacy.encoding() != "Windows-1252") {
    ReadOptions decoding = options;
    decoding.encoding = legacy.encoding();
    variables.clear();
    Reading again = readStatFile(bytes, format, decoding, progress, enoughRows);
    legacy.remarks().prependTo(again.table);
    return again;
  }
  if (file.stataRows) decodeStataNumbers(*file.stataRows, enoughRows, variables, progress);
  std::vector<std::string> header;
  std::vector<std::optional<Column>> columns;
  Findings findings;
  for (ReceivedVariable& variable : variables) {
    header.push_back(variable.name);
    columns.push_back(columnOfReceived(std::move(variable), format, findings));
  }
  const ColumnChoices choices(header, options);
  Reading reading{choices.apply(std::move(columns), TextCells::Typed), format, options};
  if (reading.table.rows() == 0) throw Error("It has no rows of data.");
  reading.detected.sheet = file.dataSet;
  if (guessed) reading.detected.encoding = legacy.encoding();

  // A file from before Stata 13 has no closing tag, and its labels come last.
  remarkOn(findings, format != FileFormat::Stata || bytes.starts_with('<'), file.remarks);
  if (file.variables && *file.variables != header.size()) {
    file.remarks.warnings.push_back(
        fmt::format("The file has {}, but {} were read. Strings longer than 255 bytes may have "
                    "been split.",
                    counted(*file.variables, "variable"), withCommas(header.size())));
  }
  file.remarks.add(legacy.remarks());
  file.remarks.prependTo(reading.table);
  return reading;
}

}  // namespace kinscope
