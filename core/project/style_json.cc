#include "core/project/style_json.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "core/base/text.h"
#include "core/project/record_reader.h"

namespace kinscope {
namespace {

// Each in the order of its enumeration.
const std::vector<std::string> kLegendPlaces = {
    "below", "above", "top-left", "top-right", "bottom-left", "bottom-right", "hidden"};
const std::vector<std::string> kColorNames = {"blue", "orange", "green", "purple",
                                              "sky",  "amber",  "grey",  "black"};
const std::vector<std::string> kMarkerNames = {"dot",     "ring",     "square", "open-square",
                                               "diamond", "triangle", "cross"};
const std::vector<std::string> kStrokeNames = {"solid", "dashed", "dotted", "long-dashed",
                                               "dash-dotted"};

std::optional<Color> readColor(RecordReader& record) {
  const std::optional<std::string> text = record.optionalText("color");
  if (!text) return std::nullopt;
  const auto named = std::ranges::find(kColorNames, *text);
  if (named != kColorNames.end()) return static_cast<Color>(named - kColorNames.begin());
  std::uint32_t rgb = 0;
  const char* end = text->data() + text->size();
  if (text->size() != 7 || text->front() != '#' ||
      std::from_chars(text->data() + 1, end, rgb, 16).ptr != end) {
    record.reject("color", "a colour such as “#1a5fb4”, or one of " + join(kColorNames, ", "));
  }
  return customColor(rgb);
}

std::string colorText(Color color) {
  const std::optional<std::uint32_t> rgb = customRgb(color);
  return rgb ? fmt::format("#{:06x}", *rgb) : wordFor(color, kColorNames);
}

FigureStyle::AxisStyle readAxis(RecordReader& record, const std::string& axis) {
  return {record.optionalText(axis + "_title"), record.number(axis + "_min"),
          record.number(axis + "_max")};
}

void writeAxis(Fields& json, const std::string& axis, const FigureStyle::AxisStyle& style) {
  if (style.title) json.set(axis + "_title", *style.title);
  if (style.min) json.set(axis + "_min", *style.min);
  if (style.max) json.set(axis + "_max", *style.max);
}

FigureStyle::SeriesStyle readSeriesStyle(RecordReader& record) {
  return {record.flag("hidden"), record.optionalText("label"), readColor(record),
          record.optionalChoice<Marker>("marker", kMarkerNames),
          record.optionalChoice<Stroke>("stroke", kStrokeNames)};
}

Fields writeSeriesStyle(const FigureStyle::SeriesStyle& style) {
  Fields json;
  if (style.hidden) json.set("hidden", true);
  if (style.label) json.set("label", *style.label);
  if (style.color) json.set("color", colorText(*style.color));
  if (style.marker) json.set("marker", wordFor(*style.marker, kMarkerNames));
  if (style.stroke) json.set("stroke", wordFor(*style.stroke, kStrokeNames));
  return json;
}

FigureStyle::PanelStyle readPanelStyle(RecordReader& record) {
  return {record.flag("hidden"), record.optionalText("title"), readAxis(record, "y")};
}

Fields writePanelStyle(const FigureStyle::PanelStyle& style) {
  Fields json;
  if (style.hidden) json.set("hidden", true);
  if (style.title) json.set("title", *style.title);
  writeAxis(json, "y", style.y);
  return json;
}

template <typename Style>
std::map<std::string, Style> readNamedStyles(RecordReader& figure, const std::string& key,
                                             const char* noun, Style (*read)(RecordReader&)) {
  std::map<std::string, Style> styles;
  const Fields all = figure.fields(key);
  for (const auto& entry : all.entries()) {
    RecordReader record(entry.value,
                        fmt::format("the {} {} of {}", noun, inQuotes(entry.name), figure.place()));
    styles[entry.name] = read(record);
    record.finish();
  }
  return styles;
}

template <typename Style>
TreeValue writeNamedStyles(const std::map<std::string, Style>& styles,
                           Fields (*write)(const Style&)) {
  Fields json;
  for (const auto& [name, style] : styles) json.set(name, write(style));
  return unlessEmpty(json);
}

}  // namespace

FigureStyle readFigureStyle(const TreeValue& json, const std::string& place) {
  RecordReader record(json, place);
  const FigureStyle usual;
  FigureStyle style{.title = record.text("title"),
                    .x = readAxis(record, "x"),
                    .y = readAxis(record, "y"),
                    .legend = static_cast<LegendPlace>(record.choice("legend", kLegendPlaces)),
                    .widthCm = record.number("width_cm", 2, 100).value_or(usual.widthCm),
                    .heightCm = record.number("height_cm", 2, 100),
                    .dpi = record.number("dpi", 50, 2400).value_or(usual.dpi),
                    .fontPoints = record.number("font_pt", 4, 48).value_or(usual.fontPoints),
                    .greyscale = record.flag("greyscale"),
                    .series = readNamedStyles(record, "series", "series", readSeriesStyle),
                    .panels = readNamedStyles(record, "panels", "panel", readPanelStyle),
                    .font = record.text("font")};
  record.finish();
  return style;
}

Fields writeFigureStyle(const FigureStyle& style) {
  const FigureStyle usual;
  Fields json{{"title", unlessEmpty(style.title)}};
  writeAxis(json, "x", style.x);
  writeAxis(json, "y", style.y);
  if (style.legend != usual.legend) json.set("legend", wordFor(style.legend, kLegendPlaces));
  json.set("series", writeNamedStyles(style.series, writeSeriesStyle));
  json.set("panels", writeNamedStyles(style.panels, writePanelStyle));
  json.set("font", unlessEmpty(style.font));
  if (style.widthCm != usual.widthCm) json.set("width_cm", style.widthCm);
  if (style.heightCm) json.set("height_cm", *style.heightCm);
  if (style.dpi != usual.dpi) json.set("dpi", style.dpi);
  if (style.fontPoints != usual.fontPoints) json.set("font_pt", style.fontPoints);
  if (style.greyscale) json.set("greyscale", true);
  return json;
}

}  // namespace kinscope
