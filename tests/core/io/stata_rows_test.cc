#include "core/io/stata_rows.h"

#include <readstat.h>

#include <array>

#include "core/io/readstat_parser.h"
#include "core/stats/random.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

// Our own decoding of Stata's numbers, against ReadStat's.
class StataRowsTest : public QObject {
  Q_OBJECT

  static constexpr std::array kTypes = {READSTAT_TYPE_INT8,  READSTAT_TYPE_STRING,
                                        READSTAT_TYPE_INT16, READSTAT_TYPE_INT32,
                                        READSTAT_TYPE_FLOAT, READSTAT_TYPE_DOUBLE};

  static void insert(readstat_writer_t* writer, readstat_variable_t* variable, Random& random) {
    // Often the largest number of its type, which lies next to the missing values.
    const double share = random.chance(0.1) ? 1 : 2 * random.uniform() - 1;
    if (variable->type == READSTAT_TYPE_STRING) {
      readstat_insert_string_value(writer, variable, share > 0 ? "yes" : "no");
    } else if (random.chance(0.1)) {
      readstat_insert_missing_value(writer, variable);
    } else if (random.chance(0.1)) {
      readstat_insert_tagged_missing_value(writer, variable,
                                           static_cast<char>('a' + random.below(26)));
    } else if (variable->type == READSTAT_TYPE_INT8) {
      readstat_insert_int8_value(writer, variable, static_cast<std::int8_t>(100 * share));
    } else if (variable->type == READSTAT_TYPE_INT16) {
      readstat_insert_int16_value(writer, variable, static_cast<std::int16_t>(32'740 * share));
    } else if (variable->type == READSTAT_TYPE_INT32) {
      readstat_insert_int32_value(writer, variable,
                                  static_cast<std::int32_t>(2'147'483'620 * share));
    } else if (variable->type == READSTAT_TYPE_FLOAT) {
      readstat_insert_float_value(writer, variable,
                                  static_cast<float>(share == 1 ? 1.7e38 : share));
    } else {
      readstat_insert_double_value(writer, variable, share == 1 ? 8.98e307 : share);
    }
  }

  static std::string fileOf(int version, long rows) {
    readstat_writer_t* writer = readstat_writer_init();
    readstat_set_data_writer(writer, [](const void* data, std::size_t size, void* bytes) {
      static_cast<std::string*>(bytes)->append(static_cast<const char*>(data), size);
      return static_cast<ssize_t>(size);
    });
    readstat_writer_set_file_format_version(writer, version);
    readstat_add_note(writer, "It lies between the labels and the rows.");
    std::vector<readstat_variable_t*> variables;
    variables.reserve(kTypes.size());
    for (const readstat_type_t type : kTypes) {
      variables.push_back(
          readstat_add_variable(writer, fmt::format("v{}", variables.size()).c_str(), type, 5));
    }
    std::string bytes;
    Random random(version);
    readstat_begin_writing_dta(writer, &bytes, rows);
    for (long row = 0; row < rows; ++row) {
      readstat_begin_row(writer);
      for (readstat_variable_t* variable : variables) insert(writer, variable, random);
      readstat_end_row(writer);
    }
    readstat_end_writing(writer);
    readstat_writer_free(writer);
    return bytes;
  }

 private slots:
  void agreesWithReadStatInEveryFormat() {
    for (const int version : {113, 114, 115, 117, 118, 119}) {
      const std::string bytes = fileOf(version, version == 118 ? 40'000 : 500);
      QVERIFY(StataRows::in(bytes));
      const Table table = testing::tableIn(bytes);
      const std::vector<StoredVariable> stored =
          parseWithReadStat({bytes}, FileFormat::Stata, {}, kAllRows, [](double) {});
      for (std::size_t j = 0; j < stored.size(); ++j) {
        const Column& column = table.columns()[j];
        QCOMPARE(column.isText(), stored[j].isText);
        if (column.isText()) continue;
        QVERIFY(std::ranges::equal(column.numbers(), stored[j].numbers, [](double a, double b) {
          return a == b || (isMissing(a) && isMissing(b));
        }));
        QVERIFY(std::ranges::equal(column.reasons().codes, stored[j].reasonCodes));
        QVERIFY(std::ranges::equal(column.reasons().labels, stored[j].reasons));
      }
    }
  }

  void leavesACutFileToReadStat() {
    for (const int version : {114, 118}) {
      const std::string bytes = fileOf(version, 500);
      for (std::size_t size = 0; size + 200 < bytes.size(); size += 7) {
        QVERIFY(!StataRows::in(std::string_view(bytes).substr(0, size)));
      }
    }
  }
};

KINSCOPE_SUITE(StataRowsTest)

}  // namespace kinscope

#include "stata_rows_test.moc"
