#pragma once

namespace kinscope {

class AnalysesOption;
class ChoiceOptionBase;
class DataOption;
class FlagOption;
class NamedNumbersOption;
class NumberOptionBase;
class NumbersOption;
class RecordsOptionBase;
class TextOption;
class TextsOption;
class VariablesOption;

// One case for each kind of editor that a form has.
class OptionVisitor {
 public:
  virtual ~OptionVisitor() = default;

  virtual void visit(const AnalysesOption&) = 0;
  virtual void visit(const ChoiceOptionBase&) = 0;
  virtual void visit(const DataOption&) = 0;
  virtual void visit(const FlagOption&) = 0;
  virtual void visit(const NamedNumbersOption&) = 0;
  virtual void visit(const NumberOptionBase&) = 0;
  virtual void visit(const NumbersOption&) = 0;
  virtual void visit(const RecordsOptionBase&) = 0;
  virtual void visit(const TextOption&) = 0;
  virtual void visit(const TextsOption&) = 0;
  virtual void visit(const VariablesOption&) = 0;
};

// Gives an option its accept().
#define KINSCOPE_VISITABLE \
  void accept(OptionVisitor& visitor) const override { visitor.visit(*this); }

}  // namespace kinscope
