"""Compiles the C library with the .NET SDK, and puts it in the package with its header and licences."""
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # setuptools before 70.1
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent / "LcpMilp.Native"
PARTS_OF_GLIBC = re.compile(r"(libc|libm|libdl|librt|libpthread|ld-linux[-\w]*)\.so\.\d+")


class BuildWithLibrary(build_py):
    def run(self) -> None:
        for tool, what in (("dotnet", "the .NET 10 SDK"), ("cc", "a C compiler"), ("readelf", "binutils")):
            if shutil.which(tool) is None:
                raise SystemExit(f"building lcpmilp needs {what}, but there is no {tool} on the path")

        # An editable install runs from the source folder, so the library must lie there.
        package = Path(HERE if self.editable_mode else self.build_lib, "lcpmilp").resolve()
        shutil.rmtree(package / "native" if self.editable_mode else package, ignore_errors=True)
        super().run()
        flags = ["-c", "Release", "--disable-build-servers", "-p:RunAnalyzers=false"]
        for project in (PROJECT, PROJECT.with_name("LcpMilp.Standalone")):
            subprocess.run(["dotnet", "publish", str(project), "-o", str(package / "native"), *flags], check=True)


class PlatformCode(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """The library is called through ctypes, so one wheel serves every version of Python on this platform."""

    def get_tag(self) -> tuple[str, str, str]:
        built = Path(self.get_finalized_command("build_py").build_lib, "lcpmilp", "native")
        return "py3", "none", platform_tag(sorted([*built.glob("*.so*"), *built.glob("lcp")]))


def platform_tag(libraries: list[Path]) -> str:
    """The oldest manylinux that has all that the libraries need. If they need more than glibc, it promises no other machine."""
    plain = re.sub(r"[-.]", "_", sysconfig.get_platform())
    if not libraries:
        return plain
    headers = subprocess.run(["readelf", "--dynamic", "--version-info", *libraries], check=True, capture_output=True, text=True).stdout
    needed = re.findall(r"\(NEEDED\).*\[(.*)\]", headers)
    versions = [int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", headers)] + [36] * ("GLIBC_ABI_DT_RELR" in headers)
    if not versions or not all(PARTS_OF_GLIBC.fullmatch(name) for name in needed):
        return plain
    return plain.replace("linux", f"manylinux_2_{max(versions)}", 1)


if not PROJECT.is_dir():
    raise SystemExit("lcpmilp is built from a clone of its whole repository; ask for a wheel with python3 -m build --wheel src/python")

setup(
    version=ElementTree.parse(HERE.parents[1] / "Directory.Build.props").findtext(".//Version"),
    distclass=PlatformCode,
    cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython},
)
