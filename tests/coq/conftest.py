import os
import subprocess

import pytest

from exactcg.coq.writing import SHIPPED


@pytest.fixture(scope="session")
def make(program, needed):
    """Run `make -C` on a project as a user would, not as a part of `make test`: its exit code, and all it prints."""
    needs = subprocess.run([program("sh"), SHIPPED / "guard/needs.sh"], capture_output=True, text=True)
    needed(needs.returncode == 0, "Coq with Interval and MathComp")
    plain = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}

    def call(folder, *arguments, env=plain):
        command = [program("make"), "-C", folder, *arguments]
        done = subprocess.run(command, env=env, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        return done.returncode, done.stdout

    return call
