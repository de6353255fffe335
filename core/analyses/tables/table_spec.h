#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

// What the user asked of a journal table.
namespace kinscope {

// By which the columns are sorted into panels, or gathered under headings.
enum class ModelTrait { None, Analysis, Sample, Outcome, Model };
enum class RowMatching { Name, Role, Position };
enum class SampleRows { IfRestricted, One, Conditions, None };
enum class ControlRows { None, One, Each };
enum class OutcomePlace { Note, Row, Nowhere };

// Each list that is empty takes what is usual.
struct PanelSpec {
  std::string title, section, note;
  std::vector<std::string> analyses, models, runs;
  std::vector<double> columns;  // positions among the chosen models; 0 for an empty column
  std::vector<std::string> headings;
  std::vector<std::string> keep;  // the keys of its rows, in order
};

struct SpanSpec {
  std::string title;
  std::size_t from = 1, to = 1;
};

struct LabelSpec {
  std::string label, heading;
  std::optional<int> decimals;
};

struct TextRowSpec {
  std::string label;
  std::vector<std::string> cells;
};

struct TableSpec {
  // What a row that states a fact prints where it holds, and where it does not.
  struct Marks {
    std::string yes, no;
  };

  std::string title, note, corner;
  // With no panels of the user's own there is one, which `panelsBy` may divide.
  std::vector<PanelSpec> panels;
  bool ownPanels = false;
  ModelTrait panelsBy = ModelTrait::None;

  std::vector<double> columns;
  std::vector<std::string> headings;
  bool numbered = true;
  ModelTrait spansBy = ModelTrait::None;
  std::vector<SpanSpec> spans;

  RowMatching matching = RowMatching::Name;
  std::vector<std::string> hiddenTerms;     // by how they start
  std::map<std::string, LabelSpec> labels;  // by the key of a row, a panel or a span
  std::vector<TextRowSpec> textRows;
  SampleRows sample = SampleRows::IfRestricted;
  ControlRows controls = ControlRows::None, effects = ControlRows::None;
  OutcomePlace outcome = OutcomePlace::Note;

  int decimals = 3;
  std::vector<double> starLevels;  // the p-values below which there are one, two and three stars
  bool starsTests = false;
  Marks marks;
  std::string blank;  // for a term that a column lacks

  std::string labelOf(const std::string& key, const std::string& otherwise) const {
    const auto found = labels.find(key);
    return found == labels.end() || found->second.label.empty() ? otherwise : found->second.label;
  }
};

}  // namespace kinscope
