import shutil
import subprocess
import sys
from pathlib import Path

import pytest

# With its own process numbers too, nothing that it starts can outlive it.
SEALED = ["unshare", "--map-root-user", "--net", "--pid", "--fork", "--kill-child"]


def test_a_hospital_is_polled_and_told_of_a_patient_through_two_real_modems(tmp_path):
    if missing := [tool for tool in ("direwolf", "kissutil", "ip", "unshare") if not shutil.which(tool)]:
        pytest.skip(f"needs {', '.join(missing)}")
    if subprocess.run([*SEALED, "true"], capture_output=True).returncode:
        pytest.skip("needs leave to make a network namespace")
    command = [*SEALED, sys.executable, "-m", "tests.modems.incident", tmp_path]
    run = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, timeout=600)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "N0CALL-10>APZMCI,RFONLY::N0CALL-2 :OK 4821 IMM M/34 at SVH" in run.stdout
