#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#if defined(_WIN32) && defined(KINSCOPE_BUILDING_LIBRARY)
#define KINSCOPE_API __declspec(dllexport)
#elif defined(_WIN32)
#define KINSCOPE_API __declspec(dllimport)
#else
#define KINSCOPE_API __attribute__((visibility("default")))
#endif

// The installed interface of Kinscope, which later releases keep. Kinds, options and results have
// the names of the project file and of `kinscope run --json`; `kinscope help KIND` lists options.
// Text is UTF-8. Every failure is a std::runtime_error whose message names the cause.
namespace kinscope::v1 {

// Such as "0.1.0".
KINSCOPE_API std::string version();

// What an analysis found. A number that could not be computed is NaN, and a warning says why.
class KINSCOPE_API Result {
 public:
  double value(const std::string& name) const;
  // One column of a table.
  std::vector<double> numbers(const std::string& table, const std::string& column) const;
  std::vector<std::string> texts(const std::string& table, const std::string& column) const;
  std::vector<std::string> warnings() const;

  // As `kinscope run` prints it, and as `kinscope run --json` does.
  std::string text() const;
  std::string json() const;

 private:
  friend class Project;
  struct State;
  explicit Result(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

// Data sets and analyses. It remembers what it has loaded and computed, so a run after a change
// repeats only the work that the change touched. One thread at a time may use it.
class KINSCOPE_API Project {
 public:
  Project();
  // A .kinscope file.
  explicit Project(const std::filesystem::path& file);
  Project(Project&& other) noexcept;
  Project& operator=(Project&& other) noexcept;
  ~Project();

  // Each adds the item, or replaces the one of that name. `recipe` and `options` are JSON objects,
  // as in a project file; a relative path in a recipe starts at the working directory.
  void setDataFile(const std::string& name, const std::filesystem::path& file);
  void setData(const std::string& name, const std::string& recipe);
  void setAnalysis(const std::string& id, const std::string& kind, const std::string& options);
  // Replaces an analysis's "where", "split", "vary" and "resample" by those of a JSON object.
  void setStudy(const std::string& id, const std::string& keys);

  std::vector<std::string> analyses() const;
  Result run(const std::string& id);
  void save(const std::filesystem::path& file) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace kinscope::v1
