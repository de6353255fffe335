# For core/stats/constrained_least_squares.cc, which only the kinship models use.
find_path(NLOPT_INCLUDE_DIR nlopt.h REQUIRED)
find_library(NLOPT_LIBRARY nlopt REQUIRED)

target_include_directories(kinscope_core SYSTEM PRIVATE ${NLOPT_INCLUDE_DIR})
target_link_libraries(kinscope_core PRIVATE ${NLOPT_LIBRARY})
