#pragma once

#include <string>

namespace kinscope::app {

// Prints results. A reader may leave early, as `head` does, while files are still to be written. So
// that does not end the program, and the rest of the text is dropped.
class Printer {
 public:
  Printer();

  void print(const std::string& text);
  // On the standard error.
  static void complain(const std::string& message);

  bool readerHasLeft() const;
  // Complains if the text could not be written for any other reason, such as a full disk.
  bool reportFailure() const;

 private:
  int failure_ = 0;  // an errno
};

}  // namespace kinscope::app
