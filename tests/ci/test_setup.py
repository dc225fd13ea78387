"""ci/setup, on a PATH that holds only stand-ins which record what they were asked."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SETUP = Path(__file__).resolve().parents[2] / "ci/setup"
LACKS_GNUPLOT = 'case "$*" in *gnuplot-nox) ;; *) echo installed ;; esac'


class Setup(unittest.TestCase):
    def set_up_with(self, **tools):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        log = folder / "log"
        log.touch()
        for name in ("grep", "env", "dpkg"):
            (folder / name).symlink_to(shutil.which(name))
        for name, body in tools.items():
            tool = folder / name.replace("_", "-")
            tool.write_text("#!/bin/sh\n" + (body or f'echo {name} "$@" >>{log}'))
            tool.chmod(0o755)
        done = subprocess.run([shutil.which("bash"), SETUP], env={"PATH": str(folder)},
                              capture_output=True, text=True)
        return done, log.read_text()

    def test_does_nothing_when_all_is_there(self):
        done, log = self.set_up_with(dpkg_query="echo installed", apt_get="", sudo="", id="echo 5")
        self.assertEqual((done.returncode, log), (0, ""))

    def test_installs_only_what_is_missing_and_uses_sudo_only_when_not_root(self):
        for user, prefix in ((0, "apt_get"), (1000, "sudo")):
            _, log = self.set_up_with(dpkg_query=LACKS_GNUPLOT, apt_get="", sudo="",
                                      id=f"echo {user}")
            self.assertRegex(log.splitlines()[-1], f"^{prefix} .*recommends gnuplot-nox$")

    def test_lists_the_packages_on_another_system(self):
        done, _ = self.set_up_with()
        self.assertIn("libeigen3-dev, at least version 3.4", done.stderr)

    def test_names_a_version_that_is_too_old(self):
        query = 'case "$*" in *Version*cmake) echo 3.22.1-1 ;; *Version*) echo 4:99 ;;' \
                ' *) echo installed ;; esac'
        done, _ = self.set_up_with(dpkg_query=query, apt_get="")
        self.assertEqual(done.stderr,
                         "ci/setup: cmake 3.22.1-1 is too old; shortpulse needs 3.25 or later\n")

    def test_uses_nothing_that_bash_3_lacks(self):
        self.assertNotRegex(SETUP.read_text(), r"declare -A|\[\[ !? ?-v |mapfile|readarray|=\(\)"
                                               r"(?!\nfor entry)|&>>|\|&|;;&")


if __name__ == "__main__":
    unittest.main()
