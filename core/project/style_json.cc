#include "core/project/style_json.h"

#include "core/project/record_reader.h"

namespace kinscope {
namespace {

// In the order of LegendPlace.
const std::vector<std::string> kLegendPlaces = {
    "below", "above", "top-left", "top-right", "bottom-left", "bottom-right", "hidden"};

FigureStyle::AxisStyle readAxis(RecordReader& record, const std::string& axis) {
  return {record.optionalText(axis + "_title"), record.number(axis + "_min"),
          record.number(axis + "_max")};
}

void writeAxis(Fields& json, const std::string& axis, const FigureStyle::AxisStyle& style) {
  if (style.title) json.set(axis + "_title", *style.title);
  if (style.min) json.set(axis + "_min", *style.min);
  if (style.max) json.set(axis + "_max", *style.max);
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
                    .greyscale = record.flag("greyscale")};
  record.finish();
  return style;
}

Fields writeFigureStyle(const FigureStyle& style) {
  const FigureStyle usual;
  Fields json{{"title", unlessEmpty(style.title)}};
  writeAxis(json, "x", style.x);
  writeAxis(json, "y", style.y);
  if (style.legend != usual.legend) {
    json.set("legend", kLegendPlaces[static_cast<std::size_t>(style.legend)]);
  }
  if (style.widthCm != usual.widthCm) json.set("width_cm", style.widthCm);
  if (style.heightCm) json.set("height_cm", *style.heightCm);
  if (style.dpi != usual.dpi) json.set("dpi", style.dpi);
  if (style.fontPoints != usual.fontPoints) json.set("font_pt", style.fontPoints);
  if (style.greyscale) json.set("greyscale", true);
  return json;
}

}  // namespace kinscope
