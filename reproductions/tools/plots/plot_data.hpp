// What a run remembers for its plots. It is bounded in size however large or long the run is.
#pragma once

#include <shortpulse/simulation.hpp>

#include "common/output/shown.hpp"
#include "tools/cases/user_case.hpp"
#include "tools/plots/task_queue.hpp"

namespace shortpulse::harness {

/// Real fields, or the moduli of complex ones, against x; or their spectra against k.
struct Curve {
  double time = 0;
  std::vector<double> x{};
  Matrix fields{};
};

/// A physical pulse at one distance. Where it is folded, the duration and the peak are 0. So
/// they are beyond the first fold, except at the end.
struct PulseMeasures {
  double distance_mm = 0;
  double duration_fs = 0;
  double peak_w_per_cm2 = 0;
  Curve intensity{};        ///< against femtoseconds
  Curve spectrum{};         ///< against the wavenumber
  bool is_resolved = true;  ///< whether the duration and the peak hold to four digits
};

struct PlotData {
  std::vector<Curve> profiles{};
  std::vector<Curve> spectra{};
  std::vector<Curve> frames{};
  Matrix history{};  ///< rows of the time and then each invariant's value and drift
  std::vector<PulseMeasures> measures{};

  /// Call at the start and after every step.
  void follow(Simulation& simulation, const UserCase& shown, bool with_frames);
  /// Call before the frames or the measures are read or saved.
  void catch_up();
  /// Call at output time number `index`.
  void keep_profile(const Snapshot& now, const UserCase& shown, std::size_t index);

  /// A frame and its measures, which are made on a free core while the run goes on.
  struct Station {
    std::optional<Curve> frame{};
    std::optional<PulseMeasures> measures{};
  };
  std::vector<std::shared_ptr<Station>> pending{};
  std::shared_ptr<TaskQueue> tasks = std::make_shared<TaskQueue>();
};

}  // namespace shortpulse::harness
