#include "core/io/file_format.h"

#include <algorithm>
#include <initializer_list>

#include "core/base/error.h"
#include "core/base/text.h"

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

void refuseKnownStrangers(std::string_view bytes) {
  constexpr std::string_view kFromR =
      "In R, save the data with haven::write_dta(data, \"data.dta\") or write.csv(data, "
      "\"data.csv\", row.names = FALSE), and open that file.";
  if (startsWithAny(bytes,
                    {"RDX2\n", "RDX3\n", "RDA2\n", "RDA3\n", "X\n\0\0"sv, "A\n2\n1", "A\n3\n26"})) {
    throw Error("It is an R data file (.rds or .RData). {}", kFromR);
  }
  if (startsWithAny(bytes, {"\xFD\x37zXZ", "BZh91AY", "\x28\xB5\x2F\xFD", "7z\xBC\xAF", "Rar!\x1A",
                            "\x1F\x8B"})) {
    throw Error("It is a compressed archive: unpack it first. Is it an .rds or .RData file? {}",
                kFromR);
  }
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    if (bytes.find("E\0n\0c\0r\0y\0p\0t\0"sv) != std::string_view::npos) {
      throw Error("The workbook is encrypted. In Excel, save a copy without a password.");
    }
    throw Error("It is an old Excel workbook (.xls) or an encrypted one. Save it as .xlsx or CSV.");
  }
  if (bytes.substr(0, 24).find("ENCRYPTEDSAV") != std::string_view::npos) {
    throw Error("The SPSS file is encrypted. In SPSS, save a copy without a password.");
  }
  if (bytes.starts_with("**COMPRESSED** **COMPRESSED**")) {
    throw Error("It is a SAS CPORT file, which only SAS reads. Save it as .sas7bdat or .xpt.");
  }
  if (startsWithAny(bytes, {"PAR1\x15", "ARROW1\0"sv})) {
    throw Error("It is a Parquet or Arrow file. Save the data as CSV or as a Stata file.");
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
  if (bytes.starts_with("PK\3\4")) return FileFormat::Excel;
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
  }
  return {};
}

}  // namespace kinscope
