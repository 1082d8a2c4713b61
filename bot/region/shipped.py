"""The plans and the example region that come with mcibot."""

from pathlib import Path

_HERE = Path(__file__).parent


def example_region_path() -> Path:
    return _HERE / "example.toml"


def built_in_plans() -> dict[str, Path]:
    return {path.stem: path for path in sorted((_HERE / "plans").glob("*.toml"))}
