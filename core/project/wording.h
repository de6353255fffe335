#pragma once

#include <string>
#include <string_view>

#include "core/data/table.h"
#include "core/project/data_set.h"

namespace kinscope {

namespace formula {
struct Node;
}

// A data set's terms and conditions as they stand within a sentence. It uses the labels of the
// table if that is loaded, else those of the recipe, else the columns' names. Nothing is computed,
// and what cannot be parsed stays as it is.
class Wording {
 public:
  Wording() = default;
  // Either may be null. The recipe must outlive it.
  Wording(const DataSet* recipe, TablePtr table) : recipe_(recipe), table_(std::move(table)) {}

  // "father’s schooling", "log income", "age × city", "region dummies".
  std::string term(std::string_view spelling) const;
  // "city only", "age < 50".
  std::string condition(std::string_view formula) const;

 private:
  const Column* find(std::string_view name) const;
  std::string column(const std::string& name) const;
  std::string operand(std::string_view text) const;
  // Each is empty if the node is too involved for words.
  std::string clause(const formula::Node& node) const;
  std::string comparison(const formula::Node& node) const;

  const DataSet* recipe_ = nullptr;
  TablePtr table_;
};

// "Father’s schooling" as "father’s schooling", and "AGE AT ENTRY" as "age at entry". "AFQT score"
// stays.
std::string withinSentence(std::string label);

}  // namespace kinscope
