"""A Spack recipe for groutflow. It has not been tried: see docs/install.md."""

from spack.package import depends_on, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Groutflow(CMakePackage):
    """A finite-volume solver for the spread of grout in fractures."""

    # It names no download: run `spack dev-build groutflow@0.1.0` in a checkout.
    version("0.1.0")

    variant("elastic", default=True, description="Elastic ground in a plane, by FFTW (GPL)")
    variant("reports", default=True, description="Plots in reports, by gnuplot")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.20:", type="build")
    depends_on("pkgconfig", type="build")
    depends_on("boost@1.74:", type="build")
    depends_on("cli11@2:", type="build")
    depends_on("nlohmann-json@3.9:", type="build")
    depends_on("mpi")
    depends_on("petsc@3.18: +mpi +double ~complex")
    depends_on("hdf5@1.10.7: +mpi")
    depends_on("yaml-cpp@0.7:")
    depends_on("fmt@9:")
    depends_on("pugixml")
    depends_on("udunits")
    depends_on("uchardet")
    depends_on("iconv")
    depends_on("zlib-api")
    depends_on("libzip")
    depends_on("libtiff")
    depends_on("fftw@3: +mpi", when="+elastic")
    depends_on("gnuplot@5: +cairo", when="+reports", type="run")
