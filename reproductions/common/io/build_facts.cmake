# Run at every build, so that the commit is never stale. The header changes only if a fact does.
execute_process(COMMAND git --git-dir=${SOURCE}/.git --work-tree=${SOURCE}
                        describe --always --dirty --abbrev=12 --exclude=*
  OUTPUT_VARIABLE COMMIT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(NOT COMMIT)
  set(COMMIT unknown)
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[
#pragma once
#define SHORTPULSE_VERSION "@VERSION@"
#define SHORTPULSE_COMMIT "@COMMIT@"
#define SHORTPULSE_COMPILER "@COMPILER@"
#define SHORTPULSE_BUILD_TYPE "@BUILD_TYPE@"
#define SHORTPULSE_DATA_FROM_BIN "@DATA_FROM_BIN@"
]])
