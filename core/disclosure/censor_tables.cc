#include "core/disclosure/censor.h"

namespace kinscope {
namespace {

void removeSecretColumns(ReportTable& table, Judge& judge, Finding& finding) {
  for (std::size_t j = table.columns.size(); j-- > 0;) {
    const Basis& basis = table.columns[j].basis;
    if (!basis.declared() || judge.objectionTo(basis) != Objection::FewPeople) continue;
    for (std::vector<Cell>& row : table.rows) {
      judge.admits(basis, finding);
      row.erase(row.begin() + j);
    }
    table.columns.erase(table.columns.begin() + j);
  }
}

// Returns whether the row stays. The texts that lead it are its labels.
bool censorRow(std::vector<Cell>& row, const ReportTable& table, Judge& judge, Finding& finding) {
  bool leading = true, stays = true, anyLeft = false, anyWithheld = false;
  for (std::size_t j = 0; j < row.size(); ++j) {
    Cell& cell = row[j];
    const ReportColumn& column = table.columns[j];
    const Basis own = weakest(table.basis, cell.basis()), basis = weakest(own, column.basis);
    const std::optional<Objection> objection = judge.objectionTo(basis);
    leading = leading && cell.isText() && column.basis.kind != Basis::Kind::Single;
    if (leading && objection && !hidesLabel(objection)) continue;
    // That a cell is empty can tell on a few people, as a single value has no SD.
    if (cell.empty() && (cell.isWithheld() || objection != Objection::FewPeople)) continue;
    if (cell.isText()
            ? judge.admits(basis, finding)
            : judge.admitsNumber(cell.number(), column.format.countsPeople, basis, finding)) {
      anyLeft = anyLeft || !cell.empty();
      continue;
    }
    cell = Cell::withheld();
    anyWithheld = true;
    stays = stays && !leading;
  }
  return stays && (anyLeft || !anyWithheld || row.front().isText());
}

}  // namespace

void censor(ReportTable& table, Judge& judge, Finding& finding) {
  if (table.microdata) return;
  if (table.basis.declared() && judge.objectionTo(table.basis)) {
    finding.gone = !judge.admits(table.basis, finding);
    return;
  }
  const std::size_t columns = table.columns.size();
  removeSecretColumns(table, judge, finding);
  std::vector<std::vector<Cell>> left;
  for (std::vector<Cell>& row : table.rows) {
    if (censorRow(row, table, judge, finding)) left.push_back(std::move(row));
  }
  finding.gone = left.empty() && !finding.withheld.empty();
  if (left.size() != table.rows.size() || table.columns.size() != columns) table.layout = nullptr;
  table.rows = std::move(left);
}

}  // namespace kinscope
