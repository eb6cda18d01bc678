"""Compiles the C library with the .NET SDK, and puts it in the package with its header and licences."""
import shutil
import subprocess
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent / "LcpMilp.Native"


class BuildWithLibrary(build_py):
    def run(self) -> None:
        for tool, what in (("dotnet", "the .NET 10 SDK"), ("cc", "a C compiler")):
            if shutil.which(tool) is None:
                raise SystemExit(f"building lcpmilp needs {what}, but there is no {tool} on the path")

        # An editable install runs from the source folder, so the library must lie there.
        package = Path(HERE if self.editable_mode else self.build_lib, "lcpmilp").resolve()
        shutil.rmtree(package / "native" if self.editable_mode else package, ignore_errors=True)
        super().run()
        flags = ["-c", "Release", "--disable-build-servers", "-p:RunAnalyzers=false"]
        subprocess.run(["dotnet", "publish", str(PROJECT), "-o", str(package / "native"), *flags], check=True)


if not PROJECT.is_dir():
    raise SystemExit("lcpmilp is built from a clone of its whole repository; ask for a wheel with python3 -m build --wheel src/python")

setup(
    version=ElementTree.parse(HERE.parents[1] / "Directory.Build.props").findtext(".//Version"),
    cmdclass={"build_py": BuildWithLibrary},
    # The library is called through ctypes, so one wheel serves every version of Python on this platform.
    options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}},
)
