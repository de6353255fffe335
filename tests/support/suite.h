#pragma once

#include <QObject>
#include <QTest>
#include <functional>
#include <memory>
#include <string>

#include "core/base/error.h"

namespace kinscope::testing {

using SuiteFactory = std::unique_ptr<QObject> (*)();
bool registerSuite(const char* file, SuiteFactory make);

// `PROGRAM NAME [QT TEST ARGUMENTS]` runs the suite in NAME_test.cc; with no name, all of them run.
int runSuites(int argc, char** argv);

bool checkNear(double actual, double expected, double tolerance, const char* text, const char* file,
               int line);
bool checkContains(const std::string& actual, const std::string& part, const char* file, int line);

// The message of the Error that `work` throws, or "(no error)".
std::string errorOf(const std::function<void()>& work);

}  // namespace kinscope::testing

#define KINSCOPE_SUITE(Class)                                           \
  const bool k##Class##Registered = ::kinscope::testing::registerSuite( \
      __FILE__, []() -> std::unique_ptr<QObject> { return std::make_unique<Class>(); });

// Fails on a missing value too.
#define CHECK_NEAR(actual, expected, tolerance)                                                    \
  do {                                                                                             \
    if (!::kinscope::testing::checkNear(actual, expected, tolerance, #actual, __FILE__, __LINE__)) \
      return;                                                                                      \
  } while (false)

#define CHECK_CONTAINS(text, part)                                                   \
  do {                                                                               \
    if (!::kinscope::testing::checkContains(text, part, __FILE__, __LINE__)) return; \
  } while (false)

#define CHECK_ERROR(expression, part) \
  CHECK_CONTAINS(::kinscope::testing::errorOf([&] { (void)(expression); }), part)
