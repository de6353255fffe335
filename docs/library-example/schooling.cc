// Regresses a daughter's schooling on her father's: schooling PATH/TO/psid1976.csv
#include <kinscope/kinscope.h>

#include <iostream>

int main(int argc, char** argv) try {
  kinscope::v1::Project project;
  project.setDataFile("psid", argc > 1 ? argv[1] : "psid1976.csv");
  project.setAnalysis("slope", "regression",
                      R"({"data": "psid", "outcome": "education", "controls": ["feducation"]})");
  const kinscope::v1::Result result = project.run("slope");
  std::cout << result.value("n") << " daughters, slope "
            << result.numbers("coefficients", "estimate").front() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
