"""Draws the templates in prompts/pages. The board is made of sections, which are sent one by one."""

from datetime import datetime
from zoneinfo import ZoneInfo

from jinja2 import Environment, PackageLoader, StrictUndefined, pass_context
from jinja2.runtime import Context

from bot import phrases
from bot.board.picture import Picture

Sections = dict[str, str]  # HTML, by the id of the element that holds it.

_EVERYONE = ("banner", "heading", "clock", "totals", "timeline")
_CONTROL = ("lanes", "hospitals", "staging", "attention")
_HOSPITAL = ("inbound", "received", "own_beds")


def render(template: str, /, **values: object) -> str:
    return _jinja.get_template(f"{template}.html").render(values).strip()


def draw(picture: Picture) -> Sections:
    names = _EVERYONE + (_HOSPITAL if picture.lens.hospital else _CONTROL)
    values = vars(picture) | {"zone": picture.region.timezone}
    # With no incident, only the top of the page has anything to say.
    drawn = names if picture.incident else ("banner", "heading", "clock")
    return {name: render(f"sections/{name}", **values) if name in drawn else "" for name in names}


@pass_context
def _clock(context: Context, time: datetime) -> str:
    zone: ZoneInfo = context["zone"]
    return f"{time.astimezone(zone):%H:%M}"


@pass_context
def _minutes_ago(context: Context, time: datetime) -> int:
    now: datetime = context["now"]
    return int((now - time).total_seconds() // 60)


def _minute(time: datetime) -> int:
    """The slider's unit."""
    return int(time.timestamp() // 60)


_jinja = Environment(
    loader=PackageLoader("prompts", "pages"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_jinja.filters |= {"clock": _clock, "minutes_ago": _minutes_ago, "minute": _minute, "age": phrases.age}
