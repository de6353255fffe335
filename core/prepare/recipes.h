#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/prepare/step.h"

// The steps of two common jobs, written from a few answers. docs/preparing-data.md lists them.
namespace kinscope {

struct Recipe {
  std::vector<Step> steps;
  FormulaParameters parameters;
  std::vector<std::string> results;  // the columns that it is for
  // What it has found, given the table that the steps make.
  std::function<std::string(const Table&)> report;
};

struct AgeWindow {
  double first = 0, last = 0;
};

// A panel that holds both generations, long or wide.
struct PanelAnswers {
  std::string id;
  std::string income;          // a column, or else the stub of a column for each year
  std::string year;            // of a long panel
  std::string born;            // the year of birth
  std::string age;             // of a long panel, in place of `year` and `born`
  std::string father, mother;  // their ids; one is enough
  AgeWindow own = {30, 40}, parents = {40, 50};
  bool logarithms = true;
};

// A row for each person, with the mean income over an age window and those of the parents. The
// windows become parameters. Its first two results are the person's income and a parent's.
// Throws an Error if the answers do not fit the table.
Recipe panelRecipe(const Table& table, const PanelAnswers& answers);

// A file with a row for each child.
struct BirthsAnswers {
  std::string mother;
  std::string date;  // of birth: twins share it
  std::string sex;
  std::string order;  // of birth; if it is empty, the dates give it
  int birth = 2;      // twins are this child and the next
};

// A row for each mother. Its results are her number of children, whether she had twins at that
// birth, whether they are of one sex, and their sexes. The twins are missing if she has fewer
// children, if that child is the twin of an earlier one, or if she had triplets.
Recipe birthsRecipe(const Table& table, const BirthsAnswers& answers);

}  // namespace kinscope
