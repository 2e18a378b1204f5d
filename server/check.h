// `summa check`: runs the scheduler until it is idle, and prints the report.
#pragma once

#include "arguments.h"

int run_check(const Arguments *arguments); // gives the exit status
