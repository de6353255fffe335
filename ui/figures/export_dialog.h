#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QTimer>

#include "core/report/figure_style.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {

// Edits a figure's style beside a preview, and saves or copies the figure.
class ExportDialog : public QDialog {
  Q_OBJECT

 public:
  ExportDialog(Figure figure, FigureStyle style, QString suggestedName, QWidget* parent);

  // As edited; the caller keeps it if the dialog was accepted.
  FigureStyle figureStyle() const;

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  QWidget* makeTabs();
  void addSizeFields(QFormLayout& form);
  void addTextFields(QFormLayout& form);
  QLayout* makeButtons();
  void showSize();
  void updatePreview();
  QString statusText() const;
  void save();
  void saveNumbers();
  void copy();

  Figure figure_;
  FigureStyle style_;
  QString suggestedName_;
  QComboBox* unit_ = new QComboBox;
  QDoubleSpinBox* width_ = new QDoubleSpinBox;
  QDoubleSpinBox* height_ = new QDoubleSpinBox;
  QDoubleSpinBox* dpi_ = new QDoubleSpinBox;
  QDoubleSpinBox* font_ = new QDoubleSpinBox;
  QCheckBox* greyscale_ = new QCheckBox("Greyscale");
  QLabel* preview_ = new QLabel;
  QLabel* status_ = makeLabel({}, TextLook::Muted);
  QTimer redraw_;
};

}  // namespace kinscope::ui
