#include "core/io/file_stamp.h"
#include "core/io/parquet/encodings.h"
#include "tests/core/io/extracts/samples.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class ParquetTest : public QObject {
  Q_OBJECT

  // As make.sql defines it.
  static Table series(int rows) {
    std::vector<double> i, square, eighth, few;
    std::vector<std::string> word;
    for (int row = 0; row < rows; ++row) {
      i.push_back(row);
      square.push_back(row % 7 == 0 ? kMissing : row * row - 1'000'000);
      eighth.push_back(row % 1100 / 8.0);
      few.push_back(row % 3);
      word.push_back(row % 5 == 0 ? "" : "n" + std::to_string(row));
    }
    return Table({Column::numeric("i", i), Column::numeric("square", square),
                  Column::numeric("eighth", eighth), Column::numeric("few", few),
                  Column::text("word", word)});
  }

 private slots:
  void readsEachKindOfColumn() {
    const Table table = tableIn(sampleFile("kinds.parquet"));
    CHECK_CELLS(table,
                "tiny: -1 . 2 | unsigned: 4000000000 . 1 | "
                "long_id: '9007199254740993' . '9007199254740992' | "
                "huge: '18446744073709551615' . '3' | single: 0.1 . 2.5 | price: -12.34 . 0.01 | "
                "wide: -12345.678 . 1 | wide_id: '-123456789012345678901' . '256' | twin: 1 . 0 | "
                "name: 'Muñoz' . '007' | born: 1969-12-31 . 2000-02-29 | "
                "seen: 2020-01-02 03:04:05 . 1900-01-01 | clock: 3630 . 0 | "
                "uuid: '00112233-4455-6677-8899-aabbccddeeff' . . | last: 7.5 . .");
    CHECK_CONTAINS(warningsOf(table), "“visits” and “record”");
  }

  void readsEachCompressionAndEncoding() {
    CHECK_CELLS(tableIn(sampleFile("series-zstd-v2.parquet")), cellsOf(series(2100)));
    for (const std::string codec : {"plain", "gzip", "brotli", "lz4"}) {
      CHECK_CELLS(tableIn(sampleFile("series-" + codec + ".parquet")), cellsOf(series(100)));
    }
  }

  void stopsEarlyForAPreview() {
    Progress progress;
    for (const int rows : {1, 2, 777, 2048, 2049}) {
      CHECK_CELLS(readBytes(sampleFile("series-zstd-v2.parquet"), {}, progress, rows).table,
                  cellsOf(series(rows)));
    }
  }

  // The examples of the format's Encodings.md.
  void decodesTheExamplesOfTheDefinition() {
    std::vector<std::uint32_t> numbers(8);
    parquet::decodeRuns("\x03\x88\xC6\xFA", 3, numbers);
    QCOMPARE(numbers, (std::vector<std::uint32_t>{0, 1, 2, 3, 4, 5, 6, 7}));

    // The prefixes 0, 2, 0, 3 and the suffixes "axis", "le", "babble", "yhood".
    const std::string bytes(
        "\x08\x01\x04\x00\x03\x03\x44\x01\x00"
        "\x08\x01\x04\x08\x03\x03\x70\x00\x00"
        "axislebabbleyhood",
        35);
    parquet::StoredValues values;
    values.decode({.storage = parquet::Storage::Bytes}, parquet::Encoding::DeltaBytes, bytes, 4);
    QCOMPARE(std::vector(values.arrays().begin(), values.arrays().end()),
             (std::vector<std::string_view>{"axis", "axle", "babble", "babyhood"}));
  }

  void neverTouchesAColumnThatIsNotChosen() {
    std::string bytes = sampleFile("series-plain.parquet");
    bytes.replace(4, 30, 30, '\xFF');  // the first page of "i"
    CHECK_ERROR(tableIn(bytes), "damaged");
    const Table table = tableIn(bytes, {.columns = {"few"}});
    QCOMPARE(table.columns().size(), 1U);
    CHECK_CELLS(table.column("few"), cellsOf(series(100).column("few")));
  }

  void readsAFolderWithTheColumnsThatItsNamesHold() {
    Progress progress;
    CHECK_CELLS(readTable(sourceFile("tests/data/formats/parts"), {}, progress),
                "i: 0 3 1 4 2 5 | few: 0 0 1 1 2 2");
  }

  void matchesTheFilesOfAFolderByTheirColumnsNames() {
    const ScratchFolder folder;
    Progress progress;
    CHECK_ERROR(readTable(folder.path(), {}, progress), "no Parquet files");
    folder.write("part-10.parquet", sampleFile("series-lz4.parquet"));
    folder.write("part-2.parquet", sampleFile("parts/few=1/data_0.parquet"));
    folder.write("_SUCCESS", "");
    folder.write(".part-2.parquet", "x");
    const Table table = readTable(folder.path(), {.columns = {"i", "few"}}, progress);
    CHECK_CELLS(table.select(std::vector<Row>{0, 1, 2, 3}), "i: 1 4 0 1 | few: . . 0 1");
    CHECK_CONTAINS(warningsOf(table), "Some of the files lack “few”");

    const FileStamp before = FileStamp::of(folder.path());
    folder.write("part-2.parquet", "PAR1\x15 and no more");
    QVERIFY(FileStamp::of(folder.path()) != before);
    CHECK_ERROR(readTable(folder.path(), {}, progress), "“part-2.parquet”: The file is cut short");
  }

  void refusesCutAndDamagedFiles() {
    for (const char* name : {"kinds.parquet", "series-zstd-v2.parquet"}) {
      QCOMPARE(cutsThatPass(sampleFile(name)), 0);
      QVERIFY(damagedCopiesRefused(sampleFile(name)) > 30);
    }
    CHECK_ERROR(tableIn(std::string("PARE....\4\0\0\0PARE", 16)), "encrypted");
  }
};

KINSCOPE_SUITE(ParquetTest)

}  // namespace kinscope

#include "parquet_test.moc"
