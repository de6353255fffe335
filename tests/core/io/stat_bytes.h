#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string>
#include <vector>

// Stata, SPSS and SAS files, put together byte by byte so that ReadStat is not its own witness.
namespace kinscope::testing {

// Little-endian.
inline std::string bytesOf(std::uint64_t value, std::size_t size) {
  std::string bytes;
  for (; size > 0; --size, value >>= 8) bytes += static_cast<char>(value);
  return bytes;
}
inline std::string doubleBytes(double value) {
  return bytesOf(std::bit_cast<std::uint64_t>(value), 8);
}
inline std::string floatBytes(float value) {
  return bytesOf(std::bit_cast<std::uint32_t>(value), 4);
}
inline std::string padded(std::string text, std::size_t size, char filler = '\0') {
  text.resize(size, filler);
  return text;
}

struct StataFile {
  enum Type { kStrL = 32'768, kAlias = 65'525, kDouble, kFloat, kLong };
  struct Variable {
    std::string name;
    int type = kDouble;  // or the length of a string
    std::string format = "%9.0g";
  };

  int release = 118;
  std::vector<Variable> variables;
  std::size_t rows = 0;
  std::string data;
  std::string longStrings;
  std::vector<std::pair<std::int32_t, std::string>> labels;  // of the first variable's values

  void addLongString(int variable, int row, const std::string& text) {
    longStrings += "GSO" + bytesOf(variable, 4) + bytesOf(row, 8) + '\x82' +
                   bytesOf(text.size() + 1, 4) + text + '\0';
  }

  std::string labelBytes() const {
    if (labels.empty()) return {};
    std::string offsets, values, texts;
    for (const auto& [value, label] : labels) {
      offsets += bytesOf(texts.size(), 4);
      values += bytesOf(value, 4);
      texts += label + '\0';
    }
    const std::string table =
        bytesOf(labels.size(), 4) + bytesOf(texts.size(), 4) + offsets + values + texts;
    return "<lbl>" + bytesOf(table.size(), 4) + padded("set", nameSize() + 3) + table + "</lbl>";
  }
  std::size_t nameSize() const { return release == 117 ? 33 : 129; }

  std::string bytes() const {
    const bool old = release == 117;
    const std::size_t index = release == 119 || release == 121 ? 4 : 2, count = variables.size();
    std::string types, names, formats;
    for (const Variable& variable : variables) {
      types += bytesOf(variable.type, 2);
      names += padded(variable.name, nameSize());
      formats += padded(variable.format, old ? 49 : 57);
    }
    const std::string head = fmt::format(
        "<stata_dta><header><release>{}</release><byteorder>LSF</byteorder><K>{}</K><N>{}</N>"
        "<label>{}</label><timestamp>\x11 1 Dez 2024 10:00</timestamp></header>",
        release, bytesOf(count, index), bytesOf(rows, old ? 4 : 8), bytesOf(0, old ? 1 : 2));
    const std::size_t start = head.size() + sizeof "<map></map>" - 1 + 14 * 8;
    std::string map = bytesOf(0, 8) + bytesOf(head.size(), 8), body;
    const auto section = [&](const char* tag, const std::string& contents) {
      map += bytesOf(start + body.size(), 8);
      body += fmt::format("<{0}>{1}</{0}>", tag, contents);
    };
    section("variable_types", types);
    section("varnames", names);
    section("sortlist", padded("", (count + 1) * index));
    section("formats", formats);
    section("value_label_names", padded(labels.empty() ? "" : "set", count * nameSize()));
    section("variable_labels", padded("", count * (old ? 81 : 321)));
    section("characteristics", "");
    section("data", data);
    section("strls", longStrings);
    section("value_labels", labelBytes());
    map += bytesOf(start + body.size(), 8) + bytesOf(start + body.size() + 12, 8);
    return head + "<map>" + map + "</map>" + body + "</stata_dta>";
  }
};

// Uncompressed.
struct SpssFile {
  std::string created = "01 Jan 24";
  std::size_t weight = 0;  // the cell of a row that holds it, counted from 1
  std::size_t rows = 0;
  std::string data;
  std::string longWidths;
  std::string records;
  std::size_t cells = 0;

  // A width of 0 is a number.
  void addVariable(const std::string& name, std::size_t width = 0) {
    const std::string format = bytesOf(width == 0 ? 0x050802 : 0x010000 | width << 8, 4);
    for (std::size_t used = 0; used == 0 || used < width; used += 8, ++cells) {
      records += bytesOf(2, 4) + bytesOf(used == 0 ? width : ~0U, 4) + bytesOf(0, 8);
      records += format + format + padded(name, 8, ' ');
    }
  }

  std::string bytes() const {
    const auto extension = [](int kind, const std::string& text) {
      if (text.empty()) return text;
      return bytesOf(7, 4) + bytesOf(kind, 4) + bytesOf(1, 4) + bytesOf(text.size(), 4) + text;
    };
    return padded("$FL2@(#) SPSS DATA FILE", 64, ' ') + bytesOf(2, 4) + bytesOf(cells, 4) +
           bytesOf(0, 4) + bytesOf(weight, 4) + bytesOf(rows, 4) + doubleBytes(100) +
           padded(created + "10:00:00", 84, ' ') + records + extension(14, longWidths) +
           bytesOf(999, 8) + data;
  }
};

// One numeric column x, on a page of subheaders and, unless it is compressed, a page of rows.
struct SasFile {
  static constexpr std::size_t kPage = 4096;

  std::vector<double> values;
  std::vector<std::size_t> deleted;
  bool compressed = false;
  std::string format;
  std::size_t uncountedDeletions = 0;

  std::string subheaderPage() const {
    const auto sized = [](std::uint32_t signature, const std::string& contents) {
      return bytesOf(signature, 4) + bytesOf(contents.size() + 8, 8) + contents + bytesOf(0, 8);
    };
    const auto textAt = [](std::size_t offset, std::size_t size) {
      return bytesOf(0, 2) + bytesOf(offset, 2) + bytesOf(size, 2);
    };
    std::vector<std::pair<std::string, int>> subheaders = {
        {padded(padded(bytesOf(0xF7F7F7F7, 4), 20) + bytesOf(8, 4) + bytesOf(values.size(), 4) +
                    bytesOf(deleted.size() + uncountedDeletions, 4),
                480),
         0},
        {bytesOf(0xF6F6F6F6, 4) + bytesOf(1, 8), 0},
        {sized(0xFFFFFFFD, padded("x   " + format, 32)), 0},
        {sized(0xFFFFFFFF, padded(textAt(8, 1), 8)), 0},
        {sized(0xFFFFFFFC, bytesOf(0, 4) + bytesOf(8, 6) + bytesOf(1, 2)), 0},
        {padded(padded(bytesOf(0xFFFFFBFE, 4), 34) + textAt(12, format.size()), 52), 0}};
    for (std::size_t row = 0; row < values.size() && compressed; ++row) {
      const bool gone = std::count(deleted.begin(), deleted.end(), row) > 0;
      subheaders.emplace_back('\x87' + doubleBytes(values[row]), gone ? 5 : 4);
    }
    std::string top =
        padded("", 18) + bytesOf(subheaders.size(), 2) + bytesOf(subheaders.size(), 4);
    std::string bottom;
    for (const auto& [contents, state] : subheaders) {
      bottom.insert(0, contents);
      top += bytesOf(kPage - bottom.size(), 4) + bytesOf(contents.size(), 4) + bytesOf(state, 1) +
             bytesOf(state != 0, 3);
    }
    return padded(top, kPage - bottom.size()) + bottom;
  }

  std::string rowPage() const {
    constexpr std::size_t kFree = 100;
    std::string page = padded("", 12) + bytesOf(kFree, 4) +
                       bytesOf(deleted.empty() ? 0x100 : 0x180, 2) + bytesOf(values.size(), 6);
    for (const double value : values) page += doubleBytes(value);
    const std::size_t bits = page.size() + kFree;
    page.resize(kPage);
    for (const std::size_t row : deleted)
      page[bits + row / 8] |= static_cast<char>(0x80 >> row % 8);
    return page;
  }

  std::string bytes() const {
    std::string head = padded("", 12) + bytesOf(0xCF1114B36081EAC2, 8) +
                       bytesOf(0x8C31C709000892BD, 8) + bytesOf(0x11101F18, 4) +
                       bytesOf(0x3102013222002222, 8);
    head = padded(padded(head, 70) + '\x14', 196) + bytesOf(1024, 4) + bytesOf(kPage, 4) +
           bytesOf(compressed ? 1 : 2, 12) + "9.0401M6";
    return padded(head, 1024) + subheaderPage() + (compressed ? "" : rowPage());
  }
};

inline std::string transportHeader(const std::string& kind, const std::string& numbers = "") {
  return fmt::format("HEADER RECORD*******{:8}HEADER RECORD!!!!!!!{:0<30}  ", kind, numbers);
}

// A data set with one column of the whole numbers from 1 to `rows`, which is below 16.
inline std::string transportMember(const std::string& name, const std::string& column, int rows) {
  const std::string stamp = "01JAN24:10:00:00";
  const std::string variable =
      padded(std::string("\0\1\0\0\0\x08\0\1", 8) + padded(column, 56, ' '), 140);
  std::string data;
  for (int row = 1; row <= rows; ++row) data += padded({'\x41', static_cast<char>(row << 4)}, 8);
  return transportHeader("MEMBER", "000000000000000001600000000140") + transportHeader("DSCRPTR") +
         padded(fmt::format("SAS     {:8}SASDATA 9.4", name), 64, ' ') + stamp +
         padded(stamp, 80, ' ') + transportHeader("NAMESTR", "0000000001") +
         padded(variable, 160, ' ') + transportHeader("OBS") +
         padded(data, (data.size() + 79) / 80 * 80, ' ');
}

inline std::string transportFile(const std::string& members) {
  const std::string stamp = "01JAN24:10:00:00";
  return transportHeader("LIBRARY") + padded("SAS     SAS     SASLIB  9.4", 64, ' ') + stamp +
         padded(stamp, 80, ' ') + members;
}

}  // namespace kinscope::testing
