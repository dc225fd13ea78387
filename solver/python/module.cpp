// shortpulse._core: the library, with arrays in place of its containers. The package beside it
// checks the arguments, and gives the results their public form.
#include <shortpulse/limits.hpp>

#include "python/arrays.hpp"
#include "python/unlocked.hpp"

namespace shortpulse::python {
namespace {

using namespace py::literals;
using Ends = std::pair<double, double>;

SolveRequest request_of(std::vector<double> times, std::optional<double> accuracy, Ends domain,
                        bool periodic, std::string scheme, std::size_t cells, int degree,
                        int integrator, double step) {
  return {.times = std::move(times),
          .accuracy = accuracy,
          .domain = {domain.first, domain.second},
          .periodic = periodic,
          .method = {std::move(scheme), degree, static_cast<Integrator>(integrator), step},
          .cells = cells};
}

template <class Data>
SolveResult solve_data(const Data& data, const SolveRequest& request,
                       const std::optional<py::function>& progress) {
  double reported = 0;
  const auto attend = [&](const SolveProgress& at) {
    detail::Heartbeat::beat();
    // It goes back when the solve starts again, and a progress bar must not.
    if (!progress || !at.stage.starts_with("solving") || at.fraction >= 1 ||
        !(at.fraction > reported))
      return;
    const Lock held(true);
    call(*progress, py::float_(reported = at.fraction));
  };
  return unlocked(
      [&] { return solve(data, request, {.progress = attend, .seconds = between_looks.count()}); });
}

py::tuple state_of(const Snapshot& now) {
  std::vector<Array> fields;
  const auto add = [&](const Field& field) {
    const auto cells = static_cast<py::ssize_t>(now.mesh().cells());
    fields.emplace_back(to_array(field.modes(0).data(), {cells, field.degree() + 1}));
  };
  add(now.x);
  add(now.rho);
  for (const auto* group : {&now.q, &now.q_y, &now.z}) std::ranges::for_each(*group, add);
  return py::make_tuple(now.equation.name, now.time, now.periodic, to_array(now.mesh().edges()),
                        fields);
}

Snapshot from_state(const py::tuple& state) {
  const Equation& solved = equation(state[0].cast<std::string>());
  const Mesh mesh(to_vector(state[3].cast<Array>()));
  std::vector<Field> fields;
  for (const Array& modes : state[4].cast<std::vector<Array>>()) {
    if (modes.ndim() != 2 || static_cast<std::size_t>(modes.shape(0)) != mesh.cells())
      throw py::value_error("the profile is damaged");
    Field& field = fields.emplace_back(mesh, static_cast<int>(modes.shape(1)) - 1);
    std::copy_n(modes.data(), modes.size(), field.modes(0).data());
  }
  const auto count = static_cast<std::ptrdiff_t>(solved.components());
  if (std::ssize(fields) != 2 + 2 * count && std::ssize(fields) != 2 + 3 * count)
    throw py::value_error("the profile is damaged");
  const auto q = fields.begin() + 2;
  return {solved,
          state[1].cast<double>(),
          fields[0],
          fields[1],
          {q, q + count},
          {q + count, q + 2 * count},
          {q + 2 * count, fields.end()},
          state[2].cast<bool>()};
}

template <class At>
Array table_at(const Array& y, const Equation& solved, const At& at) {
  std::vector<Point> points;
  points.reserve(y.size());
  const std::vector<double> labels = to_vector(y);
  unlocked([&] {
    for (const double label : labels) {
      if (points.size() % 256 == 0) detail::Heartbeat::beat();
      points.push_back(at(label));
    }
  });
  return to_table(points, solved);
}

void bind_profiles(py::module_& core) {
  py::class_<Snapshot>(core, "Snapshot")
      .def(py::pickle(&state_of, &from_state))
      .def_readonly("time", &Snapshot::time)
      .def("equation", [](const Snapshot& now) { return now.equation.name; })
      .def("edges", [](const Snapshot& now) { return to_array(now.mesh().edges()); })
      .def("is_folded", &Snapshot::is_folded)
      .def("at",
           [](const Snapshot& now, const Array& y) {
             return table_at(y, now.equation, [&](double label) { return now.at(label); });
           })
      .def("branches",
           [](const Snapshot& now, const Array& sorted) {
             std::vector<std::size_t> owners;
             std::vector<Point> points;
             const std::vector<double> x = to_vector(sorted);
             unlocked([&] {
               now.branches(x, [&](std::size_t i, const Point& point) {
                 if (points.size() % 256 == 0) detail::Heartbeat::beat();
                 owners.push_back(i);
                 points.push_back(point);
               });
             });
             return std::pair(to_array(owners), to_table(points, now.equation));
           })
      .def("waveform",
           [](const Snapshot& now, std::size_t field) {
             const Waveform wave =
                 unlocked([&] { return waveform(now, {.field = field, .padding = 4}); });
             return py::dict("x"_a = to_array(wave.x), "envelope"_a = to_array(wave.envelope),
                             "k"_a = to_array(wave.k), "spectrum"_a = to_array(wave.spectrum),
                             "peak"_a = wave.peak, "width"_a = wave.width,
                             "is_resolved"_a = wave.is_resolved, "left_out"_a = wave.left_out);
           })
      .def("distances", [](const Snapshot& now, const Array& x, const Array& table) {
        const std::vector<double> places = to_vector(x);
        const Matrix components = to_matrix(table);
        return to_array(unlocked([&] { return compare(now, places, components); }).distances);
      });
}

py::dict solitons_in(const Pulse& pulse) {
  const Scattering data = unlocked([&] { return scattering(pulse); });
  const EmergingSoliton unknown{.peak = NAN, .speed = NAN, .width = NAN, .position = NAN};
  py::list found;
  for (const auto& [field, zero, kind, soliton] : listed_solitons(data)) {
    const EmergingSoliton one = soliton.value_or(unknown);
    found.append(py::dict("p"_a = zero.p, "error"_a = zero.error, "field"_a = field,
                          "kind"_a = kind, "folds"_a = one.folds, "peak"_a = one.peak,
                          "speed"_a = one.speed, "width"_a = one.width, "position"_a = one.position,
                          "is_sure"_a = !zero.near_axis && !zero.near_another));
  }
  return py::dict("found"_a = found, "incomplete"_a = data.incomplete);
}

void bind_pulses(py::module_& core) {
  py::class_<Pulse>(core, "Pulse")
      .def("peak", &Pulse::peak)
      .def("wavenumber", &Pulse::wavenumber)
      .def("uncertainty", &Pulse::uncertainty)
      .def("solve", &solve_data<Pulse>)
      .def("solitons", &solitons_in);
  core.def("support",
           [](const py::function& shape, double accuracy, const std::vector<double>& landmarks) {
             const auto found = support_of(to_shape(shape), accuracy, landmarks);
             return found ? std::optional(Ends(found->left, found->right)) : std::nullopt;
           });
  core.def("left_out_beyond", [](double right, const std::string& name, const py::function& shape,
                                 double accuracy, const std::vector<double>& landmarks) {
    return left_out_beyond(right, equation(name), to_shape(shape), accuracy, landmarks);
  });
  core.def("fitted", [](const std::string& name, const py::function& shape, Ends on,
                        const std::vector<double>& landmarks) {
    return Pulse(equation(name), to_shape(shape), on.first, on.second, landmarks);
  });
  core.def("interpolated", [](const std::string& name, const Array& x, const Array& table) {
    const std::vector<double> places = to_vector(x);
    const Matrix samples = to_matrix(table);
    return unlocked([&] { return Pulse(equation(name), places, samples); });
  });
}

void bind_results(py::module_& core) {
  core.attr("integrators") = integrator_names();
  py::class_<SolveRequest>(core, "Request")
      .def(py::init(&request_of))
      .def("check", [](const SolveRequest& request, const std::string& name) {
        check(request, equation(name));
      });
  core.def("schemes", [](const std::string& name) { return scheme_names(equation(name)); });
  core.def("default_scheme", [](const std::string& name, bool has_cells, bool periodic) {
    return default_scheme(equation(name), has_cells, periodic).name;
  });
  core.def("is_direct",
           [](const std::string& name) { return scheme(name).route == Route::direct; });
  py::class_<SolveResult>(core, "Result")
      .def_readonly("error_estimate", &SolveResult::error_estimate)
      .def_readonly("fold_time", &SolveResult::fold_time)
      .def_readonly("fold_time_error", &SolveResult::fold_time_error)
      .def_readonly("shortfall", &SolveResult::shortfall)
      .def_readonly("fraction_left", &SolveResult::fraction_left)
      .def_readonly("warnings", &SolveResult::warnings)
      .def("has_lost_much", &SolveResult::has_lost_much)
      .def("errors",
           [](const SolveResult& result) {
             py::dict all;
             for (const auto& [name, norms] : result.errors)
               all[py::str(name)] = py::make_tuple(norms.l2, norms.linf);
             return all;
           })
      .def("invariants",
           [](const SolveResult& result) {
             py::dict all;
             for (const auto& [name, one] : result.invariants)
               all[py::str(name)] =
                   py::make_tuple(one.initial, one.value, one.outflow, one.drift());
             return all;
           })
      .def("domain",
           [](const SolveResult& result) { return Ends(result.domain.left, result.domain.right); })
      .def("take_snapshots", [](SolveResult& result) { return std::move(result.snapshots); });
}

void bind_solutions(py::module_& core) {
  py::class_<Solution>(core, "Solution")
      .def_readonly("period_x", &Solution::period_x)
      .def_readonly("period_y", &Solution::period_y)
      .def("solve", &solve_data<Solution>)
      .def("in_x", &in_x)
      .def("at",
           [](const Solution& exact, const Array& y, double time) {
             return table_at(y, exact.equation,
                             [&](double label) { return exact.at(label, time); });
           })
      .def("snapshot", [](const Solution& exact, Ends domain, double time, bool periodic) {
        Snapshot now =
            unlocked([&] { return snapshot_of(exact, {domain.first, domain.second}, time); });
        now.periodic = periodic;
        return now;
      });
  using List = const ComplexList&;
  core.def("soliton", [](const std::string& name, List p, List alpha, List beta, List d) {
    return soliton(equation(name), {p, alpha, beta, d});
  });
  core.def("sg_soliton", [](const std::string& name, List p, List c, List c_tilde, double s0) {
    return sg_soliton(equation(name), {p, c, c_tilde, s0});
  });
  core.def("cn_wave", [](const std::string& name, double kappa, double a) {
    return cn_wave(equation(name), {kappa, a});
  });
  core.def("dark_soliton", [](const std::string& name, double kappa, double gamma, double phi) {
    return dark_soliton(equation(name), {kappa, gamma, phi});
  });
}

void bind_scales(py::module_& core) {
  py::class_<Scales>(core, "Scales")
      .def(py::init(
          [](double wavelength, double gvd, double n2) { return Scales({wavelength, gvd, n2}); }))
      .def("carrier_per_fs", &Scales::carrier_per_fs)
      .def("length_mm", &Scales::length_mm)
      .def("intensity_w_per_cm2", &Scales::intensity_w_per_cm2)
      .def("third_order_fs3_per_mm", &Scales::third_order_fs3_per_mm)
      .def("soliton_w_per_cm2", &Scales::soliton_w_per_cm2)
      .def("x", py::vectorize(&Scales::x))
      .def("delay_fs", py::vectorize(&Scales::delay_fs))
      .def("field", py::vectorize(&Scales::field))
      .def("frequency_thz", py::vectorize(&Scales::frequency_thz));
}

void bind(py::module_& core) {
#if PYBIND11_VERSION_HEX < 0x020C0000
  if (!py::module_::import("numpy").attr("__version__").cast<std::string>().starts_with("1."))
    throw py::import_error(
        "this build suits NumPy 1 only; build it again with pybind11 2.12 or later");
#endif
  core.attr("version") = SHORTPULSE_VERSION;
  py::register_exception<Breakdown>(core, "Breakdown", PyExc_RuntimeError).doc() =
      "A run cannot go on, as when its solution blows up. The message gives the time and the "
      "cause.";
  core.attr("limits") = py::dict("samples"_a = limits::samples, "solitons"_a = limits::solitons);
  core.def("set_threads", &set_threads);
  core.def("equations", [] {
    py::dict all;
    for (const Equation& each : equations())
      all[py::str(each.name)] = py::make_tuple(each.fields.size(), each.complex);
    return all;
  });
  bind_profiles(core);
  bind_results(core);
  bind_pulses(core);
  bind_solutions(core);
  bind_scales(core);
}

}  // namespace
}  // namespace shortpulse::python

PYBIND11_MODULE(_core, core) { shortpulse::python::bind(core); }  // NOLINT: the macro's own names
