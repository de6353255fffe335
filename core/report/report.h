#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/tree_value.h"
#include "core/report/figure.h"
#include "core/report/report_table.h"

namespace kinscope {

struct Estimates;

// A single result. Those with a title head the report, so give one to a handful at most.
struct Value {
  std::string name;  // for programs; never changes
  std::string title;
  double number = kMissing;
  Format format;
  Basis basis;
};

// An option that is worth dragging, with the value that this run used and a range that suits the
// data. The range should not depend on the value.
struct Slider {
  std::string option;
  std::string entry;  // the name within a NamedNumbersOption; those sliders stand in the form
  std::string label;
  double value = 0;
  double min = 0;
  double max = 1;
  bool logarithmic = false;
};

// A button that makes a data set of one of this report's tables and starts an analysis of it.
struct FollowUp {
  std::string label;
  std::string table;
  std::string kind;
  Fields options;  // all but "data"
};

// A button beside a warning, which changes the options that caused it.
struct Remedy {
  std::string warning;  // its text, as in Report::warnings
  std::string label;    // "Use the automatic bandwidth"
  Fields options;
};

// An estimated equation, so that several can stand side by side in a journal's table.
struct ModelSummary {
  struct Coefficient {
    Cell term;
    double estimate = kMissing;
    double se = kMissing;
    double p = kMissing;
    Cell role;                 // such as the treatment, by which columns can share a row
    bool onRequest = false;    // a table shows it only if the user lists it
    std::size_t position = 0;  // from 1, before disclosure control removes any
  };
  enum class Beneath { Error, Deviation, Nothing };  // what `se` is

  std::string title;    // "2SLS"
  std::string outcome;  // its title
  std::vector<Coefficient> coefficients;
  std::vector<Value> statistics;  // "Observations", "R²", "First-stage F"
  std::string errors;             // "robust", "clustered by “family”"
  std::string rows;               // its subgroup or variant, if any
  Basis basis;                    // of the whole model; a coefficient's is in its term, too
  std::string key;                // among its run's models; by default the title in lower case
  std::string run;                // the label of its group or variant
  bool onRequest = false;
  Beneath beneath = Beneath::Error;
  // Statistics that a table shows on request. One named "NAME_p" is the p-value of the test NAME.
  std::vector<Value> details;
  // The study layer fills these in from the analysis's options.
  std::string data;
  std::vector<Cell> controls, effects;

  // The statistic or detail of that name; null if there is none.
  const Value* find(std::string_view name) const;
};

// Something that an option could list, as far as this run knows. The form has a tick for it.
struct Offer {
  std::string option;
  std::string analysis;  // the id of the one that it is part of
  std::string key, label;
  bool usual = false;                // it is taken while the option is left out
  std::vector<std::string> aliases;  // other keys that mean it
};

// A phrase of a note, warning or caption whose numbers and quotes disclosure control lets pass.
struct Mention {
  std::string phrase;
  bool countsPeople = false;  // then its whole numbers are treated as Format::count()'s are
};

// All that an analysis has to say. The window, the JSON result and every export are made from it.
// It is read in this order: warnings, values, the first figure, the tables, the other figures,
// notes.
struct Report {
  std::vector<Value> values;
  std::vector<Figure> figures;
  std::vector<ReportTable> tables;
  // What the reader must know before trusting a number, and why any cell is empty.
  std::vector<std::string> warnings;
  // The sample (rows used, rows dropped and why) and the conventions.
  std::vector<std::string> notes;
  std::vector<Slider> sliders;
  std::vector<FollowUp> followUps;
  std::vector<ModelSummary> models;
  // Behind the tables, for comparisons and combinations: one set, or one for each run.
  std::vector<std::shared_ptr<const Estimates>> estimates;
  std::string name;   // of its analysis, by which people know it; the Runner sets it
  std::string where;  // the condition that chose its rows, if any
  bool simulated = false;
  std::vector<Remedy> remedies;
  // Its whole sample, or the weakest of several. If that is withheld, everything is.
  Basis basis;
  std::vector<Mention> mentions;
  std::vector<Offer> offers;
  bool censored = false;  // disclosure control has withheld a part of it

  // Each returns the phrase. In prose, disclosure control blanks any number or quote that it cannot
  // tell is harmless; these vouch for a statistic of many people, a threshold, or counts of people.
  std::string mention(std::string phrase);
  std::string mentionCounts(std::string phrase);

  // Adds a warning, and a remedy for it unless `options` is empty. Only the window has buttons, so
  // the text should also say what to do.
  void warn(std::string text, std::string label, Fields options);

  // Each throws an Error that names the nearest one there is.
  double value(std::string_view name) const;
  const ReportTable& table(std::string_view name) const;
  const Figure& figure(std::string_view name) const;
};

}  // namespace kinscope
