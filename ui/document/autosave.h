#pragma once

#include <QDateTime>
#include <QLockFile>
#include <QTimer>
#include <memory>
#include <vector>

#include "ui/document/document.h"

namespace kinscope::ui {

// Keeps a copy of unsaved changes in the user's data folder. Each instance has its own copy, which
// it locks while it lives and removes when it ends, so an unlocked copy is the work of one that
// died.
class Autosave : public QObject {
  Q_OBJECT

 public:
  // Work that a dead instance left. No other instance is offered it while this object exists.
  struct Orphan {
    QString copy;
    SavedFile original;
    QDateTime written;
    std::unique_ptr<QLockFile> lock;

    void discard() const;
  };

  explicit Autosave(Document& document);
  ~Autosave() override;

  // The newest first.
  static std::vector<Orphan> orphans();
  // Opens the work as unsaved changes to its original file. Throws an Error.
  void recover(const Orphan& orphan);

 signals:
  // With the cause when a copy could not be written, and with nothing when one could again.
  void troubleChanged(const QString& cause);

 private:
  bool write();

  Document& document_;
  QString copy_;
  QLockFile lock_;
  QTimer delay_;
  QString trouble_;
};

}  // namespace kinscope::ui
