import hashlib
import json
from pathlib import Path

from django.contrib import messages
from django.http import HttpResponse, HttpResponseRedirect, JsonResponse
from django.urls import path


def home(request):
    shown = ",".join(map(str, messages.get_messages(request)))
    return HttpResponse(Path("index.html").read_text() + shown)


def greet(request):
    messages.info(request, "Hello")
    return JsonResponse({})


def keep(request):
    request.session.update(json.loads(request.GET["values"]))
    return JsonResponse({})


def data(request):
    if request.GET:
        request.session.keys()
    return JsonResponse({}, headers=request.GET.dict())


def raw(request):
    with open("applied.log", "a") as log:
        log.write(f"{request.headers['X-Text']}\n")
    headers = json.loads(request.headers.get("X-Answer", "{}"))
    digest = hashlib.sha256(request.body).hexdigest()
    return HttpResponse(digest, status=201, headers=headers)


urlpatterns = [
    path("", home),
    path("flash", greet),
    path("keep", keep),
    path("data", data),
    path("api/raw", raw),
    path("api/gated", lambda request: HttpResponseRedirect("/login")),
]
