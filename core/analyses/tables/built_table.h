#pragma once

#include <string>
#include <vector>

#include "core/analyses/tables/table_spec.h"
#include "core/analyses/workspace.h"
#include "core/report/report.h"

// A journal table between its options and its print. Its numbers all come from the models of
// earlier reports, which disclosure control has seen.
namespace kinscope {

struct BuiltColumn {
  const ModelSummary* model = nullptr;  // null in an empty column
  std::string analysis;                 // its id
  std::string name;                     // and what people call it

  // The trait as people read it.
  std::string traitText(ModelTrait trait) const;
};

struct BuiltRow {
  enum class Kind { Estimate, Words, Marks, Statistic };
  Kind kind = Kind::Estimate;
  std::vector<std::string> keys;     // several once rows of one label are merged
  std::vector<std::string> aliases;  // the terms of a role, or the role of a term
  std::string label, heading;
  bool relabelled = false;
  bool onRequest = false;
  std::vector<std::string> cells;
  std::vector<std::string> beneath;  // errors or deviations; empty if it has no such line
  std::vector<int> counts;           // of the facts behind each mark
  // The estimates behind the cells; null where a column has none.
  std::vector<const ModelSummary::Coefficient*> estimates;

  bool answersTo(const std::string& key) const;
};

struct BuiltPanel {
  PanelSpec spec;
  std::string key;  // of one that the table made itself, for its label
  std::vector<BuiltColumn> columns;
  std::vector<BuiltRow> offered;  // all that it could show
  std::vector<BuiltRow> rows;
};

struct BuiltTable {
  TableSpec spec;
  std::vector<BuiltPanel> panels;  // all with as many columns
  std::vector<std::string> headings;
  // The last rows of every panel that are the same in all, and so are printed once.
  std::vector<BuiltRow> foot;
};

// table_columns.cc
// With its panels, columns and headings. Throws an Error for a choice that leaves nothing.
BuiltTable arrangeColumns(TableSpec asked, const Workspace& workspace);

// table_rows.cc
void arrangeRows(BuiltTable& table);

// table_facts.cc
// Rows that state each column's outcome, sample, controls and fixed effects. A control whose
// estimate is among `shown` needs none.
std::vector<BuiltRow> factRows(const TableSpec& spec, const BuiltPanel& panel,
                               const std::vector<BuiltRow>& shown);
std::vector<Cell> unshownControls(const ModelSummary& model, const std::vector<BuiltRow>& shown);

// table_notes.cc
std::vector<std::string> tableNotes(const BuiltTable& table);
// With each "{name}" replaced by that statistic of the panel's models.
std::string withStatistics(std::string text, const BuiltPanel& panel);

// table_print.cc
// The table "models". Its layout edits `options`.
ReportTable printTable(const BuiltTable& table, Fields options);

}  // namespace kinscope
