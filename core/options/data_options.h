#pragma once

#include <optional>

#include "core/data/term.h"
#include "core/options/option.h"
#include "core/options/option_visitor.h"

// Options that name a data set or its columns. They give whole columns; a Sample cuts them.
namespace kinscope {

struct DataSpec {
  bool required = true;
  // The option whose data set is meant when this one is left out.
  const DataOption* otherwise = nullptr;
};

class DataOption : public Option {
 public:
  DataOption(OptionSet& owner, About about, DataSpec spec = {});
  // The usual first option, "data".
  explicit DataOption(OptionSet& owner);

  const DataSpec& spec() const { return spec_; }
  // Empty if there is none.
  std::string dataName(const Inputs& inputs) const;
  const Table& read(const Inputs& inputs) const;

  std::string expects() const override { return "the name of a data set"; }
  bool isLacking(const Inputs& inputs) const override;
  void check(const Inputs& inputs) const override;
  KINSCOPE_VISITABLE

 private:
  DataSpec spec_;
};

enum class Accepts {
  Numbers,   // text is an error that cites a row
  Anything,  // ids, groups, sexes
  Terms,     // dummies and their products too; see core/formula/terms.h
};

struct Role {
  Accepts accepts = Accepts::Numbers;
  std::size_t fewest = 0;
  std::size_t most = 1000;
  // Likely names, from which a new analysis in the window starts; see core/project/role_guesses.h.
  std::vector<std::string> guesses;
  // For a role that may be empty: while this holds, run() will ask for it, and so does the form.
  Condition needed;
};

class VariablesOption : public Option {
 public:
  const DataOption& data() const { return *data_; }
  const Role& role() const { return role_; }
  // Whether the project file holds a list rather than one name.
  bool isList() const { return role_.most > 1; }
  // Whether the analysis will not run while it is empty.
  bool isNeeded(const Inputs& inputs) const;
  // As written, with any "i.".
  std::vector<std::string> names(const Inputs& inputs) const;
  // As they are in any table, such as a second sample. Errors name the option and the data set.
  std::vector<Term> termsIn(const Table& table, const std::string& dataName,
                            const Inputs& inputs) const;

  std::string expects() const override;
  bool isLacking(const Inputs& inputs) const override;
  void check(const Inputs& inputs) const override;
  KINSCOPE_VISITABLE

 protected:
  VariablesOption(OptionSet& owner, About about, const DataOption& data, Role role);
  std::vector<Term> terms(const Inputs& inputs) const;

 private:
  const DataOption* data_;
  Role role_;
};

// Exactly one column.
class ColumnOption : public VariablesOption {
 public:
  ColumnOption(OptionSet& owner, About about, const DataOption& data, Role role = {});
  Column read(const Inputs& inputs) const { return terms(inputs).front().column; }
};

class OptionalColumnOption : public VariablesOption {
 public:
  OptionalColumnOption(OptionSet& owner, About about, const DataOption& data, Role role = {});
  std::optional<Column> read(const Inputs& inputs) const;
};

class ColumnsOption : public VariablesOption {
 public:
  ColumnsOption(OptionSet& owner, About about, const DataOption& data, Role role = {});
  std::vector<Column> read(const Inputs& inputs) const;
};

class TermsOption : public VariablesOption {
 public:
  TermsOption(OptionSet& owner, About about, const DataOption& data, Role role = {});
  std::vector<Term> read(const Inputs& inputs) const { return terms(inputs); }
};

// Replaces each data set's name in `values`, in records too, by what `change` returns for it.
Fields mapDataNames(const OptionSet& options, Fields values,
                    const std::function<std::string(const std::string&)>& change);
std::vector<std::string> dataNames(const OptionSet& options, const Fields& values);

}  // namespace kinscope
