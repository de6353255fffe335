#include "core/io/file_format.h"

#include <algorithm>
#include <initializer_list>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/gedcom/gedcom_reader.h"
#include "core/io/zip_reader.h"

namespace kinscope {
namespace {

using namespace std::string_view_literals;

bool startsWithAny(std::string_view bytes, std::initializer_list<std::string_view> marks) {
  return std::any_of(marks.begin(), marks.end(),
                     [&](std::string_view mark) { return bytes.starts_with(mark); });
}

// Before Stata 13: the release, the byte order and the file type.
bool isOldStata(std::string_view bytes) {
  return bytes.size() > 4 && bytes[0] >= 104 && bytes[0] <= 115 && bytes[1] >= 1 && bytes[1] <= 2 &&
         bytes[2] == 1;
}

FileFormat formatOfZip(std::string_view bytes) {
  const ZipReader archive(bytes);
  if (archive.has("_rels/.rels")) return FileFormat::Excel;
  const bool document = archive.has("content.xml") && archive.has("mimetype");
  return document ? FileFormat::OpenDocument : FileFormat::Archive;
}

void refuseKnownStrangers(std::string_view bytes) {
  if (startsWithAny(bytes, {"7z\xBC\xAF", "Rar!\x1A"}) ||
      (bytes.size() > 512 && bytes.substr(257, 5) == "ustar")) {
    throw Error("It is a 7z, rar or tar archive: unpack it first.");
  }
  if (startsWithAny(bytes, {"\x09\0\4\0"sv, "\x09\2\6\0"sv, "\x09\4\6\0"sv})) {
    throw Error("It is a sheet of Excel 4 or earlier. Save it as .xlsx or CSV.");
  }
  if (startsWithAny(trimmed(bytes.substr(0, 64)), {"infile dictionary", "infix dictionary"}) ||
      (bytes.starts_with("<?xml") &&
       bytes.substr(0, 1024).find("<codeBook") != std::string_view::npos)) {
    throw Error(
        "It is the layout of a fixed-width file. Keep it beside that file, which usually "
        "ends in .dat or .dat.gz, and open that one.");
  }
  if (bytes.substr(0, 24).find("ENCRYPTEDSAV") != std::string_view::npos) {
    throw Error("The SPSS file is encrypted. In SPSS, save a copy without a password.");
  }
  if (bytes.starts_with("**COMPRESSED** **COMPRESSED**")) {
    throw Error("It is a SAS CPORT file, which only SAS reads. Save it as .sas7bdat or .xpt.");
  }
  if (bytes.starts_with("ARROW1\0"sv)) {
    throw Error("It is an Arrow (Feather) file. Save the data as Parquet or CSV.");
  }
  if (startsWithAny(bytes, {"%PDF-", "\x89PNG", "\xFF\xD8\xFF"})) {
    throw Error("It is a document or a picture, not a table. Choose a data file.");
  }
  if (startsWithAny(asciiLower(trimmed(bytes.substr(0, 64))),
                    {"<!doctype", "<html", "<?xml", "{\"", "{\n", "{\r", "[{", "[\n"})) {
    throw Error("It is a web page, XML or JSON, not a table. Save the data as CSV.");
  }
}

}  // namespace

FileFormat formatOf(std::string_view bytes) {
  if (startsWithAny(bytes, {"PK\3\4", "PK\5\6"})) return formatOfZip(bytes);
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) return FileFormat::OldExcel;
  if (bytes.starts_with("PAR1\x15") || (bytes.starts_with("PAR1") && bytes.ends_with("\0PAR1"sv)) ||
      (bytes.starts_with("PARE") && bytes.ends_with("\0PARE"sv))) {
    return FileFormat::Parquet;
  }
  if (startsWithAny(bytes, {"RDX2\n", "RDX3\n", "RDA2\n", "RDA3\n", "RDB2\n", "RDB3\n", "X\n\0\0"sv,
                            "B\n\2\0"sv, "B\n\3\0"sv, "A\n2\n1", "A\n2\n26", "A\n3\n26"})) {
    return FileFormat::RData;
  }
  if (isGedcom(bytes)) return FileFormat::Gedcom;
  if (bytes.starts_with("<stata_dta>") || isOldStata(bytes)) return FileFormat::Stata;
  if (startsWithAny(bytes, {"$FL2", "$FL3"})) return FileFormat::Spss;
  if (bytes.starts_with("\0\0\0\0\0\0\0\0\0\0\0\0\xC2\xEA\x81\x60"sv)) return FileFormat::Sas;
  if (bytes.starts_with("HEADER RECORD*******LIB")) return FileFormat::SasTransport;
  if (bytes.substr(0, 200).find("SPSS PORT FILE") != std::string_view::npos) {
    return FileFormat::SpssPortable;
  }
  refuseKnownStrangers(bytes);
  return FileFormat::Delimited;
}

const std::vector<std::string_view>& dataFileEndings() {
  static const std::vector<std::string_view> kEndings = {
      ".csv",   ".tsv", ".tab", ".txt",  ".dat", ".asc",      ".raw", ".xlsx",    ".xls",
      ".ods",   ".dta", ".sav", ".zsav", ".por", ".sas7bdat", ".xpt", ".parquet", ".rds",
      ".rdata", ".rda", ".ged", ".zip",  ".gz",  ".bz2",      ".xz",  ".zst"};
  return kEndings;
}

std::string_view formatName(FileFormat format) {
  switch (format) {
    case FileFormat::Delimited:
      return "delimited text";
    case FileFormat::Excel:
      return "Excel";
    case FileFormat::Stata:
      return "Stata";
    case FileFormat::Spss:
      return "SPSS";
    case FileFormat::SpssPortable:
      return "SPSS portable";
    case FileFormat::Sas:
      return "SAS";
    case FileFormat::SasTransport:
      return "SAS transport";
    case FileFormat::OldExcel:
      return "Excel (.xls)";
    case FileFormat::OpenDocument:
      return "OpenDocument";
    case FileFormat::FixedWidth:
      return "fixed width";
    case FileFormat::Gedcom:
      return "GEDCOM";
    case FileFormat::Parquet:
      return "Parquet";
    case FileFormat::RData:
      return "R data";
    case FileFormat::Archive:
      return "zip archive";
  }
  return {};
}

}  // namespace kinscope
