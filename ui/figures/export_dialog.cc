#include "ui/figures/export_dialog.h"

#include <QApplication>
#include <QClipboard>
#include <QFontDatabase>
#include <QMimeData>
#include <QStackedWidget>
#include <QTabBar>
#include <algorithm>

#include "core/report/figure_contents.h"
#include "core/report/figure_numbers.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/qt_text.h"
#include "ui/figures/figure_export.h"
#include "ui/figures/style_fields.h"
#include "ui/publish/table_actions.h"

namespace kinscope::ui {
namespace {

struct SizePreset {
  const char* name;
  double widthCm;
  std::optional<double> heightCm;
  double fontPoints;
  double dpi;
};

const SizePreset kSizePresets[] = {
    {"One column", 8.5, {}, 7, 600}, {"Two columns", 17.5, {}, 9, 600}, {"Slide", 30, 15, 18, 150}};

QHBoxLayout* sideBySide(std::initializer_list<QWidget*> widgets) {
  QHBoxLayout* row = makeRow(nullptr, 6);
  for (QWidget* widget : widgets) row->addWidget(widget, qobject_cast<QLabel*>(widget) ? 0 : 1);
  return row;
}

}  // namespace

ExportDialog::ExportDialog(Figure figure, FigureStyle style, QString suggestedName, QWidget* parent)
    : QDialog(parent),
      figure_(std::move(figure)),
      style_(std::move(style)),
      suggestedName_(std::move(suggestedName)) {
  setWindowTitle("Edit and export the figure");
  resize(1140, 630);
  redraw_.setSingleShot(true);
  connect(&redraw_, &QTimer::timeout, this, &ExportDialog::updatePreview);

  preview_->setObjectName("preview");
  preview_->setAlignment(Qt::AlignCenter);
  preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  auto* body = makeRow(nullptr, 18);
  body->addWidget(makeTabs());
  body->addWidget(preview_, 1);
  auto* column = makeColumn(this, 14, 16);
  column->addLayout(body, 1);
  column->addLayout(makeButtons());
  showSize();
  width_->setFocus();
}

FigureStyle ExportDialog::figureStyle() const { return withoutIdleEntries(style_); }

QWidget* ExportDialog::makeTabs() {
  auto* tabs = new QTabBar;
  tabs->setObjectName("figureTabs");
  tabs->setDrawBase(false);
  tabs->setExpanding(false);
  auto* pages = new QStackedWidget;
  connect(tabs, &QTabBar::currentChanged, pages, &QStackedWidget::setCurrentIndex);
  const auto addTab = [&](const QString& name, QWidget* fields) {
    fields->layout()->setContentsMargins(0, 4, 8, 0);
    pages->addWidget(makeScrollArea(fields));
    tabs->addTab(name);
  };
  auto* general = new QWidget;
  auto* form = new QFormLayout(general);
  form->setVerticalSpacing(6);
  addSizeFields(*form);
  addTextFields(*form);
  addTab("Size and a&xes", general);
  const StyleChanged changed = [this] { redraw_.start(); };
  addTab("S&eries", makeSeriesFields(figure_, style_, changed));
  if (figure_.panels.size() > 1) addTab("&Panels", makePanelFields(figure_, style_, changed));

  auto* side = new QWidget;
  side->setFixedWidth(400);
  QVBoxLayout* column = makeColumn(side, 6);
  column->addWidget(tabs);
  column->addWidget(pages, 1);
  return side;
}

void ExportDialog::addSizeFields(QFormLayout& form) {
  auto* presets = makeRow(nullptr, 6);
  for (const SizePreset& preset : kSizePresets) {
    QPushButton* button = makeButton(preset.name);
    presets->addWidget(button);
    connect(button, &QPushButton::clicked, this, [this, &preset] {
      style_.widthCm = preset.widthCm;
      // A narrow figure needs more height, since its text does not shrink with it.
      style_.heightCm = preset.heightCm;
      if (preset.widthCm < 10) style_.heightCm = style_.heightCmOf(figure_) + 1.5;
      style_.fontPoints = preset.fontPoints;
      style_.dpi = preset.dpi;
      showSize();
    });
  }
  form.addRow("Presets", presets);

  const auto bind = [this](QDoubleSpinBox* box, const char* name, auto store) {
    box->setObjectName(name);
    box->setAccessibleName(name);
    box->setLocale(QLocale::c());
    box->setButtonSymbols(QAbstractSpinBox::NoButtons);
    box->setKeyboardTracking(false);
    connect(box, &QDoubleSpinBox::valueChanged, this, [=, this](double value) {
      store(value);
      showSize();
    });
  };
  const auto centimetres = [this](double value) {
    return std::clamp(value * unit_->currentData().toDouble(), 2.0, 100.0);
  };
  unit_->addItem("cm", 1.0);
  unit_->addItem("inches", kCmPerInch);
  unit_->setAccessibleName("Unit");
  dpi_->setRange(50, 2400);
  dpi_->setDecimals(0);
  dpi_->setSuffix(" dpi");
  font_->setRange(4, 48);
  font_->setDecimals(1);
  font_->setSuffix(" pt");
  width_->setMaximum(100);
  height_->setMaximum(1000);
  bind(width_, "width", [=, this](double value) { style_.widthCm = centimetres(value); });
  bind(height_, "height", [=, this](double value) { style_.heightCm = centimetres(value); });
  bind(dpi_, "resolution", [this](double value) { style_.dpi = value; });
  bind(font_, "font size", [this](double value) { style_.fontPoints = value; });
  connect(unit_, &QComboBox::currentIndexChanged, this, &ExportDialog::showSize);
  connect(greyscale_, &QCheckBox::toggled, this, [this](bool on) {
    style_.greyscale = on;
    redraw_.start();
  });
  form.addRow("Size", sideBySide({width_, makeLabel("×"), height_, unit_}));
  form.addRow("Resolution", sideBySide({dpi_, greyscale_}));
}

void ExportDialog::addTextFields(QFormLayout& form) {
  auto* family = new QComboBox;
  family->setObjectName("font");
  family->setAccessibleName("Font");
  family->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  family->setMaxVisibleItems(16);
  family->addItem("Default", QString());
  for (const QString& name : QFontDatabase::families(QFontDatabase::Latin))
    family->addItem(name, name);
  if (family->findData(qs(style_.font)) < 0) family->addItem(qs(style_.font), qs(style_.font));
  family->setCurrentIndex(family->findData(qs(style_.font)));
  connect(family, &QComboBox::currentIndexChanged, this, [=, this] {
    style_.font = family->currentData().toString().toStdString();
    redraw_.start();
  });
  font_->setMaximumWidth(80);
  form.addRow("Font", sideBySide({family, font_}));

  auto* title = new QLineEdit(qs(style_.title));
  title->setObjectName("title");
  title->setPlaceholderText("None");
  connect(title, &QLineEdit::textChanged, this, [this](const QString& text) {
    style_.title = text.toStdString();
    redraw_.start();
  });
  form.addRow("&Title", title);
  const PanelGroup first = panelGroups(figure_).front();
  const StyleChanged changed = [this] { redraw_.start(); };
  addAxisFields(form, "X", first.xAxis(0), style_.x, changed);
  addAxisFields(form, "Y", first.panels.front().y, style_.y, changed);

  auto* legend = new QComboBox;
  legend->addItems({figure_.parts.empty() ? "Below" : "As each figure has it", "Above",
                    "Inside, top left", "Inside, top right", "Inside, bottom left",
                    "Inside, bottom right", "Hidden"});
  legend->setCurrentIndex(static_cast<int>(style_.legend));
  connect(legend, &QComboBox::currentIndexChanged, this, [this](int index) {
    style_.legend = static_cast<LegendPlace>(index);
    redraw_.start();
  });
  form.addRow("&Legend", legend);
}

QLayout* ExportDialog::makeButtons() {
  auto* row = makeRow(nullptr, 8);
  row->addWidget(status_, 1);
  const auto add = [&](const QString& text, ButtonLook look, void (ExportDialog::*action)()) {
    QPushButton* button = makeButton(text, look);
    connect(button, &QPushButton::clicked, this, action);
    row->addWidget(button);
    return button;
  };
  add("Cancel", ButtonLook::Normal, &QDialog::reject);
  add("&Keep changes", ButtonLook::Normal, &QDialog::accept);
  add("&Numbers…", ButtonLook::Normal, &ExportDialog::saveNumbers)->setObjectName("saveNumbers");
  add("&Copy", ButtonLook::Normal, &ExportDialog::copy);
  add("&Save as PDF, SVG or PNG…", ButtonLook::Primary, &ExportDialog::save)->setObjectName("save");
  return row;
}

void ExportDialog::showSize() {
  const double perUnit = unit_->currentData().toDouble();
  const std::pair<QDoubleSpinBox*, double> values[] = {
      {width_, style_.widthCm / perUnit},
      {height_, style_.heightCmOf(figure_) / perUnit},
      {dpi_, style_.dpi},
      {font_, style_.fontPoints}};
  for (const auto& [box, value] : values) {
    const QSignalBlocker quiet(box);
    box->setValue(value);
  }
  greyscale_->setChecked(style_.greyscale);
  redraw_.start();
}

void ExportDialog::resizeEvent(QResizeEvent* event) {
  QDialog::resizeEvent(event);
  redraw_.start();
}

void ExportDialog::updatePreview() {
  const QSizeF inches = inchesOf(figure_, style_);
  FigureStyle small = style_;
  small.dpi = devicePixelRatioF() * std::min({(preview_->width() - 24) / inches.width(),
                                              (preview_->height() - 24) / inches.height(), 160.0});
  if (small.dpi < 1) return;
  QPixmap picture = QPixmap::fromImage(figureImage(figure_, small));
  picture.setDevicePixelRatio(devicePixelRatioF());
  preview_->setPixmap(picture);
  status_->setText(statusText());
}

QString ExportDialog::statusText() const {
  const auto reversed = [](const FigureStyle::AxisStyle& axis) {
    return axis.min && axis.max && *axis.min >= *axis.max;
  };
  if (reversed(style_.x) || reversed(style_.y) ||
      std::ranges::any_of(style_.panels,
                          [&](const auto& panel) { return reversed(panel.second.y); })) {
    return "An axis must end above its start, so its end is ignored.";
  }
  if (!style_.font.empty() && !QFontDatabase::hasFamily(qs(style_.font))) {
    return "The font is not installed here, so the nearest one stands in.";
  }
  const QSize pixels = (inchesOf(figure_, style_) * style_.dpi).toSize();
  return QString("As PNG: %1 × %2 pixels").arg(pixels.width()).arg(pixels.height());
}

void ExportDialog::save() {
  focusNextChild();  // a number that is still being typed counts
  const QString file = chooseFileToSave(this, "Save the figure", suggestedName_,
                                        {"PDF (*.pdf)", "SVG (*.svg)", "PNG (*.png)"});
  const auto write = [&] { exportFigure(figure_, style_, toPath(file)); };
  if (!file.isEmpty() && reportingErrors(this, "The figure was not saved", write)) accept();
}

void ExportDialog::saveNumbers() {
  exportTable(this, figureNumbers(styled(figure_, style_)), suggestedName_ + "-numbers", ".csv");
}

void ExportDialog::copy() {
  focusNextChild();
  const auto write = [&] {
    auto data = std::make_unique<QMimeData>();
    data->setImageData(figureImage(figure_, style_));
    data->setData("image/svg+xml", figureSvg(figure_, style_));
    QApplication::clipboard()->setMimeData(data.release());
  };
  if (reportingErrors(this, "The figure was not copied", write)) accept();
}

}  // namespace kinscope::ui
