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

namespace kinscope {
namespace {

struct MemoryInput {
  std::string_view bytes;
  readstat_off_t at = 0;

  static MemoryInput& of(void* context) { return *static_cast<MemoryInput*>(context); }

  void attach(readstat_parser_t* parser) {
    readstat_set_io_ctx(parser, this);
    readstat_set_open_handler(parser, [](const char*, void*) { return 0; });
    readstat_set_close_handler(parser, [](void*) { return 0; });
    readstat_set_update_handler(
        parser, [](long, readstat_progress_handler, void*, void*) { return READSTAT_OK; });
    readstat_set_read_handler(parser, [](void* buffer, std::size_t size, void* context) -> ssize_t {
      MemoryInput& input = of(context);
      const std::size_t from = std::min<std::size_t>(input.at, input.bytes.size());
      const auto count =
          static_cast<ssize_t>(input.bytes.copy(static_cast<char*>(buffer), size, from));
      input.at += count;
      return count;
    });
    readstat_set_seek_handler(
        parser,
        [](readstat_off_t offset, readstat_io_flags_t whence, void* context) -> readstat_off_t {
          MemoryInput& input = of(context);
          const auto size = static_cast<readstat_off_t>(input.bytes.size());
          const readstat_off_t base = whence == READSTAT_SEEK_SET   ? 0
                                      : whence == READSTAT_SEEK_CUR ? input.at
                                                                    : size;
          if (offset < -base || offset > size - base) return -1;
          return input.at = base + offset;
        });
  }
};

std::string orEmpty(const char* text) { return text == nullptr ? "" : text; }

// Receives ReadStat's callbacks.
struct Collector {
  MemoryInput input;
  const std::function<void(double)>& onProgress;
  std::vector<bool> wanted;  // empty: all
  std::size_t enoughRows = kAllRows;

  std::vector<StoredVariable> variables;
  std::vector<std::string> labelSetOf;
  std::map<std::string, std::map<double, std::string>> labelSets;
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
                         readstat_variable_get_type_class(variable) == READSTAT_TYPE_CLASS_STRING});
    labelSetOf.push_back(orEmpty(labelSet));
    loadedCount += loaded;
    requireRoomFor(statedRows, loadedCount);
    return loaded ? READSTAT_HANDLER_OK : READSTAT_HANDLER_SKIP_VARIABLE;
  }

  int takeValue(int row, readstat_variable_t* variable, readstat_value_t value) {
    StoredVariable& stored = variables.at(readstat_variable_get_index(variable));
    const bool missing = readstat_value_is_missing(value, variable) != 0;
    stored.codedMissing += missing && readstat_value_is_system_missing(value) == 0;
    if (stored.isText) {
      const char* text = missing ? nullptr : readstat_string_value(value);
      stored.codes.push_back(text == nullptr ? kMissingCode : stored.texts.add(text));
    } else {
      stored.numbers.push_back(missing ? kMissing : readstat_double_value(value));
    }
    if (++cells % 200'000 == 0) {
      requireRoomFor(row, loadedCount);
      onProgress(static_cast<double>(input.at) / static_cast<double>(input.bytes.size()));
    }
    return READSTAT_HANDLER_OK;
  }

  // Labels come after the data in .dta and before it in .sav, so they are joined at the end.
  int takeLabel(const char* labelSet, readstat_value_t value, const char* label) {
    std::map<double, std::string>& labels = labelSets[orEmpty(labelSet)];
    if (readstat_value_type_class(value) == READSTAT_TYPE_CLASS_NUMERIC &&
        readstat_value_is_tagged_missing(value) == 0 &&
        std::isfinite(readstat_double_value(value))) {
      labels[readstat_double_value(value)] = orEmpty(label);
    }
    return READSTAT_HANDLER_OK;
  }

  void attach(readstat_parser_t* parser) {
    input.attach(parser);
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
    if (status == READSTAT_OK) return;
    const bool aboutText =
        status == READSTAT_ERROR_UNSUPPORTED_CHARSET ||
        (status >= READSTAT_ERROR_CONVERT && status <= READSTAT_ERROR_CONVERT_LONG_STRING);
    throw Error(
        "This {} file is {} ({}). {}", formatName(format),
        aboutText ? "in another encoding than it states" : "damaged or cut short",
        readstat_error_message(status),
        aboutText ? "Choose the encoding in the import options." : "Save or copy it again.");
  }
};

}  // namespace

std::vector<StoredVariable> parseWithReadStat(std::string_view bytes, FileFormat format,
                                              const ReadOptions& options, std::size_t enoughRows,
                                              const std::function<void(double)>& onProgress) {
  Collector collector{.input = {bytes}, .onProgress = onProgress, .enoughRows = enoughRows};
  if (!options.columns.empty()) {
    Collector firstRow{.input = {bytes}, .onProgress = onProgress, .enoughRows = 1};
    firstRow.run(format, options.encoding);
    std::vector<std::string> names;
    for (const StoredVariable& variable : firstRow.variables) names.push_back(variable.name);
    const ColumnChoices choices(names, options);
    for (std::size_t j = 0; j < names.size(); ++j) collector.wanted.push_back(choices.loads(j));
  }
  collector.run(format, options.encoding);
  for (std::size_t j = 0; j < collector.variables.size(); ++j) {
    StoredVariable& variable = collector.variables[j];
    const auto labels = collector.labelSets.find(collector.labelSetOf[j]);
    if (labels != collector.labelSets.end()) variable.valueLabels = labels->second;
    variable.labelsAbsent = labels == collector.labelSets.end() && !collector.labelSetOf[j].empty();
    const std::size_t rows = variable.numbers.size() + variable.codes.size();
    if (variable.loaded && rows < collector.statedRows) {
      throw Error("The file is cut short: it has {} of its {}. Save or copy it again.",
                  withCommas(rows), counted(collector.statedRows, "row"));
    }
  }
  return std::move(collector.variables);
}

}  // namespace kinscope
