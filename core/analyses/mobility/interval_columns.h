#pragma once

// It declares intervalColumns() and intervalCells().
#include "core/analyses/estimate_report.h"
