"""Serves the files in public/."""

from __future__ import annotations

import gzip
import json
import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

from .exchange import Reply
from .release import Release
from .revisions import Asset, digest, hash_of

# Named here because the system's own table can be wrong: Windows may call .js
# text/plain.
TYPES = {
    ".css": "text/css; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".ico": "image/x-icon",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json; charset=utf-8",
    ".png": "image/png",
    ".svg": "image/svg+xml",
}
# Unless it is named only to be refused.
ACCEPTS_GZIP = re.compile(r"\bgzip\b(?!\s*;\s*q=0\.?0*\s*(,|$))", re.IGNORECASE)


@lru_cache(maxsize=64)
def _body(asset: Asset, prefix: str, compress: bool) -> bytes:
    plain = prefix.encode() + Path(asset.path).read_bytes()
    return gzip.compress(plain, mtime=0) if compress else plain


def serve_file(
    environ: Mapping[str, Any], path: str, release: Release, **for_worker: str
) -> Reply | None:
    asset = release.served.get(path)
    if asset is None or asset.size == 0:
        return None
    tag, prefix = hash_of(asset), ""
    if path == "sw.js":
        tag = digest((release.id + tag).encode())
        data = {"id": release.id, "files": release.files, "onUse": release.on_use}
        text = json.dumps({**data, **for_worker}, separators=(",", ":"))
        prefix = f"self.PWA_RELEASE = {text};\n"

    content_type = TYPES.get(Path(path).suffix, "application/octet-stream")
    if path == "manifest.json":
        content_type = "application/manifest+json; charset=utf-8"
    is_icon = path.startswith("pwa/icons/")
    headers = {
        "Cache-Control": "public, max-age=3600" if is_icon else "no-cache",
        "Content-Type": content_type,
        "ETag": f'W/"{tag}"',
        "Vary": "Accept-Encoding",
        "X-Content-Type-Options": "nosniff",
    }
    if tag in environ.get("HTTP_IF_NONE_MATCH", ""):
        return Reply(304, headers)
    accepted = ACCEPTS_GZIP.search(environ.get("HTTP_ACCEPT_ENCODING", ""))
    compress = "charset" in content_type and accepted is not None
    if compress:
        headers["Content-Encoding"] = "gzip"
    return Reply(200, headers, _body(asset, prefix, compress))
