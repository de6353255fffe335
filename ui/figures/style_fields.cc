#include "ui/figures/style_fields.h"

#include <QCheckBox>
#include <QColorDialog>
#include <QComboBox>
#include <QLineEdit>
#include <algorithm>

#include "core/report/figure_contents.h"
#include "ui/common/number_slider.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"
#include "ui/figures/figure_look.h"

namespace kinscope::ui {
namespace {

// Each in the order of its enumeration.
const QStringList kColorLabels = {"Blue", "Orange", "Green", "Purple",
                                  "Sky",  "Amber",  "Grey",  "Black"};
const QStringList kMarkerLabels = {"Dot",     "Ring",     "Square", "Open square",
                                   "Diamond", "Triangle", "Cross"};
const QStringList kStrokeLabels = {"Solid", "Dashed", "Dotted", "Long dashes", "Dash and dot"};

// A choice that is back at the analysis's own is none, and so follows the analysis again.
template <typename Value>
std::optional<Value> unlessUsual(Value chosen, const Value& usual) {
  return chosen == usual ? std::nullopt : std::optional(std::move(chosen));
}

QLineEdit* makeWordingField(const QString& name, const std::string& usual,
                            std::optional<std::string>& text, const StyleChanged& changed) {
  auto* field = new QLineEdit(qs(text.value_or(usual)));
  field->setObjectName(name);
  field->setAccessibleName(name);
  field->setPlaceholderText("None");
  field->setCursorPosition(0);
  QObject::connect(field, &QLineEdit::textChanged, [=, &text](const QString& typed) {
    text = unlessUsual(typed.toStdString(), usual);
    changed();
  });
  return field;
}

QCheckBox* makeShownBox(const std::string& name, bool& hidden, const StyleChanged& changed) {
  auto* box = new QCheckBox;
  box->setObjectName("Show " + qs(name));
  box->setAccessibleName(box->objectName());
  box->setToolTip(tipText(box->objectName()));
  box->setChecked(!hidden);
  QObject::connect(box, &QCheckBox::toggled, [=, &hidden](bool shown) {
    hidden = !shown;
    changed();
  });
  return box;
}

QComboBox* makeLookBox(const QString& name, const QStringList& labels) {
  auto* box = new QComboBox;
  box->setObjectName(name);
  box->setAccessibleName(name);
  box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  box->addItems(labels);
  return box;
}

template <typename Enum>
QComboBox* makeShapeBox(const QString& name, const QStringList& labels, Enum usual,
                        std::optional<Enum>& chosen, const StyleChanged& changed) {
  QComboBox* box = makeLookBox(name, labels);
  box->setCurrentIndex(static_cast<int>(chosen.value_or(usual)));
  // Even the usual one is a choice, since it keeps a grey figure from varying it.
  QObject::connect(box, &QComboBox::activated, [=, &chosen](int index) {
    chosen = static_cast<Enum>(index);
    changed();
  });
  return box;
}

QIcon swatchOf(Color color) {
  QPixmap swatch(12, 12);
  swatch.fill(FigureLook().color(color));
  return swatch;
}

QComboBox* makeColorBox(const QString& name, Color usual, std::optional<Color>& chosen,
                        const StyleChanged& changed) {
  QComboBox* box = makeLookBox(name, kColorLabels + QStringList("Other…"));
  const int other = box->count() - 1;
  for (int i = 0; i < other; ++i) box->setItemIcon(i, swatchOf(static_cast<Color>(i)));
  const auto show = [=, &chosen] {
    const Color color = chosen.value_or(usual);
    box->setItemIcon(other, customRgb(color) ? swatchOf(color) : QIcon());
    box->setCurrentIndex(customRgb(color) ? other : static_cast<int>(color));
  };
  show();
  QObject::connect(box, &QComboBox::activated, [=, &chosen](int index) {
    if (index != other) {
      chosen = unlessUsual(static_cast<Color>(index), usual);
    } else if (const QColor own =
                   QColorDialog::getColor(FigureLook().color(chosen.value_or(usual)), box, name);
               own.isValid()) {
      chosen = customColor(own.rgb() & RGB_MASK);
    }
    show();
    changed();
  });
  return box;
}

void enableWhileTicked(QWidget* fields, const QCheckBox* tick) {
  fields->setEnabled(tick->isChecked());
  QObject::connect(tick, &QCheckBox::toggled, fields, &QWidget::setEnabled);
}

}  // namespace

void addAxisFields(QFormLayout& form, const QString& name, const Axis& axis,
                   FigureStyle::AxisStyle& style, const StyleChanged& changed) {
  if (axis.hidden) return;
  form.addRow(name + " axis", makeWordingField(name + " title", axis.title, style.title, changed));
  if (!axis.categories.empty()) return;
  const auto endField = [&](std::optional<double>& end, const QString& which) {
    auto* field = new QLineEdit(end ? QString::number(*end, 'g', 12) : "");
    field->setPlaceholderText("Automatic");
    field->setAccessibleName(name + " " + which);
    QObject::connect(field, &QLineEdit::textChanged, [=, &end](const QString& text) {
      end = typedNumber(text);
      setLook(field, end || text.isEmpty() ? "" : "wrong");
      changed();
    });
    return field;
  };
  QHBoxLayout* ends = makeRow(nullptr, 6);
  ends->addWidget(endField(style.min, "from"), 1);
  ends->addWidget(makeLabel("to"));
  ends->addWidget(endField(style.max, "to"), 1);
  form.addRow("from", ends);
}

QWidget* makeSeriesFields(const Figure& figure, FigureStyle& style, const StyleChanged& changed) {
  auto* fields = new QWidget;
  QVBoxLayout* list = makeColumn(fields, 12);
  list->addWidget(makeLabel("Tick what to draw, and type its text in the legend.", TextLook::Help));
  for (const Series& series : seriesOf(figure)) {
    FigureStyle::SeriesStyle& own = style.series[series.name];
    const QString of = " of " + qs(series.name);
    QCheckBox* tick = makeShownBox(series.name, own.hidden, changed);
    tick->setEnabled(series.kind == Series::Kind::Marks || own.hidden);
    auto* body = new QWidget;
    QVBoxLayout* column = makeColumn(body, 4);
    column->addWidget(makeWordingField("Text" + of, series.name, own.label, changed));
    QHBoxLayout* looks = makeRow(nullptr, 4);
    column->addLayout(looks);
    if (series.kind != Series::Kind::MissingRegions)
      looks->addWidget(makeColorBox("Colour" + of, series.color, own.color, changed), 1);
    if (series.marker)
      looks->addWidget(
          makeShapeBox("Marker" + of, kMarkerLabels, *series.marker, own.marker, changed), 1);
    if (series.stroke)
      looks->addWidget(
          makeShapeBox("Line" + of, kStrokeLabels, *series.stroke, own.stroke, changed), 1);
    QHBoxLayout* row = makeRow(nullptr, 0);
    tick->setFixedHeight(30);
    row->addWidget(tick, 0, Qt::AlignTop);
    row->addWidget(body, 1);
    list->addLayout(row);
    enableWhileTicked(body, tick);
  }
  list->addStretch();
  return fields;
}

QWidget* makePanelFields(const Figure& figure, FigureStyle& style, const StyleChanged& changed) {
  auto* fields = new QWidget;
  QVBoxLayout* list = makeColumn(fields, 12);
  const std::vector<std::string> names = panelNames(figure);
  for (const PanelGroup& group : panelGroups(figure)) {
    if (!group.part.title.empty())
      list->addWidget(makeLabel(qs(group.part.title), TextLook::Section));
    QList<QCheckBox*> ticks;
    for (std::size_t i = 0; i < group.panels.size(); ++i) {
      const std::string& name = names[group.first + i];
      FigureStyle::PanelStyle& own = style.panels[name];
      ticks << makeShownBox(name, own.hidden, changed);
      ticks.back()->setText(
          buttonText(fields->fontMetrics().elidedText(qs(name), Qt::ElideMiddle, 300)));
      auto* body = new QWidget;
      auto* form = new QFormLayout(body);
      form->setContentsMargins(24, 0, 0, 0);
      form->setVerticalSpacing(4);
      form->addRow("Title", makeWordingField("Title of " + qs(name), group.panels[i].title,
                                             own.title, changed));
      addAxisFields(*form, "Y", group.panels[i].y, own.y, changed);
      QVBoxLayout* row = makeColumn(nullptr, 4);
      row->addWidget(ticks.back());
      row->addWidget(body);
      list->addLayout(row);
      enableWhileTicked(body, ticks.back());
    }
    // The last panel that shows cannot be hidden.
    const auto guardLast = [ticks] {
      const auto shown = std::ranges::count_if(ticks, &QCheckBox::isChecked);
      for (QCheckBox* tick : ticks) tick->setEnabled(shown > 1 || !tick->isChecked());
    };
    guardLast();
    for (QCheckBox* tick : ticks) QObject::connect(tick, &QCheckBox::toggled, guardLast);
  }
  list->addStretch();
  return fields;
}

FigureStyle withoutIdleEntries(FigureStyle style) {
  const auto idle = [](const auto& entry) { return entry.second == decltype(entry.second)(); };
  std::erase_if(style.series, idle);
  std::erase_if(style.panels, idle);
  return style;
}

}  // namespace kinscope::ui
