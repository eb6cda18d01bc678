"""Compiles the C library with the .NET SDK, and puts it in the wheel with its header and licences."""
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class NativeLibraryHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        for tool, what in (("dotnet", "the .NET 10 SDK"), ("cc", "a C compiler")):
            if shutil.which(tool) is None:
                raise RuntimeError(f"building lcpmilp needs {what}, but there is no {tool} on the path")

        # An editable install runs from the source folder, so the library must lie there.
        self.scratch = tempfile.TemporaryDirectory()
        folder = Path(self.root, "lcpmilp", "native") if version == "editable" else Path(self.scratch.name)
        project = Path(self.root).parent / "LcpMilp.Native"
        flags = ["-c", "Release", "--disable-build-servers", "-p:RunAnalyzers=false"]
        subprocess.run(["dotnet", "publish", str(project), "-o", str(folder), *flags], check=True)

        # The library is called through ctypes, so one wheel serves every version of Python.
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")
        if version != "editable":
            build_data["force_include"][str(folder)] = "lcpmilp/native"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
