"""What every command shares: the language, refusals, progress and files that are written whole or not at all."""

import gettext
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import click
from rich.console import Console

LANGUAGES = ("en", "id")
LINES_IN_A_REFUSAL = 200

# Users' text is printed, so nothing in it may be read as markup.
stdout = Console(markup=False, emoji=False, highlight=False)
stderr = Console(markup=False, emoji=False, highlight=False, stderr=True, soft_wrap=True)


def _remember_language(context: click.Context, _parameter: click.Parameter, value: str | None) -> None:
    if value:
        context.meta["language"] = value


language_option = click.option(
    "--language",
    type=click.Choice(LANGUAGES),
    expose_value=False,
    is_eager=True,
    callback=_remember_language,
    help="The language of messages and numbers on screen. Default: PURNA_LANGUAGE, or the system's.",
)


def language() -> str:
    context = click.get_current_context(silent=True)
    if context and "language" in context.meta:
        return context.meta["language"]
    settings = (os.environ.get(name) for name in ("PURNA_LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    return "id" if next(filter(None, settings), "").lower().startswith("id") else "en"


def _(text: str) -> str:
    """One of this package's strings in the user's language, read without Django."""
    catalogue = gettext.translation("django", Path(__file__).parent.parent / "locale", [language()], fallback=True)
    return catalogue.gettext(text)


class BadInput(click.ClickException):
    """The input is at fault. Each line names a place and a cause."""

    exit_code = 2

    def __init__(self, lines: str | Iterable[str]) -> None:
        lines = [lines] if isinstance(lines, str) else list(lines)
        if (hidden := len(lines) - LINES_IN_A_REFUSAL) > 0:
            lines[LINES_IN_A_REFUSAL:] = [_("Further problems, not shown: %(count)s.") % {"count": hidden}]
        label = _("Error")
        super().__init__("\n".join(f"{label}: {line}" for line in lines))

    def show(self, file: IO[Any] | None = None) -> None:
        click.echo(self.message, file=file, err=True)


@contextmanager
def progress_bar(label: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """A bar on a terminal, and nothing elsewhere. Call what it yields with each amount of work done."""
    if not stderr.is_terminal:
        yield lambda _amount: None
        return
    from rich.progress import Progress

    with Progress(console=stderr, transient=True) as progress:
        task = progress.add_task(label, total=total)
        yield lambda amount: progress.advance(task, amount)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A place to write, which becomes `path` only if the block succeeds."""
    # A device or a pipe, such as /dev/stdout, must be written to and never replaced.
    direct = path.exists() and not path.is_file()
    target = path if direct else path.resolve()
    temporary = target if direct else target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        if not direct:
            temporary.touch()
        yield temporary
        if not direct:
            temporary.replace(target)
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else error
        raise BadInput(_("%(path)s can't be written: %(reason)s.") % {"path": path, "reason": reason}) from None
    finally:
        if not direct and temporary.exists():
            temporary.unlink()
