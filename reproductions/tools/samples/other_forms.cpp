#include "common/io/failure.hpp"
#include "common/io/text.hpp"
#include "tools/samples/samples.hpp"

namespace shortpulse::harness {

void require_text(std::string_view bytes, const std::string& source) {
  const auto refuse = [&](std::string_view kind, std::string_view recipe) {
    throw InputError("{} is {}, and samples must be text. {}", source, kind, recipe);
  };
  if (bytes.starts_with("\x93NUMPY")) {
    refuse("a NumPy file", R"(With its name for FILE, this Python writes pulse.csv:
    import numpy as np
    a = np.load(FILE)
    np.savetxt("pulse.csv", a if a.shape[0] > a.shape[1] else a.T, delimiter=","))");
  }
  if (bytes.starts_with("MATLAB") && bytes.find('\0') != std::string_view::npos) {
    refuse("a MATLAB file", R"(With your own names for x and u, this MATLAB writes pulse.csv:
    load(FILE); writematrix([x(:), u(:)], 'pulse.csv'))");
  }
  if (bytes.starts_with("PK\x03\x04") && bytes.find(".npy") != std::string_view::npos) {
    refuse("a NumPy archive", R"(With your own names for x and u, this Python writes pulse.csv:
    import numpy as np
    a = np.load(FILE)
    np.savetxt("pulse.csv", np.c_[a["x"], a["u"]], delimiter=","))");
  }
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    refuse("a spreadsheet or an archive", "Save its table as CSV.");
  if (bytes.starts_with("\x89HDF")) refuse("an HDF5 file", "Save its columns as CSV.");
  if (bytes.starts_with("\x1F\x8B")) refuse("compressed", "Unpack it with gunzip.");
  if (!is_utf16(bytes) && bytes.substr(0, 4096).find('\0') != std::string_view::npos)
    refuse("a binary file, or UTF-16 with no byte-order mark",
           "Save its columns as CSV, in UTF-8.");
}

std::string about_a_spectrum(const std::string& heading) {
  return fmt::format(
      R"({} is a wavelength or a frequency, so this is a spectrum, and the pulse is needed against time. With the file's name for FILE, and medium.wavelength_um for CARRIER, this Python writes pulse.csv, which needs no initial.columns:
    import numpy as np
    nm, intensity, phase = np.loadtxt(FILE, delimiter=",", skiprows=1).T  # for THz, nm = 299792.458 / THz
    w = 2 * np.pi * 299.792458 * (1 / nm - 1e-3 / CARRIER)  # the detuning, in rad/fs
    a = np.sqrt(intensity) * np.exp(-1j * phase) * np.abs(np.gradient(w))  # times nm, if it is for each nm
    t = np.linspace(-1, 1, 4001) * np.pi / np.abs(np.gradient(w)[intensity.argmax()])
    e = np.exp(1j * np.outer(t, w)) @ a
    np.savetxt("pulse.csv", np.c_[t, e.real, e.imag], delimiter=",", header="time_fs,re,im"))",
      quote(heading));
}

}  // namespace shortpulse::harness
