#include "ui/data/typed_codes.h"

#include <QRegularExpression>
#include <algorithm>

#include "core/base/text.h"

namespace kinscope::ui {

std::vector<std::string> codesIn(QString text, char decimalMark) {
  if (decimalMark == ',') {
    text.replace(QRegularExpression(R"((?<![\d,])(\d+),(\d+)(?!,?\d))"), R"(\1.\2)");
  }
  std::vector<std::string> codes;
  for (const QString& part : text.replace(';', ',').replace(u'−', '-').split(',')) {
    const std::string code = part.simplified().toStdString();
    if (code.empty()) continue;
    const std::vector<std::string> words = split(code, ' ');
    if (std::all_of(words.begin(), words.end(), [](auto& word) { return !!parseNumber(word); })) {
      codes.insert(codes.end(), words.begin(), words.end());
    } else {
      codes.push_back(code);
    }
  }
  return codes;
}

}  // namespace kinscope::ui
