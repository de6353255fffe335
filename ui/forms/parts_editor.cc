#include "ui/forms/parts_editor.h"

#include <QListWidget>
#include <algorithm>
#include <set>

#include "core/base/error.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

class PartsEditor : public OptionEditor {
 public:
  explicit PartsEditor(const PartsOption& option) : option_(option) {
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    reset_->setObjectName("reset");
    auto* column = makeColumn(this, 2);
    column->addWidget(list_);
    column->addWidget(reset_, 0, Qt::AlignLeft);
    setFocusProxy(list_);
    connect(reset_, &QPushButton::clicked, this, [this] { emit edited({}); });
    connect(list_, &QListWidget::itemChanged, this,
            [this](const QListWidgetItem* item) { toggle(list_->row(item)); });
  }

  void display(const FormState& state) override {
    gather(state);
    const QSignalBlocker quiet(list_);
    while (list_->count() > std::ssize(offers_)) delete list_->takeItem(list_->count() - 1);
    for (int row = 0; row < std::ssize(offers_); ++row) {
      QListWidgetItem* item = row < list_->count() ? list_->item(row) : new QListWidgetItem(list_);
      item->setText(qs(offers_[row].label));
      item->setToolTip(tipText(qs(offers_[row].label)));
      item->setCheckState(placeOf(offers_[row]) != ticked_.end() ? Qt::Checked : Qt::Unchecked);
    }
    constexpr int kMostShown = 8;
    list_->setFixedHeight(
        std::max(22, list_->sizeHintForRow(0)) * std::clamp(list_->count(), 1, kMostShown) + 8);
    list_->setEnabled(!offers_.empty());
    reset_->setVisible(state.inputs.has(option_));
  }

 private:
  void gather(const FormState& state) {
    try {
      ticked_ = state.inputs[option_];
    } catch (const Error&) {
      ticked_.clear();  // the run reports what is wrong with it
    }
    offers_.clear();
    if (state.report == nullptr) return;
    std::set<std::string> seen;
    const bool listed = !ticked_.empty();
    for (const std::string& id : option_.sources(state.inputs)) {
      std::vector<Offer> own = state.report->offers;
      std::erase_if(own, [&](const Offer& one) {
        return one.option != option_.name() || one.analysis != id;
      });
      const bool named =
          std::ranges::any_of(own, [&](const Offer& one) { return placeOf(one) != ticked_.end(); });
      const bool usual = !listed || (!named && option_.part() != PartsOption::Part::Row);
      for (Offer& offer : own) {
        if (!seen.insert(offer.key).second) continue;
        if (usual && offer.usual) ticked_.push_back(offer.key);
        offers_.push_back(std::move(offer));
      }
    }
  }

  std::vector<std::string>::iterator placeOf(const Offer& offer) {
    return std::ranges::find_if(ticked_, [&](const std::string& key) {
      return key == offer.key || std::ranges::count(offer.aliases, key) > 0;
    });
  }

  // A new tick goes after the nearest one above it.
  void toggle(int row) {
    if (const auto own = placeOf(offers_[row]); own != ticked_.end()) {
      ticked_.erase(own);
    } else {
      int above = row - 1;
      while (above >= 0 && placeOf(offers_[above]) == ticked_.end()) --above;
      ticked_.insert(above < 0 ? ticked_.begin() : placeOf(offers_[above]) + 1, offers_[row].key);
    }
    emit edited(ticked_.empty() ? TreeValue() : TreeValue::listOf(ticked_));
  }

  const PartsOption& option_;
  QListWidget* list_ = new QListWidget;
  QPushButton* reset_ = makeButton("Back to the usual", ButtonLook::Quiet, "reset");
  std::vector<Offer> offers_;
  std::vector<std::string> ticked_;
};

}  // namespace

OptionEditor* makePartsEditor(const PartsOption& option) { return new PartsEditor(option); }

}  // namespace kinscope::ui
