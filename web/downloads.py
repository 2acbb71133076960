"""Responses that a browser saves as a file."""

from collections.abc import Iterable
from pathlib import PurePath

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

_CONTENT_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".json": "application/json",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".zip": "application/zip",
}


def download(content: bytes | Iterable[bytes], filename: str) -> StreamingHttpResponse:
    """`filename` may hold users' text; its ending gives the content type."""
    name = PurePath(filename.replace("/", " "))
    safe_name = (slugify(name.stem)[:100] or "purna") + name.suffix
    return StreamingHttpResponse(
        [content] if isinstance(content, bytes) else content,
        content_type=_CONTENT_TYPES[name.suffix],
        headers={"Content-Disposition": content_disposition_header(True, safe_name)},
    )
