#include "ui/recipes/recipe_forms.h"

#include <QSpinBox>

#include "core/analyses/catalog.h"
#include "core/project/new_analysis.h"
#include "ui/common/qt_text.h"
#include "ui/data/reshape_forms.h"

namespace kinscope::ui {
namespace {

AnalysisEntry analysisWith(const std::string& kind, const Fields& roles) {
  AnalysisEntry entry = newAnalysis(catalog().analysis(kind), "");
  for (const Fields::Entry& role : roles.entries()) entry.options.set(role.name, role.value);
  return entry;
}

class PanelForm : public RecipeForm {
 public:
  PanelForm(const TablePtr& input, bool hasDesign) : RecipeForm({input}), hasDesign_(hasDesign) {
    const PanelAnswers usual;
    id_ = addRole({"id", "Each person's own id"}, kOwnIdPattern);
    income_ = addRole({"income", "Income"}, "inc|earn|wage");
    joinLastFields();
    offerStubs();
    born_ = addRole({"born", "Year of birth"},
                    "^(born|b.?year|birth.?(year|yr|date)?|yob|dob|cohort|year.?of.?birth)$");
    year_ = addRole({"year", "Year of the row"}, "^(s?year|yr|survey.?year)$");
    joinLastFields();
    age_ = addRole({"age", "Or else the age"},
                   born_->names().empty() || year_->names().empty() ? "^age$" : "^$");
    father_ = addRole({"father", "The father's id"}, kFatherIdPattern);
    mother_ = addRole({"mother", "The mother's id"}, kMotherIdPattern);
    joinLastFields();
    own_ = addWindow({"own", "Own ages"}, usual.own);
    parents_ = addWindow({"parents", "The parents' ages"}, usual.parents);
    joinLastFields();
    column_->addWidget(makeLabel("The ages become parameters, which you can drag or repeat over.",
                                 TextLook::Help));
    logarithms_ = addFlag({"logarithms", "Add the logarithms of the means"}, !looksLogarithmic());
    start_ = addFlag({"start", "Then regress own on the parent's"}, true);
    column_->addStretch();
    connect(this, &TableForm::edited, this, &PanelForm::follow);
    follow();
    setFocusProxy(id_->names().empty() ? id_ : income_);
  }

  std::function<Recipe(const Table&)> writer() const override {
    const PanelAnswers answers{onlyName(id_),           onlyName(income_), onlyName(year_),
                               onlyName(born_),         onlyName(age_),    onlyName(father_),
                               onlyName(mother_),       own_.ages(),       parents_.ages(),
                               logarithms_->isChecked()};
    return [answers](const Table& table) { return panelRecipe(table, answers); };
  }

  std::optional<AnalysisEntry> analysis(const Recipe& recipe) const override {
    if (!start_->isChecked()) return std::nullopt;
    const std::vector<std::string>& results = recipe.results;
    AnalysisEntry entry = analysisWith(
        "regression", {{"outcome", results[0]}, {"controls", TreeValue::List{results[1]}}});
    // Siblings share their parent. Clusters of the analysis would set a design aside.
    if (!hasDesign_)
      entry.options.set("cluster", onlyName(father_->names().empty() ? mother_ : father_));
    return entry;
  }

 private:
  struct WindowFields {
    QSpinBox *first, *last;
    AgeWindow ages() const { return {1.0 * first->value(), 1.0 * last->value()}; }
  };

  ChipField* addRole(const About& about, const QString& pattern) {
    ChipField* field = addColumns(about, 1, guess(pattern));
    field->setPrompt("Type a column");
    return field;
  }

  // A wide panel has a column of incomes for each year.
  void offerStubs() {
    std::vector<Keyword> choices = stubChoices(*context_.input);
    std::vector<std::string> stubs = keywordNames(choices);
    const std::vector<std::string> likely = firstLike(stubs, "inc|earn|wage");
    for (const std::string& name : context_.input->names()) choices.push_back({name, name});
    income_->isWrong = nullptr;
    showChoices(*income_, likely.empty() ? std::vector(income_->names()) : likely, choices);
  }

  bool looksLogarithmic() const {
    return !firstLike(income_->names(), "^(log|ln)|_(log|ln)").empty();
  }

  WindowFields addWindow(const About& about, const AgeWindow& ages) {
    auto* row = new QWidget;
    auto* parts = makeRow(row, 6);
    const auto addBox = [&](const QString& end, double age) {
      auto* box = new QSpinBox;
      box->setRange(0, 120);
      box->setValue(static_cast<int>(age));
      box->setButtonSymbols(QAbstractSpinBox::NoButtons);
      box->setObjectName(qs(about.name) + end);
      box->setAccessibleName(qs(about.label) + ": " + end);
      connect(box, &QSpinBox::valueChanged, this, &TableForm::edited);
      parts->addWidget(box, 1);
      return box;
    };
    QSpinBox* first = addBox("First", ages.first);
    parts->addWidget(makeLabel("to"));
    const WindowFields fields{first, addBox("Last", ages.last)};
    addField(about, row);
    return fields;
  }

  void follow() {
    const bool wide =
        !income_->names().empty() && context_.input->find(onlyName(income_)) == nullptr;
    for (ChipField* field : {year_, age_}) field->parentWidget()->setVisible(!wide);
  }

  bool hasDesign_;
  ChipField *id_, *income_, *born_, *year_, *age_, *father_, *mother_;
  WindowFields own_{}, parents_{};
  QCheckBox *logarithms_, *start_;
};

// The Demographic and Health Surveys name their design alike in every file.
std::optional<SurveyDesign> dhsDesign(const Table& table) {
  const Column* weights = table.find("v005");
  const Column* strata = table.find("v022");
  const Column* clusters = table.find("v021") != nullptr ? table.find("v021") : table.find("v001");
  if (weights == nullptr || strata == nullptr || clusters == nullptr) return std::nullopt;
  return SurveyDesign{
      .weights = weights->name(), .strata = strata->name(), .clusters = clusters->name()};
}

class BirthsForm : public RecipeForm {
 public:
  BirthsForm(const TablePtr& input, bool hasDesign)
      : RecipeForm({input}), dhs_(hasDesign ? std::nullopt : dhsDesign(*input)) {
    const std::vector<std::string> mother = guess(kMotherIdPattern);
    mother_ =
        addColumns({"mother", "The mother's id"}, 1, mother.empty() ? guess("^case.?id$") : mother);
    date_ = addColumns({"date", "Date of birth", "Twins share it. A number of months will do."}, 1,
                       guess("^(b3|dob|born|birth.?(date|month|year)?|date.?of.?birth|date)$"));
    sex_ = addColumns({"sex", "The child's sex"}, 1,
                      guess("^(b4|(child.?)?(sex|gender)|male|female|boy|girl)$"));
    order_ = addColumns(
        {"order", "Birth order", "Optional. Without it, the file must have all of her births."}, 1,
        guess("^(bord|birth.?order|order|parity)$"));
    birth_ =
        addChoice({"birth", "Twins at the",
                   "They are missing for mothers with fewer births, or with triplets."},
                  {"First birth", "Second birth", "Third birth", "Fourth birth", "Fifth birth"},
                  BirthsAnswers().birth - 1);
    if (dhs_) {
      useDesign_ = addFlag({"design", "Declare the design of a DHS survey",
                            "Weights " + dhs_->weights + ", strata " + dhs_->strata +
                                " and clusters " + dhs_->clusters + "."},
                           true);
    }
    start_ = addFlag({"start", "Then start the twin instrument"}, true);
    column_->addStretch();
    setFocusProxy(mother_);
  }

  std::function<Recipe(const Table&)> writer() const override {
    const BirthsAnswers answers{onlyName(mother_), onlyName(date_), onlyName(sex_),
                                onlyName(order_), birth_->currentIndex() + 1};
    return [answers](const Table& table) { return birthsRecipe(table, answers); };
  }

  std::optional<SurveyDesign> design() const override {
    return dhs_ && useDesign_->isChecked() ? dhs_ : std::nullopt;
  }

  std::optional<AnalysisEntry> analysis(const Recipe& recipe) const override {
    if (!start_->isChecked()) return std::nullopt;
    const std::vector<std::string>& results = recipe.results;
    return analysisWith(
        "twin-iv", {{"treatment", results[0]}, {"twins", results[1]}, {"same_sex", results[2]}});
  }

 private:
  std::optional<SurveyDesign> dhs_;
  ChipField *mother_, *date_, *sex_, *order_;
  QComboBox* birth_;
  QCheckBox *useDesign_ = nullptr, *start_;
};

constexpr RecipeKind kRecipeKinds[] = {
    {"&Incomes from a panel",
     "A row for each person: the mean income over some ages, beside the parents'.", "persons",
     [](const TablePtr& input, const DataSet& data) -> RecipeForm* {
       return new PanelForm(input, !data.design.empty());
     }},
    {"&Mothers from a file of births", "A row for each mother, with her twins and their sexes.",
     "mothers",
     [](const TablePtr& input, const DataSet& data) -> RecipeForm* {
       return new BirthsForm(input, !data.design.empty());
     }},
};

}  // namespace

std::span<const RecipeKind> recipeKinds() { return kRecipeKinds; }

}  // namespace kinscope::ui
