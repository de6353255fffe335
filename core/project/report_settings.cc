#include "core/project/report_settings.h"

#include "core/project/record_reader.h"

namespace kinscope {

ReportSettings readReportSettings(const TreeValue& json) {
  RecordReader record(json, "“report”");
  ReportSettings settings =
      record.choice("length", {"full", "short"}) == 0 ? ReportSettings() : ReportSettings::brief();
  settings.contents = record.flag("contents", settings.contents);
  settings.data = record.flag("data", settings.data);
  settings.notes = record.flag("notes", settings.notes);
  settings.options = record.flag("options", settings.options);
  settings.date = record.text("date");
  record.finish();
  return settings;
}

Fields writeReportSettings(const ReportSettings& settings) {
  return {{"length", settings.length == ReportSettings::Length::Full ? "full" : "short"},
          {"contents", settings.contents},
          {"data", settings.data},
          {"notes", settings.notes},
          {"options", settings.options},
          {"date", unlessEmpty(settings.date)}};
}

}  // namespace kinscope
