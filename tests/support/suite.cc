#include "tests/support/suite.h"

#include <QFileInfo>
#include <cmath>
#include <map>

namespace kinscope::testing {
namespace {

std::map<QString, SuiteFactory>& suites() {
  static std::map<QString, SuiteFactory> all;
  return all;
}

}  // namespace

bool registerSuite(const char* file, SuiteFactory make) {
  suites()[QFileInfo(file).baseName()] = make;
  return true;
}

int runSuites(int argc, char** argv) {
  if (argc < 2) {
    int failures = 0;
    for (const auto& suite : suites()) failures += QTest::qExec(suite.second().get(), argc, argv);
    return failures == 0 ? 0 : 1;
  }
  const auto suite = suites().find(QString(argv[1]) + "_test");
  if (suite == suites().end()) {
    fmt::print(stderr, "There is no suite in a file {}_test.cc.\n", argv[1]);
    return 2;
  }
  return QTest::qExec(suite->second().get(), argc - 1, argv + 1);
}

bool checkNear(double actual, double expected, double tolerance, const char* text, const char* file,
               int line) {
  const std::string detail = fmt::format("{} is not {} ± {}", actual, expected, tolerance);
  return QTest::qVerify(std::abs(actual - expected) <= tolerance, text, detail.c_str(), file, line);
}

bool checkContains(const std::string& actual, const std::string& part, const char* file, int line) {
  return QTest::qVerify(actual.find(part) != std::string::npos, part.c_str(), actual.c_str(), file,
                        line);
}

std::string errorOf(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "(no error)";
}

}  // namespace kinscope::testing
