#pragma once

#include <cstddef>
#include <string>

#include "core/project/column_index.h"

// Edits that change names. Afterwards every reference means the column that it meant before, also
// under a name that a merge, a look-up or an analysis's table derives from the changed one. Where
// two data sets must agree on a name, as in an append, both computed columns are renamed.
//
// If that cannot be done, each throws an Error that says why, and leaves the project as it was.
// `sources` is asked only about the data sets that the change touches.
namespace kinscope {

void renameData(Project& project, const std::string& from, const std::string& to,
                const SourceColumns& sources = {});

// After the others. Where the data set is merged, a new column can push another to a new name.
void addStep(Project& project, const std::string& data, const Step& step,
             const SourceColumns& sources = {});

// Puts `step` in the place of a step of the same kind, which may have named its columns otherwise.
void replaceStep(Project& project, const std::string& data, std::size_t position, const Step& step,
                 const SourceColumns& sources = {});

// If the step renames a column, that gets its old name back.
void removeStep(Project& project, const std::string& data, std::size_t position,
                const SourceColumns& sources = {});

// Exchanges a step and the next. One that passes a rename takes the name that holds there.
void swapSteps(Project& project, const std::string& data, std::size_t position,
               const SourceColumns& sources = {});

// The position of the step that edits a column of the finished table. If there is none, one that
// changes nothing is put where the column enters, so that all that is made from it follows.
std::size_t openColumnEdit(Project& project, const std::string& data, const std::string& column,
                           const SourceColumns& sources);

void renameColumnOfTyped(Project& project, const std::string& data, std::size_t column,
                         const std::string& name, const SourceColumns& sources = {});

}  // namespace kinscope
