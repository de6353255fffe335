#include "ui/data/layout_choices.h"

#include <QAbstractItemView>
#include <QComboBox>

#include "core/io/code_pages.h"
#include "core/io/file_format.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

// For a value that a list of choices lacks.
QString choiceText(const std::string& name) { return qs(name); }
QString choiceText(const std::optional<char>& mark) { return QChar(mark.value_or(' ')); }
template <typename Value>
QString choiceText(const std::optional<Value>& value) {
  return QString::number(static_cast<std::size_t>(value.value_or(Value())));
}

QGridLayout* makeChoiceGrid(QWidget* parent) {
  auto* grid = new QGridLayout(parent);
  grid->setContentsMargins({});
  grid->setSpacing(8);
  grid->setColumnStretch(0, 1);
  grid->setColumnStretch(1, 1);
  return grid;
}

std::vector<std::pair<QString, std::optional<std::size_t>>> rowChoices() {
  std::vector<std::pair<QString, std::optional<std::size_t>>> rows;
  for (std::size_t row = 1; row <= 200; ++row) rows.emplace_back(QString("Row %1").arg(row), row);
  return rows;
}

}  // namespace

// The first item leaves the field empty, and says what was detected.
template <typename Value>
void LayoutChoices::add(QGridLayout* grid, const QString& name, const QString& label,
                        Value ReadOptions::*field, Choices<Value> choices) {
  choices.insert(choices.begin(), {"Detect", Value()});
  auto* box = new QComboBox;
  box->setObjectName(name);
  box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  for (const auto& choice : choices) box->addItem(choice.first);
  box->view()->setMinimumWidth(box->view()->sizeHintForColumn(0) + 24);
  const int count = grid->count();
  grid->addWidget(labelledField(label, box), count / 2, count % 2);

  const auto known = std::make_shared<Choices<Value>>(std::move(choices));
  const auto position = [known, box](const Value& value) {
    const auto same = [&](const auto& choice) { return choice.second == value; };
    const auto index = std::find_if(known->begin(), known->end(), same) - known->begin();
    if (index == std::ssize(*known))
      box->addItem(known->emplace_back(choiceText(value), value).first);
    return static_cast<int>(index);
  };
  connect(box, &QComboBox::activated, this, [=, this](int index) {
    options_.*field = (*known)[index].second;
    emit edited();
  });
  displays_.emplace_back([=, this](const ReadOptions& detected) {
    box->setCurrentIndex(position(options_.*field));
    if (box->currentIndex() != 0 || detected.*field == Value()) return;
    box->setItemText(0, "Auto: " + box->itemText(position(detected.*field)).section("  ·", 0, 0));
  });
}

LayoutChoices::LayoutChoices(ReadOptions& options, const FileOutline& outline) : options_(options) {
  const bool text = outline.format == FileFormat::Delimited;
  const bool fixed = outline.format == FileFormat::FixedWidth;
  const bool workbook = isWorkbook(outline.format);
  auto* column = makeColumn(this, 4);
  QGridLayout* grid = makeChoiceGrid(nullptr);
  column->addLayout(grid);
  if (outline.members.size() > 1 || outline.format == FileFormat::Archive) {
    Choices<std::string> members;
    for (const std::string& member : outline.members) members.emplace_back(qs(member), member);
    add(grid, "member", "File in the archive", &ReadOptions::member, members);
  }
  if (outline.recordTypes.size() > 1) {
    Choices<std::string> types;
    for (const Codebook::RecordType& type : outline.recordTypes) {
      types.emplace_back(qs(type.label.empty() ? type.code : type.label), type.code);
    }
    add(grid, "recordType", "One row for each", &ReadOptions::recordType, types);
  }
  if (text) {
    add(grid, "separator", "Separator", &ReadOptions::separator,
        {{"Comma", ','},
         {"Semicolon", ';'},
         {"Tab", '\t'},
         {"Bar", '|'},
         {"Spaces", ' '},
         {"Colon", ':'},
         {"Tilde", '~'}});
  }
  if (!outline.sheets.empty()) {
    Choices<std::string> sheets;
    for (const std::string& sheet : outline.sheets) sheets.emplace_back(qs(sheet), sheet);
    add(grid, "sheet", workbook ? "Sheet" : "Data set", &ReadOptions::sheet, sheets);
  }
  if (text || workbook) {
    auto rows = rowChoices();
    rows.insert(rows.begin(), {"No header", 0});
    add(grid, "headerRow", "Header row", &ReadOptions::headerRow, rows);
  }
  if (fixed) add(grid, "dataRow", "First row of data", &ReadOptions::dataRow, rowChoices());
  if (text || workbook || fixed) {
    add(grid, "decimalMark", "Decimal mark", &ReadOptions::decimalMark,
        {{"Point (1.5)", '.'}, {"Comma (1,5)", ','}});
  }
  if (text || workbook || (fixed && !options.layout.empty())) {
    add(grid, "dateOrder", "Dates", &ReadOptions::dateOrder,
        {{"Day first", DateOrder::DayFirst}, {"Month first", DateOrder::MonthFirst}});
  }
  if (!workbook && outline.format != FileFormat::Parquet) addEncodings(grid, outline.legacyWords);
  if (text || workbook) {
    const bool used = options.dataRow || options.footerRows || options.noneIsZero ||
                      options.quoting || options.padShortRows || options.rowNames;
    column->addWidget(new Fold("Rows and quotes", makeRareChoices(text), used));
  }
  display();
}

void LayoutChoices::display(const ReadOptions& detected) {
  for (const auto& each : displays_) each(detected);
}

void LayoutChoices::addEncodings(QGridLayout* grid, const std::string& legacyWords) {
  Choices<std::string> encodings;
  for (const std::string encoding :
       {"UTF-8",   "UTF-16LE",     "UTF-16BE",     "Windows-1252", "CP850",
        "CP437",   "Macintosh",    "ISO-8859-15",  "Windows-1250", "ISO-8859-2",
        "CP852",   "Windows-1254", "Windows-1257", "Windows-1251", "KOI8-R",
        "CP866",   "Windows-1253", "Windows-1255", "Windows-1256", "Shift_JIS",
        "GB18030", "Big5",         "EUC-KR"}) {
    const std::string words = encoding.starts_with("UTF") ? "" : wordsAs(legacyWords, encoding);
    encodings.emplace_back(qs(encoding) + (words.empty() ? "" : "  ·  " + qs(words)), encoding);
  }
  add(grid, "encoding", "Encoding", &ReadOptions::encoding, encodings);
}

QWidget* LayoutChoices::makeRareChoices(bool text) {
  auto* content = new QWidget;
  QGridLayout* grid = makeChoiceGrid(content);
  add(grid, "dataRow", "First row of data", &ReadOptions::dataRow, rowChoices());
  Choices<std::optional<std::size_t>> footers = {{"Keep all", 0}};
  for (std::size_t rows = 1; rows <= 30; ++rows) {
    footers.emplace_back(QString("Leave out %1").arg(rows), rows);
  }
  add(grid, "footerRows", "Last rows", &ReadOptions::footerRows, footers);
  add(grid, "none", "“None” among numbers", &ReadOptions::noneIsZero,
      {{"Missing", false}, {"Zero", true}});
  if (!text) return content;
  add(grid, "quotes", "Quotes", &ReadOptions::quoting,
      {{"Standard", Quoting::Doubled},
       {"Backslashes", Quoting::Backslash},
       {"Loose", Quoting::Loose}});
  add(grid, "shortRows", "Short rows", &ReadOptions::padShortRows,
      {{"Refuse", false}, {"Accept", true}});
  add(grid, "unnamedColumn", "Unnamed column", &ReadOptions::rowNames,
      {{"First (row names)", true}, {"Last", false}});
  return content;
}

}  // namespace kinscope::ui
