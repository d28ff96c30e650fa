import json

from django.http import HttpResponse, StreamingHttpResponse
from django.urls import path
from django.views.static import serve
from handler import handle


async def one_by_one(chunks):
    for chunk in chunks:
        yield chunk


def write(request, name=None):
    status, headers, chunks = handle(request.GET, json.loads(request.body)["text"])
    if len(chunks) == 1:
        return HttpResponse(chunks[0], status=status, headers=headers)
    stream = one_by_one(chunks) if hasattr(request, "scope") else chunks
    return StreamingHttpResponse(stream, status=status, headers=headers)


urlpatterns = [
    path("api/<name>", write),
    path("other", write),
    path("<path:path>", serve, {"document_root": "."}),
]
