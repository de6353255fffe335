#include <fmt/core.h>

#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/general/general.h"
#include "core/analyses/tables/built_table.h"
#include "core/analyses/tables/table_options.h"
#include "core/base/text.h"
#include "core/report/declarations.h"

namespace kinscope {
namespace {

ReportTable exactModelTable(const BuiltTable& built) {
  ReportTable table{.name = "estimates",
                    .title = "The same estimates as numbers",
                    .columns = {{"column", "Column", Format::fixed(0)},
                                {"term", "Term"},
                                {"estimate", "Estimate"},
                                {"se", "Std. error"},
                                {"p", "p", Format::pValue()}},
                    .folded = true};
  if (built.panels.size() > 1) table.columns.push_back({"panel", "Panel", Format::fixed(0)});
  for (std::size_t p = 0; p < built.panels.size(); ++p) {
    const BuiltPanel& panel = built.panels[p];
    for (std::size_t j = 0; j < panel.columns.size(); ++j) {
      if (panel.columns[j].model == nullptr) continue;
      for (const ModelSummary::Coefficient& term : panel.columns[j].model->coefficients) {
        if (term.onRequest && std::ranges::count(panel.spec.keep, term.term.key()) == 0) continue;
        table.rows.push_back({j + 1, term.term, term.estimate, term.se, term.p, p + 1});
        table.rows.back().resize(table.columns.size());
      }
    }
  }
  return table;
}

void offerModels(Report& report, const std::string& id, const Report& earlier) {
  for (const ModelSummary& model : earlier.models) {
    report.offers.push_back({"models", id, model.key,
                             model.title.empty() ? "Estimates" : model.title, !model.onRequest});
    if (!model.run.empty()) report.offers.push_back({"runs", id, model.run, model.run, true});
  }
}

void offerRows(Report& report, const BuiltPanel& panel) {
  for (const std::string& id : panel.spec.analyses) {
    for (const BuiltRow& row : panel.offered) {
      report.offers.push_back(
          {"keep", id, row.keys.front(), row.label, !row.onRequest, row.aliases});
    }
  }
}

// A slip of the pen would otherwise go unseen, since a list only picks among what there is.
std::vector<std::string> unknownParts(const Report& report, const BuiltTable& built,
                                      const std::string& option,
                                      std::vector<std::string> PanelSpec::*list, const char* noun) {
  std::vector<std::string> known, reported, remarks;
  for (const Offer& offer : report.offers) {
    if (offer.option != option) continue;
    known = joined(joined(std::move(known), {offer.key}), offer.aliases);
    for (const std::string& part : split(offer.key, ';')) known.emplace_back(trimmed(part));
  }
  for (const BuiltPanel& panel : built.panels) {
    for (const std::string& key : panel.spec.*list) {
      if (std::ranges::count(known, key) + std::ranges::count(reported, key) > 0) continue;
      reported.push_back(key);
      remarks.push_back(fmt::format("The table has no {} {} (option {}).{}", noun, inQuotes(key),
                                    inQuotes(option), didYouMean(key, known)));
    }
  }
  return remarks;
}

// A withheld group leaves no column unless it is asked for, so later ones move up.
bool mayHaveShifted(const TableSpec& spec, const PanelSpec& panel, const Report& earlier) {
  const bool byPosition = !spec.headings.empty() || !spec.columns.empty() || !spec.spans.empty() ||
                          !panel.headings.empty() || !panel.columns.empty();
  return byPosition && earlier.censored && panel.runs.empty() && !earlier.models.empty() &&
         !earlier.models.front().run.empty();
}

class ModelTable final : public Analysis {
 public:
  ModelTable()
      : Analysis({.kind = "model-table",
                  .question = "How do the models compare?",
                  .method = "Journal table, side by side",
                  .topic = Topic::Data,
                  .takes = Takes::nothing(),
                  .names = {"{title}", "Table of {analyses}", "Table of {panels.analyses}"},
                  .hasEstimates = false}) {}

  Fields startingOptions() const override {
    return {{"match", "role"},       {"sample", "one"},    {"control_rows", "one"},
            {"effect_rows", "each"}, {"star_tests", true}, {"corner", ""}};
  }

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    BuiltTable built = arrangeColumns(inputs[spec_], workspace);
    arrangeRows(built);
    Fields given;
    for (const Option* option : options_.all()) given.set(option->name(), inputs.given(*option));
    Report report{.tables = {printTable(built, std::move(given)), exactModelTable(built)}};

    std::vector<std::string> ids;
    bool censored = false;
    for (const BuiltPanel& panel : built.panels) {
      offerRows(report, panel);
      for (const std::string& id : panel.spec.analyses) {
        if (std::ranges::count(ids, id) > 0) continue;
        const Report& earlier = workspace.earlier(ids.emplace_back(id));
        inheritRemarks(report, earlier);
        offerModels(report, id, earlier);
        censored = censored || earlier.censored;
        if (!mayHaveShifted(built.spec, panel.spec, earlier)) continue;
        report.warnings.push_back(fmt::format(
            "If a group of {} is withheld, the later columns stand under the wrong headings. List "
            "its groups under Groups and variants (runs), which keeps their places.",
            inQuotes(earlier.name)));
      }
    }
    if (censored) {
      report.tables.front().notes.emplace_back(
          "Disclosure control applies: what it withholds is left empty.");
    } else {
      // Rows and models come and go as the analyses change. With no run found, all are shown.
      report.notes = joined(unknownParts(report, built, "models", &PanelSpec::models, "model"),
                            unknownParts(report, built, "keep", &PanelSpec::keep, "row"));
      report.warnings = joined(report.warnings, unknownParts(report, built, "runs",
                                                             &PanelSpec::runs, "group or variant"));
    }
    declareImpersonal(report);
    return report;
  }

 private:
  TableOptions spec_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeModelTable() { return std::make_unique<ModelTable>(); }

}  // namespace kinscope
