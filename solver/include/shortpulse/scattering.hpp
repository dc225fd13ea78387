// The solitons and the radiation in a pulse. docs/solitons.md defines the linear problem, its a(p)
// and b, and the label y, which is arc length and equals x on the far right.
#pragma once

#include <complex>
#include <cstdint>
#include <optional>
#include <shortpulse/exact.hpp>
#include <shortpulse/pulse.hpp>
#include <shortpulse/snapshot.hpp>
#include <string>
#include <vector>

namespace shortpulse {

/// A zero of a(p) with Re p > 0, which is the p of a soliton.
struct Zero {
  std::complex<double> p{};
  double error = 0;  ///< an estimate, for p
  /// The logarithm of the norming constant b, which may overflow. It falls at the rate 1/p.
  std::complex<double> log_norming{};
  bool near_axis = false;     ///< so near that the soliton may not exist
  bool near_another = false;  ///< so near that the two cannot be told apart
};

/// The radiation at p = ik, which is a node of a quadrature over k.
struct Reflection {
  double k = 0;
  double weight = 0;
  std::complex<double> coefficient{};  ///< b / a
  std::complex<double> log_modulus{};  ///< ln |a|; for a coupled equation, its complex counterpart
};

/// A trace formula: an integral of the pulse, and what the solitons and the radiation each give it.
struct Balance {
  double whole = 0;
  double solitons = 0;
  double radiation = 0;

  [[nodiscard]] double miss() const { return solitons + radiation - whole; }
};

/// The data of one linear problem.
struct Spectrum {
  std::string name{};  ///< "u"; for a coupled equation also "v"; for the novel one, "u+v" and "u-v"
  std::vector<Zero> zeros{};             ///< by rising Im p, and then Re p
  int winding = 0;                       ///< how many there are, by the argument principle
  std::vector<Reflection> reflection{};  ///< by rising k
  Balance length{};  ///< of the integral of 1 - r: for c = 1, the curve's length less its span
  Balance energy{};  ///< of H0, to which a loop adds a negative amount
};

struct Scattering {
  Equation equation{};
  double time = 0;
  std::vector<Spectrum> spectra{};
  /// Why a zero may be missing; empty if the count is met, and the balances leave no room for more.
  std::string incomplete{};

  /// Whether the spectra are those of a coupled equation's u and v, whose zeros pair up.
  [[nodiscard]] bool is_coupled() const { return spectra.size() == 2 && spectra[1].name == "v"; }
};

/// Both throw InvalidArgument for the defocusing and the coupled complex equations, for families of
/// the user's own, and for data that are periodic or over 1e-3 of their peak at an end. The
/// `uncertainty` of the fields goes into the zeros' errors.
Scattering scattering(const Snapshot& snapshot, double uncertainty = 0);
Scattering scattering(const Pulse& pulse, double uncertainty = 0);

/// The largest change of a zero, and relative change of a norming constant less its known decay.
struct ScatteringDrift {
  double zeros = 0;
  double norming = 0;
};

/// Whatever has left the domain counts as nothing. A zero that is lost has moved by its real part.
ScatteringDrift drift(const Scattering& earlier, const Snapshot& later);

/// One zero's soliton, once it has left the others and the radiation behind.
struct EmergingSoliton {
  enum class Kind : std::uint8_t { loop, antiloop, breather, envelope };
  Kind kind = Kind::envelope;
  bool folds = false;  ///< for c = 2, whether it has a cusp
  double peak = 0;
  double speed = 0;     ///< it is negative
  double width = 0;     ///< in y, its tails fall as exp(-distance / width)
  double position = 0;  ///< its centre is at x = position + speed t
  /// For a coupled equation, `peak` is the geometric mean of the two fields' peaks, and this is u's
  /// over that mean.
  double share_of_u = 1;
};

/// One for each zero of spectrum number `index`, so a breather has two.
std::vector<EmergingSoliton> emerging_solitons(const Scattering& data, std::size_t index = 0);

/// A zero as a user's list has it.
struct ListedSoliton {
  std::string field{};  ///< the name of its spectrum
  Zero zero{};
  std::string kind{};  ///< the name of its Kind, or "unpaired"
  /// An unpaired zero has none: a coupled equation's u and v then have different zeros, and one
  /// grows as the other fades. The position of a twin is NaN.
  std::optional<EmergingSoliton> soliton{};
};

/// One for each zero of each spectrum, bar a coupled equation's v, which repeats its u.
std::vector<ListedSoliton> listed_solitons(const Scattering& data);

/// Twins part so slowly that their late positions say nothing of where they are.
bool has_position(const Spectrum& spectrum, const Zero& zero);

/// The angle between p and the imaginary axis beyond which a soliton that is not a loop folds.
double folding_angle(const Equation& equation);

/// Whether `soliton` can express the data. It cannot if there is no zero, or one too near another,
/// or if the u and the v of a coupled equation have different zeros.
bool has_soliton_form(const Scattering& data);

/// What `soliton` needs for the solitons that remain at late times, with their shifts by the
/// radiation. For the novel coupled equation they are those of `sp`, for angle number `index`. Both
/// throw InvalidArgument unless has_soliton_form().
Solitons soliton_parameters(const Scattering& data, std::size_t index = 0);
Solution predicted_solitons(const Scattering& data);

}  // namespace shortpulse
