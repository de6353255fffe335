#pragma once

// Compiles a function for AVX-512, for AVX2 and for any x86-64 processor, and lets the loader
// choose, so that one package runs everywhere. The versions may differ in the last bit of a sum.
// ThreadSanitizer cannot start with such functions.
#if defined(__x86_64__) && defined(__linux__) && defined(__GNUC__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_THREAD__)
#define KINSCOPE_VECTORIZED \
  __attribute__((flatten, target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define KINSCOPE_VECTORIZED
#endif

// Before a loop of at most 32 turns, so that the array which it fills can stay in registers.
#ifdef __GNUC__
#define KINSCOPE_UNROLLED _Pragma("GCC unroll 32")
#else
#define KINSCOPE_UNROLLED
#endif
