#pragma once

// For linalg/ only: LAPACKE and CBLAS with std::complex.
#include <complex>

#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <cblas.h>
#include <lapacke.h>
#undef I
