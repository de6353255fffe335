#pragma once

#include "core/analyses/tables/table_spec.h"
#include "core/options/analyses_option.h"
#include "core/options/parts_option.h"

namespace kinscope {

// The options of model-table.
class TableOptions {
 public:
  explicit TableOptions(OptionSet& owner);
  TableSpec read(const Inputs& inputs) const;

 private:
  enum class Stars { None, FromTenPercent, FromFivePercent };
  enum class Marks { YesNo, Crosses, Ticks };

  // Needed only where `needed` holds.
  class Analyses : public AnalysesOption {
   public:
    Analyses(OptionSet& owner, About about, Condition needed)
        : AnalysesOption(owner, std::move(about)), needed_(std::move(needed)) {}
    bool isLacking(const Inputs& inputs) const override {
      return !inputs.has(*this) && needed_(inputs);
    }

   private:
    Condition needed_;
  };

  struct PanelRecord {
    PanelRecord(OptionSet& fields, const TableOptions* table);
    TextOption title;
    Analyses analyses;
    PartSources sources;
    PartsOption models, runs;
    NumbersOption columns;
    TextsOption headings;
    PartsOption keep;
    TextOption section, note;
  };
  struct SpanRecord {
    explicit SpanRecord(OptionSet& fields);
    TextOption title;
    IntegerOption from, to;
  };
  struct LabelRecord {
    LabelRecord(OptionSet& fields, const PartSources& sources);
    RowKeyOption key;
    TextOption label, heading;
    OptionalNumberOption decimals;
  };
  struct TextRowRecord {
    explicit TextRowRecord(OptionSet& fields);
    TextOption label;
    TextsOption cells;
  };

  std::vector<PanelSpec> readPanels(const Inputs& inputs) const;

  PartSources sources_;  // those of the table and of all its panels
  Analyses analyses_;
  TextOption title_;
  ChoiceOption<Stars> stars_;
  IntegerOption decimals_;
  ChoiceOption<ModelTrait> panelsBy_;
  RecordsOption<PanelRecord> panels_;
  PartsOption models_, runs_;
  NumbersOption columns_;
  TextsOption headings_;
  FlagOption numbered_;
  ChoiceOption<ModelTrait> spansBy_;
  RecordsOption<SpanRecord> spans_;
  ChoiceOption<RowMatching> matching_;
  PartsOption keep_;
  TermStartsOption hide_;
  ChoiceOption<SampleRows> sample_;
  ChoiceOption<ControlRows> controls_, effects_;
  ChoiceOption<OutcomePlace> outcome_;
  ChoiceOption<Marks> marks_;
  RecordsOption<TextRowRecord> textRows_;
  TextOption note_;
  FlagOption starsTests_;
  TextOption blank_, corner_;
  RecordsOption<LabelRecord> labels_;
};

}  // namespace kinscope
