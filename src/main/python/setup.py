"""Puts the engine's jar into each wheel and source archive."""

import os
import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
JAR = Path("patchworksim", "patchwork.jar")


def jar() -> Path:
    """The jar of a source archive or PATCHWORK_JAR, or else one that Maven builds."""
    if (HERE / JAR).exists():
        return HERE / JAR
    if os.environ.get("PATCHWORK_JAR"):
        return Path(os.environ["PATCHWORK_JAR"])
    root = HERE.parent.parent.parent
    maven = shutil.which("mvn")
    if not (root / "pom.xml").exists():
        raise SystemExit("error: install patchworksim from a whole checkout or a wheel")
    if maven is None:
        raise SystemExit("error: building patchworksim needs Maven and a JDK 17+")
    options = ["-B", "-q", "-Dquick", "-Dmaven.test.skip", "package"]
    if subprocess.run([maven, *options], cwd=root).returncode != 0:
        raise SystemExit("error: Maven could not build the jar; it needs a JDK 17+")
    return root / "target" / JAR.name


class BuildWithJar(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        # An editable install has no build folder, and runs PATCHWORK_JAR.
        if not self.editable_mode:
            shutil.copyfile(jar(), Path(self.build_lib) / JAR)


class ArchiveWithJar(sdist):  # type: ignore[misc]
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        if not (Path(base_dir) / JAR).exists():
            shutil.copyfile(jar(), Path(base_dir) / JAR)


setup(cmdclass={"build_py": BuildWithJar, "sdist": ArchiveWithJar})
