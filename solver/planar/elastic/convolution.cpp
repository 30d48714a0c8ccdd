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

struct FreeArray {
  void operator()(void* array) const { fftw_free(array); }
};
struct DestroyPlan {
  void operator()(fftw_plan plan) const { fftw_destroy_plan(plan); }
};
template <class Value>
using FftwArray = std::unique_ptr<Value, FreeArray>;
using FftwPlan = std::unique_ptr<fftw_plan_s, DestroyPlan>;

}  // namespace

/// Half of the window's rows are padding, so only the others are transformed and sent. Each rank
/// has some of those, which a star forest joins to the cells. After a transposition each rank has
/// some of the wavenumbers along x, and convolves their columns one by one.
class Convolution::Transform {
 public:
  Transform(const Ranks& ranks, std::ptrdiff_t columns, std::ptrdiff_t rows, double stiffness)
      : comm_(MPI_Comm_f2c(ranks.handle())), columns_(columns), rows_(rows) {
    fftw_mpi_init();
    const std::array sizes{used_rows(), waves()};
    std::ptrdiff_t first_row = 0;
    std::ptrdiff_t first_wave = 0;
    const std::ptrdiff_t room = fftw_mpi_local_size_many_transposed(
        2, sizes.data(), 1, FFTW_MPI_DEFAULT_BLOCK, FFTW_MPI_DEFAULT_BLOCK, comm_, &own_rows_,
        &first_row, &own_waves_, &first_wave);
    space_.reset(fftw_alloc_real(static_cast<std::size_t>(own_rows_ * columns + 1)));
    for (auto* array : {&by_row_, &by_wave_})
      array->reset(fftw_alloc_complex(static_cast<std::size_t>(room + 1)));
    for (auto* array : {&column_, &spectrum_})
      array->reset(fftw_alloc_complex(static_cast<std::size_t>(rows)));
    make_plans();

    for (std::ptrdiff_t row = 0; row < own_rows_; ++row) {
      for (std::ptrdiff_t column = 0; column <= columns / 2; ++column)
        space_.get()[row * columns + column] =
            space_.get()[row * columns + (columns - column) % columns] =
                influence(static_cast<int>(column), static_cast<int>(first_row + row));
    }
    fftw_execute(along_rows_[0].get());
    fftw_execute(transpose_[0].get());
    // The influence is even, so its spectrum is real.
    for (std::ptrdiff_t wave = 0; wave < own_waves_; ++wave) {
      for (std::ptrdiff_t row = 0; row < rows; ++row)
        std::copy_n(by_wave_.get()[wave * used_rows() + std::min(row, rows - row)], 2,
                    column_.get()[row]);
      fftw_execute(along_column_[0].get());
      for (std::ptrdiff_t row = 0; row < rows; ++row) {
        const double eigenvalue = stiffness * spectrum_.get()[row][0];
        kernels_[0].push_back(eigenvalue / static_cast<double>(rows * columns));
        kernels_[1].push_back(1 / (eigenvalue * static_cast<double>(rows * columns)));
      }
    }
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
           static_cast<PetscInt>((row - first_row) * columns_ + grid.column(k) - corner[0])});
    }
    check(PetscSFDestroy(forest_.out()));
    check(PetscSFCreate(comm_, forest_.out()));
    check(PetscSFSetGraph(forest_, static_cast<PetscInt>(own_rows_ * columns_),
                          static_cast<PetscInt>(cells.size()), nullptr, PETSC_COPY_VALUES,
                          places.data(), PETSC_COPY_VALUES));
  }

  void apply(std::span<double> values, bool inverse) {
    std::fill_n(space_.get(), own_rows_ * columns_, 0.0);
    check(PetscSFReduceBegin(forest_, MPI_DOUBLE, values.data(), space_.get(), MPI_REPLACE));
    check(PetscSFReduceEnd(forest_, MPI_DOUBLE, values.data(), space_.get(), MPI_REPLACE));
    fftw_execute(along_rows_[0].get());
    fftw_execute(transpose_[0].get());
    const double* factor = kernels_.at(inverse ? 1 : 0).data();
    double* column = *column_;
    double* spectrum = *spectrum_;
    for (std::ptrdiff_t wave = 0; wave < own_waves_; ++wave, factor += rows_) {
      double* used = by_wave_.get()[wave * used_rows()];
      std::fill(std::copy_n(used, 2 * used_rows(), column), column + 2 * rows_, 0.0);
      fftw_execute(along_column_[0].get());
      for (std::ptrdiff_t i = 0; i < rows_; ++i) {
        spectrum[2 * i] *= factor[i];
        spectrum[2 * i + 1] *= factor[i];
      }
      fftw_execute(along_column_[1].get());
      std::copy_n(column, 2 * used_rows(), used);
    }
    fftw_execute(transpose_[1].get());
    fftw_execute(along_rows_[1].get());
    check(PetscSFBcastBegin(forest_, MPI_DOUBLE, space_.get(), values.data(), MPI_REPLACE));
    check(PetscSFBcastEnd(forest_, MPI_DOUBLE, space_.get(), values.data(), MPI_REPLACE));
  }

 private:
  [[nodiscard]] std::ptrdiff_t used_rows() const { return rows_ / 2 + 1; }
  [[nodiscard]] std::ptrdiff_t waves() const { return columns_ / 2 + 1; }

  // A measured plan would differ from run to run, and with it the rounding.
  void make_plans() {
    const auto own = [](fftw_plan plan) {
      if (plan == nullptr) throw std::runtime_error("FFTW could not plan a transform");
      return FftwPlan(plan);
    };
    constexpr unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
    const auto columns = static_cast<int>(columns_);
    const auto count = static_cast<int>(own_rows_);
    const auto length = static_cast<int>(waves());
    along_rows_ = {own(fftw_plan_many_dft_r2c(1, &columns, count, space_.get(), nullptr, 1, columns,
                                              by_row_.get(), nullptr, 1, length, flags)),
                   own(fftw_plan_many_dft_c2r(1, &columns, count, by_row_.get(), nullptr, 1, length,
                                              space_.get(), nullptr, 1, columns, flags))};
    constexpr std::ptrdiff_t block = FFTW_MPI_DEFAULT_BLOCK;
    transpose_ = {own(fftw_mpi_plan_many_transpose(used_rows(), waves(), 2, block, block, *by_row_,
                                                   *by_wave_, comm_, flags)),
                  own(fftw_mpi_plan_many_transpose(waves(), used_rows(), 2, block, block, *by_wave_,
                                                   *by_row_, comm_, flags))};
    const auto rows = static_cast<int>(rows_);
    along_column_ = {
        own(fftw_plan_dft_1d(rows, column_.get(), spectrum_.get(), FFTW_FORWARD, flags)),
        own(fftw_plan_dft_1d(rows, spectrum_.get(), column_.get(), FFTW_BACKWARD, flags))};
  }

  MPI_Comm comm_;
  std::ptrdiff_t columns_;
  std::ptrdiff_t rows_;
  std::ptrdiff_t own_rows_ = 0;
  std::ptrdiff_t own_waves_ = 0;
  std::vector<double> row_ends_;  ///< by rank
  FftwArray<double> space_;
  FftwArray<fftw_complex> by_row_;
  FftwArray<fftw_complex> by_wave_;
  FftwArray<fftw_complex> column_;
  FftwArray<fftw_complex> spectrum_;
  // Each pair goes forward, and then back.
  std::array<FftwPlan, 2> along_rows_;
  std::array<FftwPlan, 2> transpose_;
  std::array<FftwPlan, 2> along_column_;
  std::array<std::vector<double>, 2> kernels_;  ///< the spectra of the influence and of its inverse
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
