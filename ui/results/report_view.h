#pragma once

#include <QTimer>
#include <map>
#include <memory>

#include "core/project/project.h"
#include "ui/results/cards.h"
#include "ui/results/warning_list.h"

namespace kinscope::ui {

// A report from top to bottom: warnings, values, the main figure, tables, the other figures, notes.
class ReportView : public QWidget {
  Q_OBJECT

 public:
  ReportView();

  // Null shows nothing. The entry gives the figures' styles and the picked rows.
  void display(const std::shared_ptr<const Report>& report, const AnalysisEntry& entry);
  // A slider has moved. For a moment, what is scrolled out of view does not follow the reports.
  void hurry() { hurry_.start(); }
  const Report* report() const { return report_.get(); }
  // Veils the report, which then cannot be exported.
  void setStale(bool stale);
  bool isStale() const { return !veil_->isHidden(); }

 signals:
  void figureExportRequested(const std::string& figure);
  void sheetRequested(const std::string& figure, const QPoint& place);
  void tableExportRequested(const std::string& table);
  void tableCopyRequested(const std::string& table);
  void rowPicked(const std::string& option, const std::string& key);
  // By a click or a drag in a figure.
  void optionChosen(const std::string& option, const TreeValue& value);
  void settled();
  // The moment after the last hurry() is over.
  void rested();
  void followUpChosen(const FollowUp& followUp);
  void tableEdited(const std::string& what, const Fields& options);
  void remedyChosen(const Remedy& remedy);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void showReport();
  bool mayLag(const QWidget& part);
  QWidget* figureCard(const Figure& figure);
  QWidget* tableCard(const ReportTable& table);
  void showFollowUps();
  void arrange(const QList<QWidget*>& cards);

  std::shared_ptr<const Report> report_;
  AnalysisEntry entry_;
  QTimer hurry_;
  bool lags_ = false;
  std::map<std::string, FigureCard*> figures_;
  std::map<std::string, TableCard*> tables_;
  QList<QWidget*> arranged_;
  ValueStrip* values_ = new ValueStrip;
  WarningList* warnings_ = new WarningList;
  QWidget* followUps_ = new QWidget;
  QLabel* notes_;
  QVBoxLayout* cards_;
  QFrame* veil_;
};

}  // namespace kinscope::ui
