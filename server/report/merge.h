// The last step in making a report. Several units may have told of one header.
#pragma once

#include "report.h"

// Sorts each list, and leaves one entry for each thing, as Report describes. Gives the report.
Report *report_merge(Report *report);
