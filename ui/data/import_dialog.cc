#include "ui/data/import_dialog.h"

#include <QHeaderView>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/file_format.h"
#include "core/io/read_table.h"
#include "ui/common/qt_text.h"
#include "ui/forms/option_form.h"

namespace kinscope::ui {
namespace {

constexpr std::size_t kPreviewRows = 1000;
constexpr int kOthersPerRow = 3;

}  // namespace

ImportDialog::ImportDialog(Previewer& previewer, Project project, std::string name,
                           const FileOutline& outline, const QString& verb, QWidget* parent)
    : PreviewDialog(previewer, "Import options", verb, parent),
      project_(std::move(project)),
      name_(std::move(name)),
      source_(std::get<FileSource>(project_.findData(name_)->source)),
      outline_(outline),
      outlinedWith_(outlineOptions()),
      ruler_(new LayoutRuler(source_.options.layout)),
      columns_(new ColumnPicker(source_.options)),
      outlined_(FileStamp::of(source_.path)),
      polled_(outlined_) {
  setObjectName("import");
  // Only the file is tried. The design may name columns that the steps make, so it goes with them.
  *project_.findData(name_) = DataSet{.name = name_, .source = source_};
  auto* form = new QWidget;
  auto* column = makeColumn(form, 9, 14);
  auto* titles = makeColumn(nullptr, 0);
  titles->addWidget(makeLabel(qsPath(source_.path.filename()), TextLook::Heading));
  titles->addWidget(format_);
  column->addLayout(titles);
  column->addLayout(choicesPlace_);
  showChoices();
  column->addWidget(columns_, 1);
  setContents(form, 360, makeView());
  showText();
  form->findChild<QComboBox*>()->setFocus();

  connect(columns_, &ColumnPicker::edited, this, &ImportDialog::schedule);
  connect(columns_, &ColumnPicker::pointedAt, grid_, &DataGrid::goToColumn);
  connect(ruler_, &LayoutRuler::edited, this, &ImportDialog::schedule);
  auto* watch = new QTimer(this);
  connect(watch, &QTimer::timeout, this, [this] {
    const FileStamp now = FileStamp::of(source_.path);
    if (std::exchange(polled_, now) != now) schedule();
  });
  watch->start(700);
  schedule();
}

QWidget* ImportDialog::makeView() {
  text_->setObjectName("fileText");
  text_->setAccessibleName("The file's text");
  text_->horizontalHeader()->hide();
  text_->horizontalHeader()->setStretchLastSection(true);
  auto* view = new QWidget;
  auto* column = makeColumn(view, 4);
  others_->setSpacing(6);
  others_->setColumnStretch(kOthersPerRow, 1);
  column->addLayout(others_);
  column->addWidget(ruler_);
  column->addWidget(grid_, 1);
  column->addWidget(text_, 1);
  column->addWidget(asText_);
  text_->hide();
  connect(asText_, &QCheckBox::toggled, text_, &QWidget::setVisible);
  return view;
}

ReadOptions ImportDialog::outlineOptions() const {
  const ReadOptions& chosen = source_.options;
  ReadOptions options{.member = chosen.member, .layoutFile = chosen.layoutFile};
  if (chosen.separator && !outline_.codebooks.empty()) options.separator = ',';
  if (!chosen.layout.empty()) options.layout.emplace_back();
  return options;
}

void ImportDialog::showOutline(FileOutline outline) {
  const bool sameChoices = outline.format == outline_.format && outline.sheets == outline_.sheets &&
                           outline.members == outline_.members &&
                           outline.recordTypes == outline_.recordTypes;
  outline_ = std::move(outline);
  showText();
  if (sameChoices) return;
  if (outline_.sheets.empty()) source_.options.sheet.clear();
  if (outline_.recordTypes.empty()) source_.options.recordType.clear();
  const QString focused = focusWidget() != nullptr ? focusWidget()->objectName() : "";
  showChoices();
  restoreTabOrder(*columns_->parentWidget());
  if (auto* again = choices_->findChild<QComboBox*>(focused)) again->setFocus();
  if (layoutSource_ != nullptr && focused == layoutSource_->objectName()) layoutSource_->setFocus();
}

void ImportDialog::showChoices() {
  format_->setText("Read as " + qs(formatName(outline_.format)));
  clearLayout(choicesPlace_);
  layoutSource_ = nullptr;
  if (outline_.format == FileFormat::Delimited || outline_.format == FileFormat::FixedWidth) {
    layoutSource_ = new LayoutSource(source_.options, outline_, source_.path);
    choicesPlace_->addWidget(labelledField("Layout", layoutSource_));
    connect(layoutSource_, &LayoutSource::edited, this, [this] {
      choices_->display();
      ruler_->display(outline_.firstLines);
      schedule();
    });
  }
  choices_ = new LayoutChoices(source_.options, outline_);
  choicesPlace_->addWidget(choices_);
  connect(choices_, &LayoutChoices::edited, this, &ImportDialog::schedule);
}

void ImportDialog::showText() {
  ruler_->display(outline_.firstLines);
  std::vector<std::string> lines;
  lines.reserve(outline_.firstLines.size());
  for (const std::string& line : outline_.firstLines) {
    lines.push_back(line.empty() ? " " : join(split(line, '\t'), " → "));
  }
  text_->display(std::make_shared<const Table>(std::vector{Column::text("Text", lines)}));
  asText_->setVisible(!lines.empty());
  if (lines.empty() || !ruler_->isHidden()) asText_->setChecked(false);
}

void ImportDialog::preview() {
  if (polled_ == outlined_ && outlineOptions() == outlinedWith_) return readStart();
  previewer_.start([this, path = source_.path, stamp = polled_, options = outlineOptions(),
                    before = outline_](Progress& progress) {
    FileOutline outline;
    try {
      outline = outlineOf(path, progress, options);
    } catch (const Error&) {
      outline = before;  // the reading will say what is wrong
      outline.firstLines.clear();
    }
    return [this, outline, stamp, options] {
      outlined_ = stamp;
      outlinedWith_ = options;
      showOutline(outline);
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
  choices_->display(start.detected);
  if (layoutSource_ != nullptr) layoutSource_->display(start.detected);
  columns_->setDecimalMark(start.detected.decimalMark.value_or('.'));
  columns_->setColumns(start.table);
  columns_->fill(source_.options);
  if (columns_->loadsNothing()) {
    notice_->list(Notice::Kind::Prompt, {"Tick the columns to load."});
    offer({});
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
    if (!whole.table) return [this, problem = problemOf(whole)] { showProblem(problem); };
    return [this, table = whole.table] { showTable(table); };
  });
}

void ImportDialog::showTable(const TablePtr& table) {
  grid_->display(table);
  grid_->show();
  summary_->setText(sizeText(*table));
  std::vector<std::string> remarks = table->warnings;
  remarks.insert(remarks.end(), table->notes.begin(), table->notes.end());
  notice_->list(table->warnings.empty() ? Notice::Kind::Prompt : Notice::Kind::Warning, remarks);
  offer(otherReadingsOf(*table));
  conclude(true);
}

void ImportDialog::showProblem(const std::string& problem) {
  grid_->display(nullptr);
  grid_->setVisible(asText_->isHidden() || !ruler_->isHidden());
  asText_->setChecked(!asText_->isHidden() && ruler_->isHidden());
  summary_->clear();
  notice_->list(Notice::Kind::Error, {problem});
  offer({});
  conclude(false);
}

// Any others come into view as these are settled.
void ImportDialog::offer(const std::vector<OtherReading>& others) {
  clearLayout(others_);
  for (int i = 0; i < std::min<int>(others.size(), 3 * kOthersPerRow); ++i) {
    const QString label = qs(others[i].label);
    QPushButton* button =
        makeButton(buttonText(fontMetrics().elidedText(label, Qt::ElideRight, 210)));
    button->setObjectName("otherReading");
    button->setToolTip(tipText(label));
    others_->addWidget(button, i / kOthersPerRow, i % kOthersPerRow);
    connect(button, &QPushButton::clicked, this, [this, choose = others[i].choose] {
      columns_->fill(source_.options);
      choose(source_.options);
      columns_->adopt(source_.options);
      choices_->display();
      offer({});
      schedule();
    });
  }
}

}  // namespace kinscope::ui
