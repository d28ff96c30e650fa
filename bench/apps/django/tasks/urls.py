import os

from django.contrib.auth import login, user_logged_in
from django.contrib.auth.backends import BaseBackend
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import path

# The peer is measured with views that can also run without it, so they load no user.
HAS_SIGN_IN = "PEER" not in os.environ
USER = User(pk=1, username="first")


class OneUser(BaseBackend):
    """Stands in for the database, whose time would drown what is measured."""

    def get_user(self, user_id: int) -> User:
        return USER


def index(request: HttpRequest) -> HttpResponse:
    user = request.user.pk if HAS_SIGN_IN else None
    return render(request, "index.html", {"user": user})


def json(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"ok": True})


def sign_in(request: HttpRequest) -> HttpResponse:
    if HAS_SIGN_IN:
        user_logged_in.disconnect(dispatch_uid="update_last_login")
        login(request, USER)
    return JsonResponse({"ok": True})


urlpatterns = [path("", index), path("json", json), path("in", sign_in)]
