#include "ui/data/source_panel.h"

#include <QDir>

#include "core/analyses/catalog.h"
#include "core/base/text.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {
namespace {

// The data sets that are tables of one draw, `data` among them: they have the same options. If
// a simulation was added twice, the first of each table belong together, and so do the second.
std::vector<std::string> tablesOfOneDraw(const Project& project, const DataSet& data) {
  const auto& own = std::get<SimulationSource>(data.source);
  std::map<std::string, std::vector<std::string>> alike;
  for (const DataSet& other : project.data) {
    const auto* source = std::get_if<SimulationSource>(&other.source);
    if (source != nullptr && source->kind == own.kind && source->options == own.options) {
      alike[source->table].push_back(other.name);
    }
  }
  const std::vector<std::string>& copies = alike[own.table];
  const std::size_t rank = std::find(copies.begin(), copies.end(), data.name) - copies.begin();
  std::vector<std::string> names;
  for (const auto& table : alike) {
    if (rank < table.second.size()) names.push_back(table.second[rank]);
  }
  return names;
}

}  // namespace

SourcePanel::SourcePanel(Document& document, Worker& worker, DataActions& actions)
    : document_(document), worker_(worker) {
  notes_->setObjectName("sourceNotes");
  options_->setObjectName("importOptions");
  locate_->setToolTip("Read this data set from another file");
  auto* buttons = makeRow(nullptr, 6);
  for (QPushButton* button : {options_, locate_, analysis_}) buttons->addWidget(button);
  buttons->addStretch();
  auto* column = makeColumn(this, 6);
  for (QLabel* label : {heading_, place_, notes_}) {
    label->setMinimumWidth(1);
    column->addWidget(label);
  }
  column->addLayout(buttons);
  together_->setObjectName("together");
  column->addWidget(together_);
  column->addLayout(formColumn_);

  connect(options_, &QPushButton::clicked, &actions, &DataActions::editImportOptions);
  connect(locate_, &QPushButton::clicked, &actions, &DataActions::locate);
  connect(analysis_, &QPushButton::clicked, this, [this] {
    const auto& result = std::get<ResultSource>(document_.selectedData()->source);
    document_.select(Selection::analysis(result.analysis));
  });
}

void SourcePanel::display(const DataSet& data, const Table* table) {
  const auto* file = std::get_if<FileSource>(&data.source);
  const auto* result = std::get_if<ResultSource>(&data.source);
  const AnalysisEntry* entry =
      result != nullptr ? document_.project().findAnalysis(result->analysis) : nullptr;
  const AnalysisNames names = worker_.names(document_.project());
  heading_->setText("Source");
  place_->setText(sourceText(data, names));
  place_->setToolTip({});
  if (file != nullptr) {
    const QString path = QDir::toNativeSeparators(qsPath(file->path));
    place_->setText(place_->fontMetrics().elidedText(path, Qt::ElideMiddle, 260));
    place_->setToolTip(tipText(path));
  } else if (entry != nullptr) {
    place_->setText(qs("The table " + inQuotes(result->table) + " of " +
                       inQuotes(names.of(entry->id)) + ". It follows that analysis."));
  }
  notes_->setText(table != nullptr ? qs(join(table->notes, "\n\n")) : "");
  notes_->setVisible(!notes_->text().isEmpty());
  options_->setVisible(file != nullptr);
  locate_->setVisible(file != nullptr);
  analysis_->setVisible(entry != nullptr);
  if (std::exchange(shown_, data.name) != data.name) together_->setChecked(true);
  showSimulation(data);
}

void SourcePanel::showSimulation(const DataSet& data) {
  const auto* source = std::get_if<SimulationSource>(&data.source);
  const Simulator* simulator = source != nullptr ? catalog().findSimulator(source->kind) : nullptr;
  const OptionSet* options = simulator != nullptr ? &simulator->options() : nullptr;
  const bool otherForm = std::exchange(formOptions_, options) != options;
  if (otherForm) clearLayout(formColumn_);
  if (simulator == nullptr) return together_->hide();
  if (otherForm) {
    form_ = new OptionForm(*options);
    formColumn_->addWidget(form_);
    restoreTabOrder(*parentWidget());
    connect(form_, &OptionForm::settled, &document_, &Document::endGesture);
    connect(form_, &OptionForm::edited, this, &SourcePanel::setOption);
  }
  std::vector<std::string> partners = tablesOfOneDraw(document_.project(), data);
  std::erase(partners, data.name);
  std::transform(partners.begin(), partners.end(), partners.begin(), inQuotes);
  heading_->setText(qs(simulator->description().title));
  place_->setText(qs(simulator->description().help));
  together_->setText(fontMetrics().elidedText(buttonText(qs("Also change " + listed(partners))),
                                              Qt::ElideRight, 250));
  together_->setVisible(!partners.empty());
  std::vector<std::string> others = document_.project().dataNames();
  std::erase(others, data.name);
  const Inputs inputs(*options, source->options, worker_.loadedDataSets());
  form_->display({inputs, others});
}

void SourcePanel::setOption(const Option& option, const TreeValue& value, bool dragging) {
  // A field may announce its text as the page gives way to another.
  const DataSet* data = document_.selectedData();
  const auto* source = data != nullptr ? std::get_if<SimulationSource>(&data->source) : nullptr;
  const Simulator* simulator = source != nullptr ? catalog().findSimulator(source->kind) : nullptr;
  if (simulator == nullptr || simulator->options().find(option.name()) != &option) return;
  const std::vector<std::string> names = together_->isChecked()
                                             ? tablesOfOneDraw(document_.project(), *data)
                                             : std::vector{data->name};
  const auto edit = [&](Project& project) {
    for (const std::string& name : names) {
      std::get<SimulationSource>(project.findData(name)->source).options.set(option.name(), value);
    }
  };
  document_.change("Change " + qs(option.about().label), edit, dragging ? qs(option.name()) : "");
}

}  // namespace kinscope::ui
