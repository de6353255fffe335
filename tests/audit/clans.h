#pragma once

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "tests/audit/audit.h"
#include "tests/support/run_analysis.h"

// What the audits of kinship correlations and of their fits share.
namespace kinscope::audit::relatives {

enum class Shape { Normal, SkewedShocks, Lognormal, Binary };

// With the mean 0 and the variance 1.
inline double kinShock(Random& random, Shape shape) {
  return shape == Shape::SkewedShocks ? random.exponential() - 1 : random.normal();
}

inline double observedAs(Shape shape, double y) {
  if (shape == Shape::Binary) return y > 0 ? 1 : 0;
  return shape == Shape::Lognormal ? std::exp(y) : y;
}

// Unrelated clans of three generations, under the latent model with both sexes alike.
class Clans {
 public:
  static constexpr double kGamma = 0.75, kRho = 0.7, kVarZ = 0.5, kVarX = 0.15, kVarE = 0.05;
  // Correlations in z.
  static constexpr double kParent = kGamma * (1 + kRho) / 2;
  static constexpr double kSibling = kGamma * kParent + kVarE / kVarZ;

  struct Design {
    int clans = 0;
    Shape shape = Shape::Normal;
    double largeShare = 0;  // of the clans, whose couples have eight children and not three
  };

  Clans(const Design& design, Random& random) : shape_(design.shape), random_(random) {
    for (int clan = 0; clan < design.clans; ++clan) {
      const double children = random.chance(design.largeShare) ? 8 : 3;
      marry(add(shock(), shock(), random.chance(0.5), {0, 0}), children, 2);
    }
  }

  Table table() const {
    Table people =
        tableOf({{"id", ids_}, {"father", fathers_}, {"mother", mothers_}, {"outcome", outcomes_}});
    people.set(Column::text("sex", sexes_));
    return people;
  }

 private:
  struct Member {
    double id, z;  // z has the variance 1
    bool male;
  };

  double shock() { return kinShock(random_, shape_); }

  Member add(double z, double x, bool male, std::array<double, 2> parents) {
    ids_.push_back(static_cast<double>(ids_.size() + 1));
    fathers_.push_back(parents[0]);
    mothers_.push_back(parents[1]);
    sexes_.emplace_back(male ? "M" : "F");
    const double own = std::sqrt(1 - kVarZ - kVarX) * shock();
    outcomes_.push_back(observedAs(shape_, std::sqrt(kVarZ) * z + std::sqrt(kVarX) * x + own));
    return {ids_.back(), z, male};
  }

  void marry(const Member& one, double meanChildren, int generations) {
    const double z = kRho * one.z + std::sqrt(1 - kRho * kRho) * shock();
    const Member other = add(z, shock(), !one.male, {0, 0});
    const double shared = kGamma * (one.z + z) / 2 + std::sqrt(kVarE / kVarZ) * shock();
    const double x = shock();
    for (int left = 1 + random_.poisson(meanChildren - 1); left > 0; --left) {
      const Member child = add(shared + std::sqrt(1 - kSibling) * shock(), x, random_.chance(0.5),
                               {one.male ? one.id : other.id, one.male ? other.id : one.id});
      if (generations > 1) marry(child, meanChildren, generations - 1);
    }
  }

  Shape shape_;
  Random& random_;
  std::vector<double> ids_, fathers_, mothers_, outcomes_;
  std::vector<std::string> sexes_;
};

inline Report countClans(const Clans::Design& design, Random& random, const std::string& options) {
  return testing::runAnalysis("kinship-correlations",
                              R"({"data": "d", "id": "id", "father": "father", "mother": "mother",
                         "sex": "sex", "outcome": "outcome", )" +
                                  options + "}",
                              {{"d", Clans(design, random).table()}});
}

inline std::string seededOptions(Random& random, const std::string& options) {
  return fmt::format(R"({{"seed": {}, {}}})", 1 + random.below(1'000'000), options);
}

// The interval of a row that is picked at random, against the table's own column of truths.
inline void checkAnyRow(Findings& findings, const char* what, const Report& report,
                        const char* name, Random& random) {
  const ReportTable& table = report.table(name);
  const std::vector<Cell>& row = table.rows[random.below(table.rows.size())];
  const auto at = [&](const char* column) { return row[table.columnIndex(column)].number(); };
  findings.interval(what, report, {at("low"), at("high")}, at("true"));
}

inline Report fitTable(const Table& table, const std::string& options) {
  return testing::runAnalysis(
      "kinship-fit",
      R"({"data": "d", "path": "path", "correlation": "correlation", "profile": "none", )" +
          options + "}",
      {{"d", table}});
}

inline void checkParameter(Findings& findings, const Report& report, const char* what,
                           const char* name, double truth) {
  findings.interval(what, report, intervalOf(report.table("parameters"), {{"name", name}}), truth);
}

}  // namespace kinscope::audit::relatives
