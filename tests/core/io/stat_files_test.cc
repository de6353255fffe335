#include <readstat.h>

#include <csignal>
#include <random>

#include "core/io/isolated.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using testing::notesOf;
using testing::tableIn;

class StatFilesTest : public QObject {
  Q_OBJECT

  struct Flavour {
    FileFormat format = FileFormat::Stata;
    int version = 0;
    readstat_compress_t compression = READSTAT_COMPRESS_NONE;
  };
  const std::vector<Flavour> flavours_ = {{FileFormat::Stata, 114},
                                          {FileFormat::Stata, 117},
                                          {FileFormat::Stata, 118},
                                          {FileFormat::Spss},
                                          {FileFormat::Spss, 0, READSTAT_COMPRESS_ROWS},
                                          {FileFormat::Spss, 0, READSTAT_COMPRESS_BINARY},
                                          {FileFormat::Sas},
                                          {FileFormat::SasTransport, 5},
                                          {FileFormat::SasTransport, 8}};

  // Three people, with a value, a system-missing value and a missing code in the column "sex".
  static std::string write(const Flavour& flavour, const char* name = "Muñoz") {
    const bool stata = flavour.format == FileFormat::Stata;
    const bool spss = flavour.format == FileFormat::Spss;
    readstat_writer_t* writer = readstat_writer_init();
    readstat_set_data_writer(writer, [](const void* data, std::size_t size, void* bytes) {
      static_cast<std::string*>(bytes)->append(static_cast<const char*>(data), size);
      return static_cast<ssize_t>(size);
    });
    if (flavour.version != 0) readstat_writer_set_file_format_version(writer, flavour.version);
    readstat_writer_set_compression(writer, flavour.compression);
    auto* sex = readstat_add_variable(writer, "sex", READSTAT_TYPE_DOUBLE, 8);
    auto* surname = readstat_add_variable(writer, "name", READSTAT_TYPE_STRING, 8);
    auto* born = readstat_add_variable(writer, "born", READSTAT_TYPE_DOUBLE, 8);
    readstat_variable_set_label(sex, "Sex at birth");
    readstat_variable_set_format(born, stata ? "%td" : spss ? "DATE11" : "DATE9");
    auto* labels =
        readstat_add_label_set(writer, stata ? READSTAT_TYPE_INT32 : READSTAT_TYPE_DOUBLE, "sexes");
    readstat_variable_set_label_set(sex, labels);
    if (stata) {
      readstat_label_int32_value(labels, 2, "female");
      readstat_label_tagged_value(labels, 'a', "refused");
    } else {
      readstat_label_double_value(labels, 2, "female");
    }
    if (spss) readstat_variable_add_missing_double_range(sex, 8, 9);

    std::string bytes;
    (stata                               ? readstat_begin_writing_dta
     : spss                              ? readstat_begin_writing_sav
     : flavour.format == FileFormat::Sas ? readstat_begin_writing_sas7bdat
                                         : readstat_begin_writing_xport)(writer, &bytes, 3);
    for (int row = 0; row < 3; ++row) {
      readstat_begin_row(writer);
      if (row == 0) readstat_insert_double_value(writer, sex, 2);
      if (row == 1) readstat_insert_missing_value(writer, sex);
      if (row == 2 && spss) readstat_insert_double_value(writer, sex, 9);
      if (row == 2 && !spss) readstat_insert_tagged_missing_value(writer, sex, stata ? 'a' : 'A');
      readstat_insert_string_value(writer, surname, row == 0 ? name : row == 1 ? "" : "NA");
      // 1 January 1970 is day 3,653 of Stata and SAS, and second 12,219,379,200 of SPSS.
      readstat_insert_double_value(writer, born,
                                   spss ? 12'219'379'200.0 + row * 86400 : 3653 + row);
      readstat_end_row(writer);
    }
    readstat_end_writing(writer);
    readstat_writer_free(writer);
    return bytes;
  }

 private slots:
  void readsLabelsDatesAndEveryKindOfMissingValue() {
    for (const Flavour& flavour : flavours_) {
      const Table table = tableIn(write(flavour));
      CHECK_CELLS(table,
                  "sex: 2 . . | name: 'Muñoz' . 'NA' | born: 1970-01-01 1970-01-02 1970-01-03");
      QCOMPARE(table.column("sex").title(), "Sex at birth");
      CHECK_CONTAINS(notesOf(table), "1 value is missing by the file's own codes");
      if (flavour.format != FileFormat::Stata && flavour.format != FileFormat::Spss) continue;
      QCOMPARE(table.column("sex").labels().values, (std::map<double, std::string>{{2, "female"}}));
    }
  }

  void readsOldStataFilesInEitherEncoding() {
    const Table table = tableIn(write(flavours_[0], "Mu\xF1oz"));
    CHECK_CELLS(table.column("name"), "'Muñoz' . 'NA'");
    CHECK_CONTAINS(notesOf(table), "Windows-1252");
    CHECK_CELLS(
        tableIn(write(flavours_[0], "\xC8\xE2"), {.encoding = "Windows-1251"}).column("name"),
        "'Ив' . 'NA'");
  }

  void followsTheUsersChoices() {
    for (const Flavour& flavour : flavours_) {
      CHECK_CELLS(tableIn(write(flavour), {.missingCodes = {{{"NA"}}}, .columns = {"name"}}),
                  "name: 'Muñoz' . .");
      CHECK_ERROR(tableIn(write(flavour), {.columns = {"nam"}}), "Did you mean “name”?");
      Progress progress;
      QCOMPARE(readBytes(write(flavour), {}, progress, 2).table.rows(), 2U);
    }
  }

  void refusesACutFile() {
    for (const Flavour& flavour : flavours_) {
      const std::string bytes = write(flavour);
      const std::string whole = testing::cellsOf(tableIn(bytes));
      for (const std::size_t lost :
           {std::size_t{13}, std::size_t{30}, std::size_t{70}, bytes.size() / 2 + 1}) {
        Table table;
        const std::string error =
            testing::errorOf([&] { table = tableIn(bytes.substr(0, bytes.size() - lost)); });
        // The end of some formats holds nothing that a table needs.
        const bool unharmed =
            testing::cellsOf(table) == whole &&
            (flavour.format != FileFormat::Stata || !table.column("sex").labels().values.empty());
        if (!unharmed) CHECK_CONTAINS(error + testing::warningsOf(table), "cut short");
      }
    }
  }

  void survivesDamage() {
    std::mt19937 random(1);
    int refused = 0;
    for (const Flavour& flavour : flavours_) {
      for (int trial = 0; trial < 25; ++trial) {
        std::string bytes = write(flavour);
        for (int hit = 0; hit < 8; ++hit)
          bytes[32 + random() % (bytes.size() - 32)] = static_cast<char>(random());
        refused += testing::errorOf([&] { tableIn(bytes); }) != "(no error)";
      }
    }
    QVERIFY(refused > 25);
  }

  void outlivesAReaderThatCrashesOrHangs() {
#ifdef _WIN32
    QSKIP("Readers run in the same process on Windows.");
#endif
    Progress progress;
    char byte = 0;
    Isolated crashing([](const Isolated::Send&) { std::raise(SIGSEGV); }, progress);
    CHECK_ERROR(crashing.receive(&byte, 1), "The file is damaged");
    Isolated hanging([](const Isolated::Send&) { std::raise(SIGSTOP); }, progress);
    progress.cancel();
    QVERIFY_THROWS_EXCEPTION(Cancelled, hanging.receive(&byte, 1));
  }
};

KINSCOPE_SUITE(StatFilesTest)

}  // namespace kinscope

#include "stat_files_test.moc"
