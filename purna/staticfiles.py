"""Static files, served straight from the installed packages."""

import gzip
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from django.contrib.staticfiles.finders import BaseFinder
from django.core.files.storage import FileSystemStorage
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from whitenoise.middleware import WhiteNoiseMiddleware

PLOTLY = "plotly.min.js"


class PlotlyFinder(BaseFinder):
    """Offers the script inside the plotly package as `plotly/plotly.min.js`, without the slow import of plotly."""

    def __init__(self) -> None:
        package = find_spec("plotly")
        assert package and package.origin
        self.storage = FileSystemStorage(Path(package.origin).with_name("package_data"))
        self.storage.prefix = "plotly"  # type: ignore[attr-defined]  # Django's own finders set it in this way.

    def check(self, **kwargs: Any) -> Any:
        return []

    def find(self, path: str, find_all: bool = False, **kwargs: Any) -> Any:
        if path != f"plotly/{PLOTLY}":
            return []
        return [self.storage.path(PLOTLY)] if find_all else self.storage.path(PLOTLY)

    def list(self, ignore_patterns: Any) -> Iterator[tuple[str, FileSystemStorage]]:
        yield PLOTLY, self.storage


class StaticFilesMiddleware(WhiteNoiseMiddleware):
    """Compresses scripts and stylesheets on first use. WhiteNoise alone does so only in `collectstatic`."""

    @staticmethod
    def serve(static_file: Any, request: HttpRequest) -> HttpResponseBase:
        response = WhiteNoiseMiddleware.serve(static_file, request)
        if not request.path.endswith((".js", ".css")):
            return response
        response["Vary"] = "Accept-Encoding"
        file = response.file_to_stream
        if response.status_code != 200 or not file or "gzip" not in request.headers.get("Accept-Encoding", ""):
            return response
        file.close()
        content = _compressed(file.name, response["ETag"])
        headers = {**response.headers, "Content-Encoding": "gzip", "Content-Length": len(content)}
        return HttpResponse(content, headers=headers)


@cache
def _compressed(path: str, version: str) -> bytes:
    """`version` is part of the cache's key, so that an edited file is read again."""
    return gzip.compress(Path(path).read_bytes(), compresslevel=6)
