# GCC vectorises these files' loops only at -O3.
if(NOT MSVC)
  set_source_files_properties(mobility/atom_sums.cc mobility/cluster_bundles.cc mobility/cluster_pairs.cc
    mobility/moment_tree.cc mobility/row_block.cc
    stats/kernel.cc PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
endif()
