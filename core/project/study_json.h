#pragma once

#include "core/data/survey.h"
#include "core/project/record_reader.h"
#include "core/study/study.h"

// The keys "where", "split", "vary" and "resample" of an analysis, and "design" and "parameters" of
// a data set.
namespace kinscope {

Study readStudy(RecordReader& analysis);
void writeStudy(const Study& study, Fields& analysis);

SurveyDesign readDesign(RecordReader& dataSet);
FormulaParameters readParameters(RecordReader& dataSet);
// Each is null if it is empty.
TreeValue writeDesign(const SurveyDesign& design);
TreeValue writeParameters(const FormulaParameters& parameters);

}  // namespace kinscope
