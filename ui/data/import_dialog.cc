#include "ui/data/import_dialog.h"

#include <QHeaderView>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/file_format.h"
#include "core/io/missing_codes.h"
#include "core/io/read_table.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {
namespace {

constexpr std::size_t kPreviewRows = 1000;

QString choiceText(const std::string& name) { return qs(name); }
QString choiceText(const std::optional<char>& mark) { return QChar(mark.value_or(' ')); }
QString choiceText(const std::optional<DateOrder>&) { return {}; }
QString choiceText(const std::optional<std::size_t>& row) {
  return QString("Row %1").arg(row.value_or(0));
}

std::map<std::string, std::vector<std::string>> suspectsIn(const Table& table) {
  std::map<std::string, std::vector<std::string>> suspects;
  for (const Column& column : table.columns()) {
    const std::string codes = suspectedCodes(column);
    if (!codes.empty()) suspects[column.name()] = split(codes, '/');
  }
  return suspects;
}

}  // namespace

ImportDialog::ImportDialog(Previewer& previewer, Project project, std::string name,
                           const FileOutline& outline, const QString& verb, QWidget* parent)
    : PreviewDialog(previewer, "Import options", verb, parent),
      project_(std::move(project)),
      name_(std::move(name)),
      source_(std::get<FileSource>(project_.findData(name_)->source)),
      columns_(new ColumnPicker(source_.options)),
      outlined_(FileStamp::of(source_.path)),
      polled_(outlined_) {
  setObjectName("import");
  project_.findData(name_)->setAllSteps({});
  auto* form = new QWidget;
  auto* column = makeColumn(form, 9, 14);
  auto* titles = makeColumn(nullptr, 0);
  titles->addWidget(makeLabel(qsPath(source_.path.filename()), TextLook::Heading));
  titles->addWidget(makeLabel("Read as " + qs(formatName(outline.format)), TextLook::Help));
  column->addLayout(titles);
  choices_->setSpacing(8);
  choices_->setColumnStretch(0, 1);
  choices_->setColumnStretch(1, 1);
  column->addLayout(choices_);
  column->addWidget(columns_, 1);
  addLayoutChoices(outline);
  declare_->setObjectName("declare");
  notice_->addButton(declare_);
  declare_->hide();
  setContents(form, 360, makeView());
  showText(outline);
  form->findChild<QComboBox*>()->setFocus();

  connect(columns_, &ColumnPicker::edited, this, &ImportDialog::schedule);
  connect(columns_, &ColumnPicker::pointedAt, grid_, &DataGrid::goToColumn);
  connect(declare_, &QPushButton::clicked, this, [this] { columns_->declareMissing(suspects_); });
  auto* watch = new QTimer(this);
  connect(watch, &QTimer::timeout, this, [this] {
    const FileStamp now = FileStamp::of(source_.path);
    if (std::exchange(polled_, now) != now) schedule();
  });
  watch->start(700);
  schedule();
}

// The first item leaves the field empty, and says what was detected.
template <typename Value>
void ImportDialog::addChoice(const QString& name, const QString& label, Value ReadOptions::*field,
                             Choices<Value> choices) {
  choices.insert(choices.begin(), {"Detect", Value()});
  const auto position = [&choices](const Value& value) {
    return std::find_if(choices.begin(), choices.end(),
                        [&](const auto& choice) { return choice.second == value; }) -
           choices.begin();
  };
  const Value& given = source_.options.*field;
  if (position(given) == std::ssize(choices)) choices.emplace_back(choiceText(given), given);
  auto* box = new QComboBox;
  box->setObjectName(name);
  box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  for (const auto& choice : choices) box->addItem(choice.first);
  box->setCurrentIndex(static_cast<int>(position(given)));
  const int count = choices_->count();
  choices_->addWidget(labelledField(label, box), count / 2, count % 2);
  connect(box, &QComboBox::activated, this, [=, this](int index) {
    source_.options.*field = choices[index].second;
    schedule();
  });
  showDetected_.emplace_back([=](const ReadOptions& detected) {
    if (box->currentIndex() != 0 || detected.*field == Value()) return;
    QString text = choiceText(detected.*field);
    for (const auto& choice : choices) {
      if (choice.second == detected.*field) text = choice.first;
    }
    box->setItemText(0, "Auto: " + text);
  });
}

void ImportDialog::addLayoutChoices(const FileOutline& outline) {
  const bool text = outline.format == FileFormat::Delimited;
  const bool workbook = outline.format == FileFormat::Excel;
  if (text) {
    addChoice("separator", "Separator", &ReadOptions::separator,
              {{"Comma", ','},
               {"Semicolon", ';'},
               {"Tab", '\t'},
               {"Bar", '|'},
               {"Spaces", ' '},
               {"Colon", ':'},
               {"Tilde", '~'}});
  }
  if (workbook) {
    Choices<std::string> sheets;
    for (const std::string& sheet : outline.sheets) sheets.emplace_back(qs(sheet), sheet);
    addChoice("sheet", "Sheet", &ReadOptions::sheet, sheets);
  }
  if (text || workbook) {
    Choices<std::optional<std::size_t>> rows = {{"No header", 0}};
    for (std::size_t row = 1; row <= 200; ++row) rows.emplace_back(QString("Row %1").arg(row), row);
    addChoice("headerRow", "Header row", &ReadOptions::headerRow, rows);
    addChoice("decimalMark", "Decimal mark", &ReadOptions::decimalMark,
              {{"Point (1.5)", '.'}, {"Comma (1,5)", ','}});
    addChoice("dateOrder", "Dates", &ReadOptions::dateOrder,
              {{"Day first", DateOrder::DayFirst}, {"Month first", DateOrder::MonthFirst}});
  }
  if (workbook) return;
  Choices<std::string> encodings;
  for (const char* encoding :
       {"UTF-8",        "UTF-16LE",     "UTF-16BE",     "Windows-1252", "Windows-1250",
        "Windows-1251", "Windows-1253", "Windows-1254", "Windows-1255", "Windows-1256",
        "Windows-1257", "ISO-8859-2",   "ISO-8859-15",  "Macintosh",    "CP850",
        "KOI8-R",       "Shift_JIS",    "GB18030",      "Big5",         "EUC-KR"}) {
    encodings.emplace_back(encoding, encoding);
  }
  addChoice("encoding", "Encoding", &ReadOptions::encoding, encodings);
}

QWidget* ImportDialog::makeView() {
  text_->setObjectName("fileText");
  text_->setAccessibleName("The file's text");
  text_->horizontalHeader()->hide();
  text_->horizontalHeader()->setStretchLastSection(true);
  auto* view = new QWidget;
  auto* column = makeColumn(view, 4);
  column->addWidget(grid_, 1);
  column->addWidget(text_, 1);
  column->addWidget(asText_);
  text_->hide();
  connect(asText_, &QCheckBox::toggled, text_, &QWidget::setVisible);
  return view;
}

void ImportDialog::showText(const FileOutline& outline) {
  std::vector<std::string> lines;
  lines.reserve(outline.firstLines.size());
  for (const std::string& line : outline.firstLines) {
    lines.push_back(line.empty() ? " " : join(split(line, '\t'), " → "));
  }
  text_->display(std::make_shared<const Table>(std::vector{Column::text("Text", lines)}));
  asText_->setVisible(!lines.empty());
  if (lines.empty()) asText_->setChecked(false);
}

void ImportDialog::preview() {
  if (polled_ == outlined_) return readStart();
  previewer_.start([this, path = source_.path, stamp = polled_](Progress& progress) {
    FileOutline outline;
    try {
      outline = outlineOf(path, progress);
    } catch (const Error&) {
      outline = {};  // the reading will say what is wrong
    }
    return [this, outline, stamp] {
      outlined_ = stamp;
      showText(outline);
      readStart();
    };
  });
}

void ImportDialog::readStart() {
  ReadOptions layout = source_.options;
  layout.types.clear();
  layout.missingCodes.clear();
  layout.columns.clear();
  previewer_.start([this, layout, path = source_.path](Progress& progress) -> Previewer::Show {
    try {
      return [this, start = readFile(path, layout, progress, kPreviewRows)] { readWhole(start); };
    } catch (const Cancelled&) {
      throw;
    } catch (const std::exception& error) {
      return [this, problem = std::string(error.what())] { showProblem(problem); };
    }
  });
}

void ImportDialog::readWhole(const Reading& start) {
  for (const auto& show : showDetected_) show(start.detected);
  columns_->setColumns(start.table);
  columns_->fill(source_.options);
  if (columns_->loadsNothing()) {
    notice_->list(Notice::Kind::Prompt, {"Tick the columns to load."});
    declare_->hide();
    return conclude(false);
  }
  const ReadOptions& chosen = source_.options;
  if (chosen.columns.empty() && chosen.types.empty() && chosen.missingCodes.empty()) {
    grid_->display(std::make_shared<const Table>(start.table));
    summary_->setText("The first rows");
  }
  project_.findData(name_)->source = source_;
  previewer_.start([this, &previewer = previewer_, project = project_,
                    name = name_](Progress& progress) -> Previewer::Show {
    const DataOutcome whole = previewer.load(project, name, progress);
    if (!whole.table) {
      const std::string& problem = whole.preparation.problem;
      return [this, problem = problem.empty() ? whole.message : problem] { showProblem(problem); };
    }
    return [this, table = whole.table, suspects = suspectsIn(*whole.table)] {
      suspects_ = suspects;
      showTable(table);
    };
  });
}

void ImportDialog::showTable(const TablePtr& table) {
  grid_->display(table);
  grid_->show();
  summary_->setText(sizeText(*table));
  std::vector<std::string> remarks = table->warnings;
  remarks.insert(remarks.end(), table->notes.begin(), table->notes.end());
  notice_->list(table->warnings.empty() ? Notice::Kind::Prompt : Notice::Kind::Warning, remarks);
  declare_->setVisible(!suspects_.empty());
  conclude(true);
}

void ImportDialog::showProblem(const std::string& problem) {
  grid_->display(nullptr);
  grid_->setVisible(asText_->isHidden());
  asText_->setChecked(!asText_->isHidden());
  summary_->clear();
  notice_->list(Notice::Kind::Error, {problem});
  declare_->hide();
  conclude(false);
}

}  // namespace kinscope::ui
