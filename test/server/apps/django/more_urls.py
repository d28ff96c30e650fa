import os
import time
import uuid

from django.conf import settings
from django.conf.urls.i18n import i18n_patterns
from django.contrib import admin
from django.db import connection
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import include, path
from mysite import urls, views


def count_queries(get_response):
    def middleware(request):
        queries = []

        def note(execute, *args):
            queries.append(args)
            return execute(*args)

        with connection.execute_wrapper(note):
            response = get_response(request)
        response["X-Queries"] = len(queries)
        return response

    return middleware


def plain(request):
    return HttpResponse("The same for all", headers={"Server-Timing": "db;dur=1"})


def slow(request):
    views.apply(request, request.POST["text"])
    while not os.path.exists(request.POST["text"]):
        time.sleep(0.02)
    return redirect("/notes")


class Reports(admin.AdminSite):
    """With a page that Django does not mark no-store."""

    def get_urls(self):
        return [path("sales/", views.about), *super().get_urls()]


urlpatterns = [
    path("plain/", plain),
    path("random", lambda request: HttpResponse(uuid.uuid4().hex * 10)),
    path("api/slow", slow),
    path("back-room/", Reports(name="reports").urls),
    path("", include(urls)),
]
if "gate" in settings.VARIANT:
    urlpatterns += i18n_patterns(path("welcome/", views.about))
handler404 = urls.handler404
