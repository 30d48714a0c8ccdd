#include "tests/support/random_case.hpp"

#include <fmt/format.h>

#include <cmath>

namespace groutflow::test {
namespace {

/// Every draw stands in a statement of its own, because the order of arguments is not fixed.
class Writer {
 public:
  Writer(std::uint64_t seed, Units units) : random_(seed), site_(units == Units::site) {}

  std::string write() {
    std::string text = fmt::format("borehole: {{radius: {}}}\n", length(0.015, 0.08));
    duration_ = random_.log_uniform(1, 86400);
    text += ground_and_fracture();
    text += grout();
    text += injection();
    return text + fmt::format("stop: {{time: {}}}\n", time(duration_));
  }

 private:
  [[nodiscard]] std::string quantity(double value, const std::string& si, double factor,
                                     const std::string& site) const {
    return site_ ? fmt::format("{} {}", value / factor, site) : fmt::format("{} {}", value, si);
  }
  std::string length(double low, double high) {
    return quantity(random_.log_uniform(low, high), "m", 0.0254, "in");
  }
  [[nodiscard]] std::string time(double value) const { return quantity(value, "s", 60, "min"); }
  [[nodiscard]] std::string pressure(double value) const {
    return quantity(value, "Pa", 1e5, "bar");
  }
  std::string rate() {
    return quantity(random_.log_uniform(0.1, 500) / 6e4, "m3/s", 1 / 6e4, "L/min");
  }
  std::string ceiling() { return pressure(entry_ + random_.log_uniform(2e4, 1e7)); }

  std::string ground_and_fracture() {
    const double stress = random_.log_uniform(2e4, 5e6);
    const double water = random_.chance(0.5) ? stress * random_.uniform(0, 0.5) : 0;
    const std::string ground = fmt::format("ground: {{normal_stress: {}, water_pressure: {}}}\n",
                                           pressure(stress), pressure(water));
    const double model = random_.uniform();
    const bool splits = model > 0.6;
    entry_ = splits ? stress : water;
    const std::string aperture = splits ? "0" : length(1e-5, 5e-3);
    if (model < 0.2)
      return ground + fmt::format("fracture: {{model: rigid, aperture: {}}}\n", aperture);
    if (random_.chance(0.5)) {
      const double modulus = random_.log_uniform(1e7, 1e11);
      const double toughness = random_.chance(0.5) ? 0 : random_.log_uniform(1e-6, 1e-4) * modulus;
      return ground + fmt::format(
                          "fracture: {{model: elastic, aperture: {}, youngs_modulus: {}, "
                          "poissons_ratio: 0.25, toughness: {}}}\n",
                          aperture, pressure(modulus),
                          quantity(toughness, "Pa m^0.5", 1e6, "MPa m^0.5"));
    }
    const double soil = random_.uniform(0, 3);
    const double bed = random_.log_uniform(1e6, 1e9);
    return ground +
           fmt::format("fracture: {{model: bed, aperture: {}, soil: {}, bed_coefficient: {}}}\n",
                       aperture, soil < 1 ? "clay" : (soil < 2 ? "sand" : "constant"),
                       quantity(bed, "Pa/m", 1e3, "kN/m3"));
  }

  /// A law that grows by a factor of up to a few thousand over the run.
  std::string law(double start, const std::string& unit) {
    const auto value = [&](double amount) { return quantity(amount, unit, 1e-3, "m" + unit); };
    const double form = random_.uniform();
    const double growth = random_.log_uniform(1.5, 3000);
    const double exponent = random_.uniform(0.5, 3);
    if (form < 0.5) return value(start);
    if (form < 0.7) {
      return fmt::format("{{law: exponential, initial: {}, time_scale: {}}}", value(start),
                         time(duration_ / std::log(growth)));
    }
    if (form < 0.85) {
      return fmt::format("{{law: power, initial: {}, coefficient: {}, exponent: {}}}", value(start),
                         value(start * growth / std::pow(duration_, exponent)), exponent);
    }
    return fmt::format("{{law: table, points: [[0, {}], [{}, {}], [{}, {}]]}}", value(start),
                       time(0.4 * duration_), value(1.2 * start), time(duration_),
                       value(growth * start));
  }

  std::string grout() {
    std::string text =
        fmt::format("grout:\n  clock: {}\n", random_.chance(0.5) ? "age" : "elapsed");
    preset_ = random_.chance(0.15) && duration_ < 3600;  // their curves were measured over minutes
    if (preset_)
      return text + fmt::format("  preset: cs-{}:1\n", static_cast<int>(random_.uniform(1, 4)));
    const double thickness = random_.log_uniform(1e-3, 100);
    if (random_.chance(0.3)) {
      const double index = std::round(random_.uniform(30, 150)) / 100;
      text += fmt::format("  flow_index: {}\n  consistency: {}\n", index,
                          law(thickness, fmt::format("Pa s^{}", index)));
    } else {
      text += fmt::format("  viscosity: {}\n", law(thickness, "Pa s"));
    }
    if (random_.chance(0.6))
      text += fmt::format("  yield_stress: {}\n", law(random_.log_uniform(0.1, 200), "Pa"));
    return text;
  }

  std::string stage(double share) {
    const double form = random_.uniform();
    const bool on_rate = form < 0.7;
    const std::string first = on_rate ? rate() : ceiling();
    const std::string second = on_rate ? rate() : ceiling();
    std::string value =
        random_.chance(0.3) ? fmt::format("{{from: {}, to: {}}}", first, second) : first;
    if (form < 0.3) value = "0";
    return fmt::format("    - {{duration: {}, {}: {}}}\n", time(share * duration_),
                       on_rate ? "rate" : "pressure", value);
  }

  std::string injection() {
    std::string text = "injection:\n";
    const double mode = random_.uniform();
    if (mode < 0.7 || preset_) text += fmt::format("  rate: {}\n", rate());
    if (mode > 0.3) text += fmt::format("  pressure: {}\n", ceiling());
    if (random_.chance(0.25)) {
      text += fmt::format("  gin: {}\n",
                          quantity(random_.log_uniform(1e3, 1e6), "Pa m3", 100, "bar L"));
    }
    if (random_.chance(0.6)) return text;
    text += "  stages:\n";
    for (const double share : {0.2, 0.3, 0.15, 0.35}) text += stage(share);
    return text;
  }

  RandomGenerator random_;
  bool site_;
  double duration_ = 0;
  double entry_ = 0;
  bool preset_ = false;
};

}  // namespace

double RandomGenerator::uniform(double low, double high) {
  return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
}

double RandomGenerator::log_uniform(double low, double high) {
  return low * std::pow(high / low, uniform());
}

std::string random_case(std::uint64_t seed, Units units) { return Writer(seed, units).write(); }

}  // namespace groutflow::test
