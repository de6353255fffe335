#pragma once

#include <optional>

#include "core/analyses/tables/built_table.h"
#include "core/report/table_grid.h"

namespace kinscope {

// What can be done to each part of a journal table where it stands. Every action gives the options
// that the form would have written. It keeps no report alive.
class TableEdits {
 public:
  TableEdits(const BuiltTable& table, Fields options);

  using Actions = std::vector<TableAction>;
  // `panel` is empty for a row of the foot.
  Actions ofRow(std::optional<std::size_t> panel, const std::vector<std::string>& keys,
                const std::string& label, const std::string& heading) const;
  Actions ofRowHeading(const std::string& key, const std::string& heading) const;
  // Nothing unless the row is one of typed text.
  Actions ofCell(const std::string& key, std::size_t column) const;
  // `panel` is set for a heading that is a panel's own.
  Actions ofColumn(std::optional<std::size_t> panel, std::size_t column) const;
  Actions ofSpan(std::size_t span) const;
  Actions ofCorner() const;
  // `field` is "title" or "section".
  Actions ofPanel(std::size_t panel, const std::string& field, const std::string& text) const;
  // Of a panel or a span that the table made itself.
  Actions ofLabel(const std::string& key, const std::string& text) const;

 private:
  using RowKeys = std::vector<std::vector<std::string>>;  // of each row

  Fields withRows(std::optional<std::size_t> panel,
                  const std::function<void(RowKeys&)>& change) const;
  Fields withTextRow(std::optional<std::size_t> panel, const std::vector<std::string>& after,
                     const std::string& label) const;
  // `order` has, for each new column, the one that it is now.
  Fields withColumns(const std::vector<std::size_t>& order) const;

  Fields options_;
  TableSpec spec_;
  std::vector<std::string> headings_;
  // What each of the user's panels shows; or one list for the whole table.
  std::vector<RowKeys> shown_;
};

}  // namespace kinscope
