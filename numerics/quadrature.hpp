#pragma once

#include <functional>

namespace groutflow {

/// Integral of a smooth f, to a relative `precision`, by adaptive Gauss-Kronrod quadrature.
double integrate(const std::function<double(double)>& f, double from, double to,
                 double precision = 1e-11);

}  // namespace groutflow
