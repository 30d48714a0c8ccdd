#include "numerics/quadrature.hpp"

#include <boost/math/quadrature/gauss_kronrod.hpp>

namespace groutflow {

double integrate(const std::function<double(double)>& f, double from, double to, double precision) {
  return boost::math::quadrature::gauss_kronrod<double, 31>::integrate(f, from, to, 20, precision);
}

}  // namespace groutflow
