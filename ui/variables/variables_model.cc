#include "ui/variables/variables_model.h"

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/data/grid_model.h"

namespace kinscope::ui {
namespace {

// Rounding never hides that there are some, or that some are left.
QString missingShare(std::size_t missing, std::size_t rows) {
  if (missing == 0 || missing == rows) return missing == 0 ? "0%" : "100%";
  const double percent = 100.0 * static_cast<double>(missing) / static_cast<double>(rows);
  return percent < 0.1    ? "<0.1%"
         : percent > 99.9 ? ">99.9%"
                          : QString::number(percent, 'f', 1) + "%";
}

int fieldAlignment(int field) {
  return (field == VariablesModel::Missing ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter;
}

}  // namespace

void VariablesModel::setTable(TablePtr table) {
  const bool sameCount = table && std::ssize(table->columns()) == rowCount();
  if (!sameCount) beginResetModel();
  table_ = std::move(table);
  profiles_.clear();
  if (!sameCount) endResetModel();
  setProfiles({});
}

void VariablesModel::setProfiles(std::vector<ColumnProfile> profiles) {
  profiles_ = std::move(profiles);
  if (rowCount() > 0) emit dataChanged(index(0, 0), index(rowCount() - 1, FieldCount - 1));
}

int VariablesModel::rowCount(const QModelIndex& parent) const {
  return table_ && !parent.isValid() ? static_cast<int>(table_->columns().size()) : 0;
}

int VariablesModel::columnCount(const QModelIndex&) const { return FieldCount; }

QString VariablesModel::text(int row, int field) const {
  const Column& column = table_->columns()[row];
  if (field == Name) return qs(column.name());
  if (field == Label) return qs(column.labels().variable);
  if (field == Type) return column.labels().values.empty() ? typeWord(column.type()) : "labelled";
  if (field == Distribution) return {};
  if (profiles_.empty()) return "…";
  return field == Values ? qs(profiles_[row].values).left(300).simplified()
                         : missingShare(profiles_[row].missing, column.size());
}

QVariant VariablesModel::data(const QModelIndex& index, int role) const {
  const int row = index.row(), field = index.column();
  if (role == Qt::DisplayRole) return text(row, field);
  if (role == Qt::TextAlignmentRole) return fieldAlignment(field);
  if (role == kSearchRole) return text(row, Name) + " " + text(row, Label);
  if (role == Qt::ToolTipRole && field != Missing) return tipText(text(row, field));
  if (profiles_.empty()) return {};
  const ColumnProfile& profile = profiles_[row];
  if (role == Qt::ToolTipRole) {
    return qs(withCommas(profile.missing) + " of " + counted(table_->rows(), "row"));
  }
  if (role != kBarsRole) return {};
  return QVariant::fromValue(QList<double>(profile.bars.begin(), profile.bars.end()));
}

QVariant VariablesModel::headerData(int section, Qt::Orientation orientation, int role) const {
  constexpr const char* kTitles[] = {"Name", "Label", "Type", "Distribution", "Values", "Missing"};
  if (orientation == Qt::Vertical) return {};
  if (role == Qt::TextAlignmentRole) return fieldAlignment(section);
  return role == Qt::DisplayRole ? kTitles[section] : QVariant();
}

}  // namespace kinscope::ui
