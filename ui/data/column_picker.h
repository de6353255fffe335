#pragma once

#include <QComboBox>
#include <QLineEdit>
#include <QListWidget>

#include "core/data/table.h"
#include "core/io/read_options.h"

namespace kinscope::ui {

// The import options that concern columns: which to load, their types and their missing codes.
// A setting goes to all the selected columns at once.
class ColumnPicker : public QWidget {
  Q_OBJECT

 public:
  explicit ColumnPicker(ReadOptions options);

  // Lists the columns that the file has. Choices for any others are left out of the options.
  void setColumns(const Table& table);
  // Adds the types and the missing codes that the options have for single columns.
  void adopt(const ReadOptions& options);
  // With a decimal comma, 999,9 is one code.
  void setDecimalMark(char mark) { decimalMark_ = mark; }
  // Sets the types, the missing codes and the columns.
  void fill(ReadOptions& options) const;
  bool loadsNothing() const;

 signals:
  void edited();
  void pointedAt(const std::string& name);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  struct Choice {
    bool loaded = true;
    std::optional<ColumnType> type;
    std::vector<std::string> codes;
  };

  void layOut();
  void adoptInitial(const Table& table);
  std::vector<int> selectedRows() const;
  std::vector<int> listedRows() const;
  void change(const std::vector<int>& rows, const std::function<void(Choice&)>& edit);
  void showChoices();
  void showSelection();

  std::optional<ReadOptions> initial_;  // until the columns are known
  char decimalMark_ = '.';
  std::vector<std::string> names_;
  std::vector<ColumnType> detected_;
  std::map<std::string, Choice> choices_;
  QLineEdit* commonCodes_ = new QLineEdit;
  QLineEdit* search_ = new QLineEdit;
  QListWidget* list_ = new QListWidget;
  QComboBox* type_ = new QComboBox;
  QLineEdit* codes_ = new QLineEdit;
};

}  // namespace kinscope::ui
