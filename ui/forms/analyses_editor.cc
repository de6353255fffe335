#include "ui/forms/analyses_editor.h"

#include <QListWidget>
#include <algorithm>

#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

class AnalysesEditor : public OptionEditor {
 public:
  explicit AnalysesEditor(const AnalysesOption& option) : option_(option), list_(new QListWidget) {
    list_->setWordWrap(true);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setFixedHeight(170);
    makeColumn(this, 0)->addWidget(list_);
    setFocusProxy(list_);
    connect(list_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
      const TreeValue id = item->data(Qt::UserRole).toString().toStdString();
      TreeValue::List ids = chosen_;
      std::erase(ids, id);
      if (item->checkState() == Qt::Checked) ids.push_back(id);
      emit edited(ids.empty() ? TreeValue() : ids);
    });
  }

  void display(const FormState& state) override {
    chosen_ = state.inputs.given(option_).items();
    std::vector<Keyword> offered = offeredAnalyses(option_.kinds(), state);
    for (const TreeValue& id : chosen_) {
      const auto same = [&](const Keyword& other) { return other.name == id.display(); };
      if (std::none_of(offered.begin(), offered.end(), same)) {
        offered.push_back({id.display(), state.names.of(id.display())});
      }
    }
    const QSignalBlocker quiet(list_);
    while (list_->count() > std::ssize(offered)) delete list_->takeItem(list_->count() - 1);
    for (int row = 0; row < std::ssize(offered); ++row) {
      QListWidgetItem* item = row < list_->count() ? list_->item(row) : new QListWidgetItem(list_);
      const Keyword& analysis = offered[row];
      const bool ticked = std::count(chosen_.begin(), chosen_.end(), TreeValue(analysis.name)) > 0;
      item->setText(qs(analysis.label));
      item->setData(Qt::UserRole, qs(analysis.name));
      item->setCheckState(ticked ? Qt::Checked : Qt::Unchecked);
    }
  }

 private:
  const AnalysesOption& option_;
  QListWidget* list_;
  TreeValue::List chosen_;
};

}  // namespace

std::vector<Keyword> offeredAnalyses(const std::vector<std::string>& kinds,
                                     const FormState& state) {
  std::vector<Keyword> offered;
  for (const OtherAnalysis& other : state.analyses) {
    if (kinds.empty() ? other.hasEstimates : std::ranges::count(kinds, other.kind) > 0) {
      offered.push_back({other.id, other.name});
    }
  }
  return offered;
}

OptionEditor* makeAnalysesEditor(const AnalysesOption& option) {
  return new AnalysesEditor(option);
}

}  // namespace kinscope::ui
