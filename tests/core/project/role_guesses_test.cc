#include "core/project/role_guesses.h"

#include "core/analyses/catalog.h"
#include "core/base/text.h"
#include "tests/support/suite.h"

namespace kinscope {

class RoleGuessesTest : public QObject {
  Q_OBJECT

  // A column whose name ends in ! is text.
  static RoleGuesses guessesFor(const char* kind, const char* header, Fields options = {}) {
    std::vector<Column> columns;
    for (const std::string& name : split(header, ',')) {
      columns.push_back(name.ends_with('!') ? Column::text(name.substr(0, name.size() - 1), {"a"})
                                            : Column::numeric(name, std::vector{1.0}));
    }
    auto table = std::make_shared<const Table>(columns);
    options.set("data", "d");
    return guessRoles({catalog().analysis(kind).options(), options, [&](auto&) { return table; }});
  }

  static std::string rolesFor(const char* kind, const char* header, const Fields& options = {}) {
    return join(guessesFor(kind, header, options).roles, "; ");
  }

 private slots:
  void spellingPlaysNoPart() {
    QCOMPARE(rolesFor("kinship-correlations", "PersonID,Father.Id,MOTHER ID,Gender!,height"),
             "Person’s id: PersonID; Father’s id: Father.Id; Mother’s id: MOTHER ID; Sex: Gender");
  }

  void twoGenerationsOfOneMeasureArePaired() {
    QCOMPARE(rolesFor("mobility-summary", "c_faminc,p_faminc,gender"),
             "Child’s status: c_faminc; Parent’s status: p_faminc");
    QCOMPARE(rolesFor("mobility-summary", "son_id,father_id,son_age,father_age,educSon,educFather"),
             "Child’s status: educSon; Parent’s status: educFather");
    const RoleGuesses uncles = guessesFor("uncle-iv", "son_iq,father_iq,paternal_uncle_iq,age");
    const Fields trait{{"father", "father_iq"}, {"paternal_uncle", "paternal_uncle_iq"}};
    QVERIFY(uncles.options == Fields({{"outcome", "son_iq"}, {"traits", TreeValue::List{trait}}}));
  }

  void whatIsDoubtfulIsLeftEmpty() {
    for (const char* header : {"son_iq,father_iq,son_pay,father_pay", "son_iq,father_pay",
                               "son_id,father_id", "son_job!,father_job!", "son!,father!"}) {
      QCOMPARE(rolesFor("mobility-summary", header), "");
    }
    QCOMPARE(rolesFor("kinship-correlations", "father_id,FatherID"), "");
    QCOMPARE(rolesFor("regression", "outcome,y,x,weight,cluster"), "");
  }

  void aChoiceIsNeverReplaced() {
    QCOMPARE(rolesFor("mobility-summary", "son,father,x", {{"child", "x"}}),
             "Parent’s status: father");
  }

  void aSecondSamplesRolesWaitForIt() {
    const char* header = "son_log_income,father_log_income";
    QCOMPARE(rolesFor("two-sample-iv", header), "Outcome: son_log_income");
    CHECK_CONTAINS(rolesFor("two-sample-iv", header, {{"regressor_data", "d"}}),
                   "Regressors: father_log_income");
  }
};

KINSCOPE_SUITE(RoleGuessesTest)

}  // namespace kinscope

#include "role_guesses_test.moc"
