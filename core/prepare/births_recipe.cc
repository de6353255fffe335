#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formula/formula.h"
#include "core/prepare/recipes.h"

namespace kinscope {
namespace {

class BirthsWriter {
 public:
  BirthsWriter(const Table& table, const BirthsAnswers& answers)
      : table_(table),
        answers_(answers),
        mother_(table.column(answers.mother).name()),
        date_(table.column(answers.date)),
        sex_(table.column(answers.sex).name()),
        birth_(answers.birth) {}

  Recipe write() {
    const std::string order = orderColumn();
    const std::string children = compute(
        "children", fmt::format("highest({}, {})", formulaName(order), formulaName(mother_)),
        "Children ever born");
    if (!occurs(birth_) || !occurs(birth_ + 1)) {
      throw Error("No mother has a child of order {} and one of order {}. Choose an earlier birth.",
                  birth_, birth_ + 1);
    }
    recipe_.steps.emplace_back(RowFilter{fmt::format("{} <= {}", formulaName(order), birth_ + 2)});
    recipe_.steps.emplace_back(WideOptions{{mother_}, order, {date_.name(), sex_}});

    // A comparison with a child whom she does not have is missing, so the count settles it.
    std::string comparable = fmt::format("{} >= {}", children, birth_);
    if (occurs(birth_ - 1)) comparable += " & " + together(birth_ - 1, birth_, false);
    if (occurs(birth_ + 2)) {
      comparable += fmt::format(" & ({} < {} | {})", children, birth_ + 2,
                                together(birth_, birth_ + 2, false));
    }
    const std::string twins = compute("twins",
                                      fmt::format("cond({}, {} > {} & {}, .)", comparable, children,
                                                  birth_, together(birth_, birth_ + 1, true)),
                                      fmt::format("Twins at birth {}", birth_));
    const std::string first = ofChild(sex_, birth_), second = ofChild(sex_, birth_ + 1);
    const std::string same = compute(
        "same_sex", fmt::format("cond({}, {} == {}, 0)", twins, first, second), "Twins of one sex");
    recipe_.results = {children, twins, same, fmt::format("{}_{}", sex_, birth_),
                       fmt::format("{}_{}", sex_, birth_ + 1)};
    recipe_.report = [twins, same](const Table& mothers) {
      const auto count = [&](const std::string& condition) {
        return withCommas(filterRows(mothers, condition).size());
      };
      return fmt::format(
          "Of {}, {} reach that birth. {} have twins at it: {} of one sex and {} of opposite "
          "sexes.",
          counted(mothers.rows(), "mother"), count("!missing(" + twins + ")"), count(twins),
          count(same), count(twins + " & !" + same));
    };
    return recipe_;
  }

 private:
  std::string compute(std::string name, const std::string& formula, const std::string& label) {
    while (table_.find(name) != nullptr) name += "_2";
    recipe_.steps.emplace_back(ComputedColumn{name, formula, label});
    return name;
  }

  std::string orderColumn() {
    if (!answers_.order.empty()) {
      orders_ = table_.column(answers_.order).numbers();
      return answers_.order;
    }
    if (date_.isText()) {
      throw Error(
          "{} is text, so it cannot put the births in order. Choose the birth order, or "
          "make it a date.",
          inQuotes(date_.name()));
    }
    for (std::size_t row = 0; row < date_.size(); ++row) {
      if (!date_.missingAt(row)) continue;
      throw Error(
          "{} is missing in row {}, so it cannot put the births in order. Choose the birth "
          "order, or filter the rows first.",
          inQuotes(date_.name()), withCommas(row + 1));
    }
    // Ranks lie at least a half apart, so the row's number only parts twins.
    const std::string formula = fmt::format("rank(rank({0}, {1}) + _n / (4 * _N), {1})",
                                            formulaName(date_.name()), formulaName(mother_));
    orders_ = computeColumn(table_, "", formula).numbers();
    return compute("birth_order", formula, "Birth order");
  }

  bool occurs(int order) const { return std::ranges::find(orders_, order) != orders_.end(); }

  static std::string ofChild(const std::string& column, int child) {
    return formulaName(fmt::format("{}_{}", column, child));
  }

  // Whether two children are of one birth, or else are not. Twins can be born around midnight.
  std::string together(int earlier, int later, bool wanted) const {
    const std::string a = ofChild(date_.name(), earlier), b = ofChild(date_.name(), later);
    if (date_.type() != ColumnType::Date) return b + (wanted ? " == " : " != ") + a;
    return fmt::format("abs({} - {}) {} 7", b, a, wanted ? "<=" : ">");
  }

  const Table& table_;
  const BirthsAnswers& answers_;
  std::string mother_;
  Column date_;
  std::string sex_;
  int birth_;
  Numbers orders_;
  Recipe recipe_;
};

}  // namespace

Recipe birthsRecipe(const Table& table, const BirthsAnswers& answers) {
  if (answers.mother.empty()) throw Incomplete("Choose the column of the mother's id.");
  if (answers.date.empty()) throw Incomplete("Choose the date of birth.");
  if (answers.sex.empty()) throw Incomplete("Choose the child's sex.");
  return BirthsWriter(table, answers).write();
}

}  // namespace kinscope
