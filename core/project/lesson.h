#pragma once

#include <optional>
#include <string>
#include <vector>

// The guided steps that make a project a lesson; docs/lessons.md describes them.
namespace kinscope {

// Moves one numeric option of some simulated data sets and analyses, or else a parameter.
struct LessonSlider {
  std::string option;
  std::string entry;  // the name within an option that holds named numbers
  // With neither, it moves the option of the step's analysis.
  std::vector<std::string> data;
  std::vector<std::string> analyses;
  // What is left out comes from the analysis's own slider for the option.
  std::string label;
  std::optional<double> min, max;
  bool logarithmic = false;
  std::string parameter;  // in every data set that has it
  bool operator==(const LessonSlider&) const = default;
};

struct LessonStep {
  std::string title;
  std::string text;  // Markdown, as are the question and the answer
  std::string question;
  std::string answer;
  std::string analysis;
  std::string figure;  // empty for the main one
  // Names of the report's values. Without a list, those that head the report.
  std::optional<std::vector<std::string>> values;
  // Without a list, the analysis's own.
  std::optional<std::vector<LessonSlider>> sliders;
  bool operator==(const LessonStep&) const = default;
};

}  // namespace kinscope
