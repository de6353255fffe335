#include "core/analyses/tables/table_options.h"

#include <algorithm>

namespace kinscope {
namespace {

constexpr const char* kOwnPanelsSection = "Panels of your own";
constexpr const char* kColumnsSection = "Columns";
constexpr const char* kRowsSection = "Rows";
constexpr const char* kFactsSection = "Sample, controls and fixed effects";
constexpr const char* kNotesSection = "Notes and marks";
constexpr const char* kLabelsSection = "Labels";
constexpr NumberRange kDecimalsRange{.min = 0, .max = 8};

using Part = PartsOption::Part;

void appendIds(std::vector<std::string>& ids, const TreeValue& value) {
  for (const TreeValue& id : value.items()) ids.push_back(id.display());
}

std::vector<Choice<ModelTrait>> traitChoices() {
  return {{ModelTrait::None, "none", "None"},
          {ModelTrait::Outcome, "outcome", "One for each outcome"},
          {ModelTrait::Sample, "sample", "One for each group or variant"},
          {ModelTrait::Model, "model", "One for each method"},
          {ModelTrait::Analysis, "analysis", "One for each analysis"}};
}

std::vector<Choice<ControlRows>> controlChoices() {
  return {{ControlRows::None, "none", "No row"},
          {ControlRows::One, "one", "One row for all"},
          {ControlRows::Each, "each", "A row for each"}};
}

About modelsAbout() {
  return {"models", "Models", "What each analysis gives a column to.", kColumnsSection};
}

About runsAbout() {
  return {"runs", "Groups and variants", "Of analyses that run several times.", kColumnsSection};
}

About keepAbout() {
  return {"keep", "Rows to show", "A right click on the table moves them.", kRowsSection};
}

}  // namespace

TableOptions::PanelRecord::PanelRecord(OptionSet& fields, const TableOptions* table)
    : title(fields, {"title", "Title", "{n} gives its number of observations."}),
      analyses(fields, {"analyses", "Analyses", "With none ticked, those of the table."},
               [](const Inputs&) { return false; }),
      sources([this, table](const Inputs& inputs) {
        std::vector<std::string> ids;
        appendIds(ids, inputs.given(inputs.has(analyses) ? analyses : table->analyses_));
        return ids;
      }),
      models(fields, modelsAbout(), Part::Model, sources, &table->models_),
      runs(fields, runsAbout(), Part::Run, sources, &table->runs_),
      columns(fields, {"columns", "Order of its columns",
                       "By position, with 0 for an empty one: 0 1 0 2.", kColumnsSection}),
      headings(fields, {"headings", "Headings", "If it needs its own.", kColumnsSection}),
      keep(fields, keepAbout(), Part::Row, sources, &table->keep_),
      section(fields,
              {"section", "Section", "A centred line above the title.", "Section and note"}),
      note(fields,
           {"note", "Note", "Added under the table; it takes {n} too.", "Section and note"}) {}

TableOptions::SpanRecord::SpanRecord(OptionSet& fields)
    : title(fields, {"title", "Heading", "It stands over several columns."}),
      from(fields, {"from", "First column", "By its number."},
           {.fallback = 1, .min = 1, .max = 999}),
      to(fields, {"to", "Last column", "By its number."}, {.fallback = 2, .min = 1, .max = 999}) {}

TableOptions::LabelRecord::LabelRecord(OptionSet& fields, const PartSources& sources)
    : key(fields, {"key", "Row", "Its key, such as a variable’s name."}, sources),
      label(fields, {"label", "Label", "Rows with one label become one row."}),
      heading(fields, {"heading", "Heading above", "For it and the rows that follow."}),
      decimals(fields, {"decimals", "Decimals", "In place of the table’s."}, kDecimalsRange, true) {
}

TableOptions::TextRowRecord::TextRowRecord(OptionSet& fields)
    : label(fields, {"label", "Label", "What the row states."}),
      cells(fields, {"cells", "Cells", "From the left. They can be typed into the table."}) {}

TableOptions::TableOptions(OptionSet& owner)
    : sources_([this](const Inputs& inputs) {
        std::vector<std::string> ids;
        appendIds(ids, inputs.given(analyses_));
        for (const TreeValue& panel : inputs.given(panels_).items()) {
          if (panel.fields() != nullptr) appendIds(ids, (*panel.fields())[analyses_.name()]);
        }
        return ids;
      }),
      analyses_(owner, {"analyses", "Analyses", "Their models become columns, as you tick."},
                [this](const Inputs& inputs) {
                  const auto hasOwn = [&](const Inputs& panel) {
                    return panel.has(panels_->analyses);
                  };
                  return !inputs.has(panels_) || !std::ranges::all_of(inputs[panels_], hasOwn);
                }),
      title_(owner, {"title", "Title", "The table’s caption."}, "Estimates"),
      stars_(owner, {"stars", "Stars", "Some journals forbid them."},
             {{Stars::None, "none", "None"},
              {Stars::FromTenPercent, "from-10", "At 10%, 5% and 1%"},
              {Stars::FromFivePercent, "from-5", "At 5%, 1% and 0.1%"}}),
      decimals_(owner, {"decimals", "Decimals", "A number that would print as zero gets more."},
                {.fallback = 3, .min = kDecimalsRange.min, .max = kDecimalsRange.max}),
      panelsBy_(owner,
                {"panels_by", "Panels", "They stand one under the other.", "",
                 [this](const Inputs& inputs) { return !inputs.has(panels_); }},
                traitChoices()),
      panels_(
          owner,
          {"panels", "Panels", "Each has its own analyses, columns and rows.", kOwnPanelsSection},
          {"panel"}, this),
      models_(owner, modelsAbout(), Part::Model, sources_),
      runs_(owner, runsAbout(), Part::Run, sources_),
      columns_(owner, {"columns", "Columns to keep", "By position, such as 1 3. All if empty.",
                       kColumnsSection}),
      headings_(owner,
                {"headings", "Headings", "In place of the methods’ names.", kColumnsSection}),
      numbered_(owner, {"numbered", "Number the columns", "(1), (2) and so on.", kColumnsSection},
                true),
      spansBy_(owner,
               {"spans_by", "Spanning headings", "Over neighbours that share it.", kColumnsSection},
               traitChoices()),
      spans_(owner,
             {"spans", "Spanning headings of your own", "They can be nested.", kColumnsSection},
             {"heading"}),
      matching_(
          owner,
          {"match", "Match rows", "Which terms of different columns share a row.", kRowsSection},
          {{RowMatching::Name, "name", "By name"},
           {RowMatching::Role, "role", "By role: one row for the treatment"},
           {RowMatching::Position, "position", "By position"}}),
      keep_(owner, keepAbout(), Part::Row, sources_),
      hide_(owner, {"hide", "Terms to leave out", "The start of a name is enough.", kRowsSection},
            sources_),
      sample_(owner,
              {"sample", "Sample", "Its group, its condition and its data set.", kFactsSection},
              {{SampleRows::IfRestricted, "restricted", "One row, without the data set"},
               {SampleRows::One, "one", "One row"},
               {SampleRows::Conditions, "conditions", "A row for each condition"},
               {SampleRows::None, "none", "No row"}}),
      controls_(owner,
                {"control_rows", "Controls", "Those whose estimates are not shown.", kFactsSection},
                controlChoices()),
      effects_(owner, {"effect_rows", "Fixed effects", "Whether a column has them.", kFactsSection},
               controlChoices()),
      outcome_(owner, {"outcome_in", "Outcome", "Where each column’s is named.", kFactsSection},
               {{OutcomePlace::Note, "note", "In a note"},
                {OutcomePlace::Row, "row", "In a row"},
                {OutcomePlace::Nowhere, "none", "Nowhere"}}),
      marks_(owner, {"marks", "Marks", "In those rows.", kFactsSection},
             {{Marks::YesNo, "yes-no", "Yes and No"},
              {Marks::Crosses, "x", "X"},
              {Marks::Ticks, "tick", "✓"}}),
      textRows_(owner, {"text_rows", "Rows of text", "For anything else.", kFactsSection}, {"row"}),
      note_(owner, {"note", "Note", "Added under the table.", kNotesSection}),
      starsTests_(owner, {"star_tests", "Stars on tests", "Such as a balance F.", kNotesSection},
                  false),
      blank_(owner, {"blank", "Empty cells", "What stands for a term that a column lacks.",
                     kNotesSection}),
      corner_(owner, {"corner", "Corner", "The heading of the rows’ labels.", kLabelsSection},
              "Term"),
      labels_(owner,
              {"labels", "Labels", "A double click on the table writes them.", kLabelsSection},
              {"label"}, sources_) {}

std::vector<PanelSpec> TableOptions::readPanels(const Inputs& inputs) const {
  std::vector<PanelSpec> panels;
  for (const Inputs& panel : inputs[panels_]) {
    panels.push_back({panel[panels_->title], panel[panels_->section], panel[panels_->note],
                      panels_->sources(panel), panel[panels_->models], panel[panels_->runs],
                      panel[panels_->columns], panel[panels_->headings], panel[panels_->keep]});
  }
  if (!panels.empty()) return panels;
  return {{.analyses = inputs[analyses_],
           .models = inputs[models_],
           .runs = inputs[runs_],
           .keep = inputs[keep_]}};
}

TableSpec TableOptions::read(const Inputs& inputs) const {
  const Marks marks = inputs[marks_];
  TableSpec spec{.title = inputs[title_],
                 .note = inputs[note_],
                 .corner = inputs[corner_],
                 .panels = readPanels(inputs),
                 .ownPanels = inputs.has(panels_),
                 .panelsBy = inputs.has(panels_) ? ModelTrait::None : inputs[panelsBy_],
                 .columns = inputs[columns_],
                 .headings = inputs[headings_],
                 .numbered = inputs[numbered_],
                 .spansBy = inputs[spansBy_],
                 .matching = inputs[matching_],
                 .hiddenTerms = inputs[hide_],
                 .sample = inputs[sample_],
                 .controls = inputs[controls_],
                 .effects = inputs[effects_],
                 .outcome = inputs[outcome_],
                 .decimals = inputs[decimals_],
                 .starsTests = inputs[starsTests_],
                 .marks = marks == Marks::YesNo
                              ? TableSpec::Marks{"Yes", "No"}
                              : TableSpec::Marks{marks == Marks::Ticks ? "✓" : "X"},
                 .blank = inputs[blank_]};
  if (inputs[stars_] == Stars::FromTenPercent) spec.starLevels = {0.1, 0.05, 0.01};
  if (inputs[stars_] == Stars::FromFivePercent) spec.starLevels = {0.05, 0.01, 0.001};
  for (const Inputs& span : inputs[spans_]) {
    spec.spans.push_back({span[spans_->title], static_cast<std::size_t>(span[spans_->from]),
                          static_cast<std::size_t>(span[spans_->to])});
  }
  for (const Inputs& label : inputs[labels_]) {
    LabelSpec& own =
        spec.labels[label[labels_->key]] = {label[labels_->label], label[labels_->heading]};
    if (const std::optional<double> decimals = label[labels_->decimals]) {
      own.decimals = static_cast<int>(*decimals);
    }
  }
  for (const Inputs& row : inputs[textRows_]) {
    spec.textRows.push_back({row[textRows_->label], row[textRows_->cells]});
  }
  return spec;
}

}  // namespace kinscope
