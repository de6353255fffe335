#include "core/io/readstat_parser.h"

#include <readstat.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <memory>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/column_choices.h"
#include "core/io/file_format.h"
#include "core/io/missing_codes.h"
#include "core/io/stored_values.h"

namespace kinscope {
namespace {

struct MemoryInput {
  const MendedFile& file;
  const std::function<void(double)>& onProgress;
  readstat_off_t at = 0;
  std::size_t unreported = 0;

  std::size_t size() const { return file.head.size() + file.tail.size(); }

  std::size_t read(char* buffer, std::size_t wanted) {
    constexpr std::size_t kReportEvery = 1 << 20;
    const std::size_t from = at, split = file.head.size();
    std::size_t count = from < split ? file.head.copy(buffer, wanted, from) : 0;
    if (count < wanted)
      count += file.tail.copy(buffer + count, wanted - count, from + count - split);
    for (auto patch = file.patches.lower_bound(from);
         patch != file.patches.end() && patch->first < from + count; ++patch) {
      buffer[patch->first - from] = patch->second;
    }
    at += static_cast<readstat_off_t>(count);
    if ((unreported += count) >= kReportEvery) {
      unreported = 0;
      onProgress(static_cast<double>(at) / static_cast<double>(size()));
    }
    return count;
  }

  static MemoryInput& of(void* context) { return *static_cast<MemoryInput*>(context); }

  void attach(readstat_parser_t* parser) {
    readstat_set_io_ctx(parser, this);
    readstat_set_open_handler(parser, [](const char*, void*) { return 0; });
    readstat_set_close_handler(parser, [](void*) { return 0; });
    readstat_set_update_handler(
        parser, [](long, readstat_progress_handler, void*, void*) { return READSTAT_OK; });
    readstat_set_read_handler(parser, [](void* buffer, std::size_t size, void* context) -> ssize_t {
      return static_cast<ssize_t>(of(context).read(static_cast<char*>(buffer), size));
    });
    readstat_set_seek_handler(
        parser,
        [](readstat_off_t offset, readstat_io_flags_t whence, void* context) -> readstat_off_t {
          MemoryInput& input = of(context);
          const auto size = static_cast<readstat_off_t>(input.size());
          const readstat_off_t base = whence == READSTAT_SEEK_SET   ? 0
                                      : whence == READSTAT_SEEK_CUR ? input.at
                                                                    : size;
          if (offset < -base || offset > size - base) return -1;
          input.unreported += 4096;  // a jump costs a page of the drive
          return input.at = base + offset;
        });
  }
};

std::string orEmpty(const char* text) { return text == nullptr ? "" : text; }

double numberOf(readstat_value_t value) {
  return readstat_value_type(value) == READSTAT_TYPE_FLOAT ? asTyped(readstat_float_value(value))
                                                           : readstat_double_value(value);
}

// ".a", "99" or "NA".
std::string codeOf(readstat_value_t value) {
  if (readstat_value_is_tagged_missing(value) != 0) return {'.', readstat_value_tag(value)};
  if (readstat_value_type_class(value) == READSTAT_TYPE_CLASS_NUMERIC) {
    return exactText(numberOf(value));
  }
  return orEmpty(readstat_string_value(value));
}

Error errorOfStatus(readstat_error_t status, FileFormat format) {
  const std::string name(formatName(format));
  if (status == READSTAT_ERROR_UNSUPPORTED_FILE_FORMAT_VERSION ||
      status == READSTAT_ERROR_UNSUPPORTED_COMPRESSION) {
    return Error(
        "This {} file uses a {} that is not supported. Save it in another form, or as CSV.", name,
        status == READSTAT_ERROR_UNSUPPORTED_COMPRESSION ? "kind of compression"
                                                         : "version of the format");
  }
  const bool aboutText =
      status == READSTAT_ERROR_UNSUPPORTED_CHARSET ||
      (status >= READSTAT_ERROR_CONVERT && status <= READSTAT_ERROR_CONVERT_LONG_STRING);
  return Error("This {} file is {} ({}). {}", name,
               aboutText ? "in another encoding than it states" : "damaged or cut short",
               readstat_error_message(status),
               aboutText ? "Choose the encoding in the import options." : "Save or copy it again.");
}

// Receives ReadStat's callbacks.
struct Collector {
  MemoryInput input;
  std::vector<bool> wanted;  // empty: all
  std::size_t enoughRows = kAllRows;

  std::vector<StoredVariable> variables;
  std::vector<std::string> labelSetOf;
  std::map<std::string, std::map<double, std::string>> labelSets;
  std::map<std::string, std::map<std::string, std::string>> labelsOfCodes;  // by ".a" or "99"
  std::vector<TextPool> missingCodes;
  std::size_t statedRows = 0;
  std::size_t loadedCount = 0;
  std::size_t cells = 0;
  std::exception_ptr failure;

  // No exception may pass through the C library.
  template <auto Member, typename... Arguments>
  static int guarded(void* context, Arguments... arguments) {
    auto& self = *static_cast<Collector*>(context);
    try {
      return (self.*Member)(arguments...);
    } catch (...) {
      self.failure = std::current_exception();
      return READSTAT_HANDLER_ABORT;
    }
  }

  bool wantsRows() const {
    const MendedFile& file = input.file;
    if (!file.stataRows || !file.longStrings.empty()) return true;
    for (std::size_t j = 0; j < file.stataRows->variables(); ++j) {
      if (!file.bypassesReadStat(j) && (j >= wanted.size() || wanted[j])) return true;
    }
    return false;
  }

  int takeMetadata(readstat_metadata_t* metadata) {
    statedRows = std::max<std::int64_t>(metadata->row_count, 0);
    if (enoughRows <= kMostRows) statedRows = std::min(statedRows, enoughRows);
    requireTableSize(0, std::max(readstat_get_var_count(metadata), 0));
    return READSTAT_HANDLER_OK;
  }

  int takeVariable(readstat_variable_t* variable, const char* labelSet) {
    const std::size_t index = variables.size();
    const bool loaded = wanted.empty() || wanted.at(index);
    variables.push_back({orEmpty(readstat_variable_get_name(variable)),
                         orEmpty(readstat_variable_get_label(variable)),
                         orEmpty(readstat_variable_get_format(variable)), loaded,
                         readstat_variable_get_type_class(variable) == READSTAT_TYPE_CLASS_STRING,
                         readstat_variable_get_type(variable) == READSTAT_TYPE_FLOAT});
    labelSetOf.push_back(orEmpty(labelSet));
    missingCodes.emplace_back();
    loadedCount += loaded;
    requireRoomFor(statedRows, loadedCount);
    return loaded && !input.file.bypassesReadStat(index) ? READSTAT_HANDLER_OK
                                                         : READSTAT_HANDLER_SKIP_VARIABLE;
  }

  int takeValue(int row, readstat_variable_t* variable, readstat_value_t value) {
    const std::vector<std::size_t>& deleted = input.file.deletedRows;
    if (std::binary_search(deleted.begin(), deleted.end(), static_cast<std::size_t>(row)))
      return READSTAT_HANDLER_OK;
    const std::size_t index = readstat_variable_get_index(variable);
    StoredVariable& stored = variables.at(index);
    const bool missing = readstat_value_is_missing(value, variable) != 0;
    if (missing && readstat_value_is_system_missing(value) == 0) {
      stored.reasonCodes.resize(stored.numbers.size() + stored.codes.size(), kMissingCode);
      stored.reasonCodes.push_back(missingCodes[index].add(codeOf(value)));
    }
    if (stored.isText) {
      const char* text = missing ? nullptr : readstat_string_value(value);
      stored.codes.push_back(text == nullptr ? kMissingCode : stored.texts.add(text));
    } else {
      stored.numbers.push_back(missing ? kMissing : numberOf(value));
    }
    if (++cells % 200'000 == 0) requireRoomFor(row, loadedCount);
    return READSTAT_HANDLER_OK;
  }

  // Labels come after the data in .dta and before it in .sav, so they are joined at the end.
  int takeLabel(const char* labelSet, readstat_value_t value, const char* label) {
    std::map<double, std::string>& labels = labelSets[orEmpty(labelSet)];
    labelsOfCodes[orEmpty(labelSet)][codeOf(value)] = orEmpty(label);
    if (readstat_value_type_class(value) == READSTAT_TYPE_CLASS_NUMERIC &&
        readstat_value_is_tagged_missing(value) == 0 &&
        std::isfinite(readstat_double_value(value))) {
      labels[readstat_double_value(value)] = orEmpty(label);
    }
    return READSTAT_HANDLER_OK;
  }

  int takeWeight(readstat_variable_t* variable) {
    variables.at(readstat_variable_get_index(variable)).isWeight = true;
    return READSTAT_HANDLER_OK;
  }

  void joinLabels(std::size_t index) {
    StoredVariable& variable = variables[index];
    const std::string& set = labelSetOf[index];
    const auto labels = labelSets.find(set);
    if (labels != labelSets.end()) variable.valueLabels = labels->second;
    variable.labelsAbsent = labels == labelSets.end() && !set.empty();
    for (char tag = 'a'; input.file.bypassesReadStat(index) && tag < 'a' + StataRows::kTags;
         ++tag) {
      missingCodes[index].add(std::string{'.', tag});
    }
    for (const std::string& code : missingCodes[index].strings()) {
      variable.reasons.push_back(reasonText(code, labelsOfCodes[set][code]));
    }
    if (variable.reasonCodes.empty()) return;
    variable.reasonCodes.resize(variable.numbers.size() + variable.codes.size(), kMissingCode);
  }

  void attach(readstat_parser_t* parser) {
    input.attach(parser);
    readstat_set_fweight_handler(parser, [](readstat_variable_t* variable, void* self) {
      return guarded<&Collector::takeWeight>(self, variable);
    });
    readstat_set_metadata_handler(parser, [](readstat_metadata_t* metadata, void* self) {
      return guarded<&Collector::takeMetadata>(self, metadata);
    });
    readstat_set_variable_handler(
        parser, [](int, readstat_variable_t* variable, const char* labelSet, void* self) {
          return guarded<&Collector::takeVariable>(self, variable, labelSet);
        });
    readstat_set_value_handler(
        parser, [](int row, readstat_variable_t* variable, readstat_value_t value, void* self) {
          return guarded<&Collector::takeValue>(self, row, variable, value);
        });
    readstat_set_value_label_handler(
        parser, [](const char* labelSet, readstat_value_t value, const char* label, void* self) {
          return guarded<&Collector::takeLabel>(self, labelSet, value, label);
        });
  }

  void run(FileFormat format, const std::string& encoding) {
    const std::unique_ptr<readstat_parser_t, decltype(&readstat_parser_free)> parser(
        readstat_parser_init(), readstat_parser_free);
    attach(parser.get());
    if (enoughRows <= kMostRows)
      readstat_set_row_limit(parser.get(), static_cast<long>(enoughRows));
    if (!encoding.empty()) {
      readstat_set_file_character_encoding(parser.get(), encoding.c_str());
    } else if (format == FileFormat::Stata) {
      // Old files do not state their encoding, and ReadStat would garble UTF-8: take the bytes.
      readstat_set_handler_character_encoding(parser.get(), nullptr);
    }
    const auto parse = format == FileFormat::Stata          ? readstat_parse_dta
                       : format == FileFormat::Spss         ? readstat_parse_sav
                       : format == FileFormat::SpssPortable ? readstat_parse_por
                       : format == FileFormat::Sas          ? readstat_parse_sas7bdat
                                                            : readstat_parse_xport;
    const readstat_error_t status = parse(parser.get(), "", this);
    if (failure) std::rethrow_exception(failure);
    if (status != READSTAT_OK) throw errorOfStatus(status, format);
  }
};

}  // namespace

std::vector<StoredVariable> parseWithReadStat(const MendedFile& file, FileFormat format,
                                              const ReadOptions& options, std::size_t enoughRows,
                                              const std::function<void(double)>& onProgress) {
  const std::vector<std::size_t>& deleted = file.deletedRows;
  Collector collector{.input = {file, onProgress}, .enoughRows = enoughRows + deleted.size()};
  if (!options.columns.empty()) {
    Collector firstRow{.input = {file, onProgress}, .enoughRows = 1};
    firstRow.run(format, options.encoding);
    std::vector<std::string> names;
    for (const StoredVariable& variable : firstRow.variables) names.push_back(variable.name);
    const ColumnChoices choices(names, options);
    for (std::size_t j = 0; j < names.size(); ++j) collector.wanted.push_back(choices.loads(j));
  }
  if (!collector.wantsRows()) collector.enoughRows = 1;
  collector.run(format, options.encoding);
  resolveLongStrings(file, collector.variables);
  const std::size_t leftOut =
      std::lower_bound(deleted.begin(), deleted.end(), collector.statedRows) - deleted.begin();
  for (std::size_t j = 0; j < collector.variables.size(); ++j) {
    collector.joinLabels(j);
    const StoredVariable& variable = collector.variables[j];
    const std::size_t rows = variable.numbers.size() + variable.codes.size() + leftOut;
    if (variable.loaded && !file.bypassesReadStat(j) && rows < collector.statedRows) {
      throw Error("The file is cut short: it has {} of its {}. Save or copy it again.",
                  withCommas(rows), counted(collector.statedRows, "row"));
    }
  }
  return std::move(collector.variables);
}

}  // namespace kinscope
