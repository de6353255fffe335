#pragma once

namespace kinscope {

// For a program to call once, at its start. By default glibc hands freed memory back at once, and a
// loop of replications then spends a third of its time on page faults.
void keepFreedMemory();

}  // namespace kinscope
