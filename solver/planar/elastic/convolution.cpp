#include "solver/planar/elastic/convolution.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "models/constants.hpp"
#include "solver/petsc/handle.hpp"

#ifdef GROUTFLOW_HAS_FFTW
#include <fftw3-mpi.h>
#include <petscsf.h>
#endif

namespace groutflow::planar {

double influence(int columns, int rows) {
  double sum = 0;
  for (const double x : {0.5 + columns, 0.5 - columns}) {
    for (const double y : {0.5 + rows, 0.5 - rows}) sum += std::sqrt(x * x + y * y) / (x * y);
  }
  return sum / (8 * pi);
}

#ifdef GROUTFLOW_HAS_FFTW

namespace {

/// The least length at which cells that span `extent` do not feel their own periodic images, among
/// those that the FFT is quick at. They are few, so that the window seldom changes.
std::ptrdiff_t padded(double extent) {
  for (std::ptrdiff_t unit = 4;; unit *= 2) {
    for (const std::ptrdiff_t factor : {4, 5, 6, 7}) {
      if (static_cast<double>(factor * unit) >= 2 * extent - 1) return factor * unit;
    }
  }
}

template <class Value>
using FftwArray = std::unique_ptr<Value, decltype(&fftw_free)>;
using FftwPlan = std::unique_ptr<fftw_plan_s, decltype(&fftw_destroy_plan)>;

}  // namespace

/// FFTW gives each rank some whole rows of the window. A star forest joins the cells to them.
class Convolution::Transform {
 public:
  Transform(const Ranks& ranks, std::ptrdiff_t columns, std::ptrdiff_t rows, double stiffness)
      : comm_(MPI_Comm_f2c(ranks.handle())), columns_(columns), rows_(rows) {
    fftw_mpi_init();
    std::ptrdiff_t first_row = 0;
    std::ptrdiff_t own_waves = 0;
    std::ptrdiff_t first_wave = 0;
    const auto room = static_cast<std::size_t>(fftw_mpi_local_size_2d_transposed(
        rows, pitch() / 2, comm_, &own_rows_, &first_row, &own_waves, &first_wave));
    space_.reset(fftw_alloc_real(2 * room + 2));
    spectrum_.reset(fftw_alloc_complex(room + 1));
    // A measured plan would differ from run to run, and with it the rounding.
    forward_.reset(fftw_mpi_plan_dft_r2c_2d(rows, columns, space_.get(), spectrum_.get(), comm_,
                                            FFTW_ESTIMATE | FFTW_MPI_TRANSPOSED_OUT));
    backward_.reset(fftw_mpi_plan_dft_c2r_2d(rows, columns, spectrum_.get(), space_.get(), comm_,
                                             FFTW_ESTIMATE | FFTW_MPI_TRANSPOSED_IN));
    if (!forward_ || !backward_) throw std::runtime_error("FFTW could not plan a transform");

    for (std::ptrdiff_t row = first_row; row < first_row + own_rows_; ++row) {
      for (std::ptrdiff_t column = 0; column < columns; ++column)
        space_.get()[(row - first_row) * pitch() + column] =
            influence(static_cast<int>(std::min(column, columns - column)),
                      static_cast<int>(std::min(row, rows - row)));
    }
    fftw_execute(forward_.get());
    // The influence is even, so its spectrum is real.
    kernel_.resize(static_cast<std::size_t>(own_waves * rows));
    for (std::size_t i = 0; i < kernel_.size(); ++i)
      kernel_[i] = spectrum_.get()[i][0] * stiffness / static_cast<double>(rows * columns);
    row_ends_ = ranks.gathered(std::array{static_cast<double>(own_rows_)});
    std::partial_sum(row_ends_.begin(), row_ends_.end(), row_ends_.begin());
  }

  /// A window that is a little too large is cheaper than a new one.
  [[nodiscard]] bool suits(std::ptrdiff_t columns, std::ptrdiff_t rows) const {
    return columns <= columns_ && rows <= rows_ && columns_ * rows_ <= 2 * columns * rows;
  }

  /// `corner` is the column and the row at which the window begins.
  void connect(const Grid& grid, std::span<const std::size_t> cells, std::array<int, 2> corner) {
    std::vector<PetscSFNode> places;
    places.reserve(cells.size());
    for (const std::size_t k : cells) {
      const int row = grid.row(k) - corner[1];
      const auto owner = std::ranges::upper_bound(row_ends_, static_cast<double>(row));
      const int first_row = owner == row_ends_.begin() ? 0 : static_cast<int>(*(owner - 1));
      places.push_back(
          {static_cast<PetscInt>(owner - row_ends_.begin()),
           static_cast<PetscInt>((row - first_row) * pitch() + grid.column(k) - corner[0])});
    }
    check(PetscSFDestroy(forest_.out()));
    check(PetscSFCreate(comm_, forest_.out()));
    check(PetscSFSetGraph(forest_, static_cast<PetscInt>(own_rows_ * pitch()),
                          static_cast<PetscInt>(cells.size()), nullptr, PETSC_COPY_VALUES,
                          places.data(), PETSC_COPY_VALUES));
  }

  void apply(std::span<double> values, bool inverse) {
    std::fill_n(space_.get(), own_rows_ * pitch(), 0.0);
    check(PetscSFReduceBegin(forest_, MPI_DOUBLE, values.data(), space_.get(), MPI_REPLACE));
    check(PetscSFReduceEnd(forest_, MPI_DOUBLE, values.data(), space_.get(), MPI_REPLACE));
    fftw_execute(forward_.get());
    const auto points = static_cast<double>(rows_ * columns_);
    for (std::size_t i = 0; i < kernel_.size(); ++i) {
      const double factor = inverse ? 1 / (kernel_[i] * points * points) : kernel_[i];
      spectrum_.get()[i][0] *= factor;
      spectrum_.get()[i][1] *= factor;
    }
    fftw_execute(backward_.get());
    check(PetscSFBcastBegin(forest_, MPI_DOUBLE, space_.get(), values.data(), MPI_REPLACE));
    check(PetscSFBcastEnd(forest_, MPI_DOUBLE, space_.get(), values.data(), MPI_REPLACE));
  }

 private:
  /// FFTW pads each row to the length of its spectrum.
  [[nodiscard]] std::ptrdiff_t pitch() const { return 2 * (columns_ / 2 + 1); }

  MPI_Comm comm_;
  std::ptrdiff_t columns_;
  std::ptrdiff_t rows_;
  std::ptrdiff_t own_rows_ = 0;
  std::vector<double> row_ends_;  ///< by rank
  FftwArray<double> space_{nullptr, fftw_free};
  FftwArray<fftw_complex> spectrum_{nullptr, fftw_free};
  FftwPlan forward_{nullptr, fftw_destroy_plan};
  FftwPlan backward_{nullptr, fftw_destroy_plan};
  std::vector<double> kernel_;
  Handle<PetscSF, PetscSFDestroy> forest_;
};

Convolution::Convolution(const Grid& grid, double plane_modulus)
    : grid_(grid), stiffness_(plane_modulus / grid.shape().cell) {}

void Convolution::select(std::span<const std::size_t> cells) {
  std::array<double, 4> reach{-infinity, -infinity, -infinity,
                              -infinity};  // east, west, north, south
  for (const std::size_t k : cells) {
    const double column = grid_.column(k);
    const double row = grid_.row(k);
    reach = {std::max(reach[0], column), std::max(reach[1], -column), std::max(reach[2], row),
             std::max(reach[3], -row)};
  }
  grid_.ranks().greatest(reach);
  const std::ptrdiff_t columns = padded(reach[0] + reach[1] + 1);
  const std::ptrdiff_t rows = padded(reach[2] + reach[3] + 1);
  if (!transform_ || !transform_->suits(columns, rows)) {
    transform_.reset();
    transform_ = std::make_unique<Transform>(grid_.ranks(), columns, rows, stiffness_);
  }
  transform_->connect(grid_, cells, {static_cast<int>(-reach[1]), static_cast<int>(-reach[3])});
}

void Convolution::apply(std::span<double> values) { transform_->apply(values, false); }

void Convolution::precondition(std::span<double> values) { transform_->apply(values, true); }

#else

class Convolution::Transform {};

Convolution::Convolution(const Grid& grid, double plane_modulus)
    : grid_(grid), stiffness_(plane_modulus) {
  throw std::runtime_error(
      "a plane with elastic walls needs FFTW with MPI: install it and build groutflow again");
}

void Convolution::select(std::span<const std::size_t> /*cells*/) {}

void Convolution::apply(std::span<double> /*values*/) {}

void Convolution::precondition(std::span<double> /*values*/) {}

#endif

Convolution::~Convolution() = default;

}  // namespace groutflow::planar
