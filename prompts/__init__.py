"""Every sentence that mcibot says: Jinja templates in text/*.toml, named FILE.KEY."""

import tomllib
from functools import cache
from importlib.resources import files

from jinja2 import Environment, StrictUndefined, Template


def say(name: str, /, **values: object) -> str:
    return _template(name).render(values).strip()


@cache
def _template(name: str) -> Template:
    page, key = name.split(".")
    template = _jinja.from_string(_page(page)[key])
    template.globals = dict(template.globals)  # Jinja's own chain of maps doubles the cost of a render.
    return template


@cache
def _page(page: str) -> dict[str, str]:
    return tomllib.loads((files(__name__) / "text" / f"{page}.toml").read_text("utf-8"))


# Plain text: each channel escapes for itself.
_jinja = Environment(undefined=StrictUndefined, autoescape=False)
_jinja.globals["say"] = say
