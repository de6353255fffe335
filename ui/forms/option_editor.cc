#include "ui/forms/option_editor.h"

#include "ui/forms/analyses_editor.h"
#include "ui/forms/estimates_formula_editor.h"
#include "ui/forms/figures_editor.h"
#include "ui/forms/file_editor.h"
#include "ui/forms/named_numbers_editor.h"
#include "ui/forms/parts_editor.h"
#include "ui/forms/records_editor.h"
#include "ui/forms/role_editor.h"
#include "ui/forms/scalar_editors.h"

namespace kinscope::ui {
namespace {

struct EditorMaker : OptionVisitor {
  OptionEditor* made = nullptr;

  void visit(const AnalysesOption& option) override { made = makeAnalysesEditor(option); }
  void visit(const ChoiceOptionBase& option) override { made = makeChoiceEditor(option); }
  void visit(const DataOption& option) override { made = makeDataEditor(option); }
  void visit(const FlagOption& option) override { made = makeFlagEditor(option); }
  void visit(const NamedNumbersOption& option) override { made = new NamedNumbersEditor(option); }
  void visit(const NumberOptionBase& option) override { made = makeNumberEditor(option); }
  void visit(const NumbersOption& option) override { made = makeNumbersEditor(option); }
  void visit(const RecordsOptionBase& option) override {
    const auto* figures = dynamic_cast<const FiguresOption*>(&option);
    made = figures != nullptr ? makeFiguresEditor(*figures) : new RecordsEditor(option);
  }
  void visit(const TextOption& option) override {
    const auto* formula = dynamic_cast<const EstimatesFormulaOption*>(&option);
    const auto* file = dynamic_cast<const FileOption*>(&option);
    made = formula != nullptr ? makeEstimatesFormulaEditor(*formula)
           : file != nullptr  ? makeFileEditor(*file)
                              : makeTextEditor(option);
  }
  void visit(const TextsOption& option) override {
    const auto* parts = dynamic_cast<const PartsOption*>(&option);
    made = parts != nullptr ? makePartsEditor(*parts) : makeTextsEditor(option);
  }
  void visit(const VariablesOption& option) override { made = new RoleEditor(option); }
};

}  // namespace

OptionEditor* makeEditor(const Option& option) {
  EditorMaker maker;
  option.accept(maker);
  maker.made->setObjectName(option.name().c_str());
  QWidget* focused = maker.made;
  while (focused->focusProxy() != nullptr) focused = focused->focusProxy();
  focused->setAccessibleName(option.about().label.c_str());
  focused->setAccessibleDescription(option.about().help.c_str());
  return maker.made;
}

std::vector<Keyword> plainKeywords(const std::vector<std::string>& names) {
  std::vector<Keyword> keywords;
  keywords.reserve(names.size());
  for (const std::string& name : names) keywords.push_back({name, name});
  return keywords;
}

Fields fieldsIn(const TreeValue& value) {
  return value.fields() != nullptr ? *value.fields() : Fields();
}

}  // namespace kinscope::ui
