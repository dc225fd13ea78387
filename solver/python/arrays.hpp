// Between NumPy's arrays and the library's containers. A table has a row for each component.
#pragma once

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <shortpulse/shortpulse.hpp>

#include "python/unlocked.hpp"

namespace shortpulse::python {

namespace py = pybind11;

using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;

/// Not copied by NumPy, which would give the lock up and ask for it outside `unless_exiting`.
template <class Value>
py::array_t<Value> to_array(const Value* values, const std::vector<py::ssize_t>& shape) {
  py::array_t<Value> array(shape);
  std::copy_n(values, array.size(), array.mutable_data());
  return array;
}

template <class Value>
py::array_t<Value> to_array(const std::vector<Value>& values) {
  return to_array(values.data(), {std::ssize(values)});
}

inline std::vector<double> to_vector(const Array& values) {
  return {values.data(), values.data() + values.size()};
}

inline Matrix to_matrix(const Array& table) {
  if (table.ndim() != 2) throw py::value_error("a table must have two dimensions");
  Matrix rows;
  for (const double* row = table.data(); std::ssize(rows) < table.shape(0); row += table.shape(1))
    rows.emplace_back(row, row + table.shape(1));
  return rows;
}

/// The rows are x, rho, and the components.
inline Array to_table(const std::vector<Point>& points, const Equation& equation) {
  const auto components = static_cast<py::ssize_t>(equation.components());
  Array table({2 + components, std::ssize(points)});
  auto cell = table.mutable_unchecked<2>();
  for (py::ssize_t i = 0; i < std::ssize(points); ++i) {
    cell(0, i) = points[i].x;
    cell(1, i) = points[i].rho;
    for (py::ssize_t a = 0; a < components; ++a) cell(2 + a, i) = points[i].q[a];
  }
  return table;
}

/// `shape` takes an array of places, and returns a table. It must outlive the result.
inline BatchShape to_shape(const py::function& shape) {
  return BatchShape([&shape](const std::vector<double>& x) {
    const Lock held(true);
    const Matrix rows = to_matrix(call(shape, to_array(x)));
    std::vector<Components> values(x.size());
    for (std::size_t a = 0; a < rows.size(); ++a) {
      for (std::size_t i = 0; i < x.size(); ++i) values[i].at(a) = rows[a].at(i);
    }
    return values;
  });
}

}  // namespace shortpulse::python

/// NumPy gives the lock up while it makes an argument contiguous.
template <>
class pybind11::detail::type_caster<shortpulse::python::Array>
    : public pyobject_caster<shortpulse::python::Array> {
 public:
  bool load(handle source, bool convert) {
    return shortpulse::python::unless_exiting(
        [&] { return pyobject_caster::load(source, convert); });
  }
};
