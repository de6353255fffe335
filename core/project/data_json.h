#pragma once

#include "core/project/data_set.h"
#include "core/project/folders.h"

// A data set's recipe as the project file holds it.
namespace kinscope {

DataSet readDataSet(const std::string& name, const TreeValue& json, const Folders& folders);
Fields writeDataSet(const DataSet& data, const Folders& folders);

}  // namespace kinscope
