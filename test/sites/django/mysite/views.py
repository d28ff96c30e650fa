import json
from pathlib import Path

from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import LoginView
from django.http import HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect, render
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_POST


def show(request, name, extra="", status=200):
    body = Path(f"bodies/{name}.txt").read_text()
    body = extra + body.format(
        field="csrfmiddlewaretoken", token=get_token(request), user=request.user
    )
    context = {"title": name.title(), "body": body}
    return render(request, "page.html", context, status=status)


def apply(request, text):
    with open("applied.log", "a") as log:
        log.write(f"{request.user}:{text}\n")


def home(request):
    return show(request, "home")


def about(request, token=None):
    return show(request, "about")


@cache_control(no_store=True)
def secret(request):
    return show(request, "about")


def news(request):
    return JsonResponse({"text": "News"})


@require_POST
def greet(request):
    messages.info(request, "Hello")
    return redirect("/")


class Login(LoginView):
    def render_to_response(self, context):
        return show(self.request, "login")

    def get_redirect_url(self):
        # The other sites always go on to the account page.
        return ""


@require_POST
def leave(request):
    logout(request)
    return HttpResponse(status=204)


@login_required
def account(request):
    return show(request, "account")


@login_required
def avatar(request):
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">'
    return HttpResponse(
        f"{svg}<title>{request.user}</title></svg>", content_type="image/svg+xml"
    )


@login_required
def me(request):
    return JsonResponse({"text": f"Data of {request.user}"})


@login_required
def notes(request):
    if request.method != "POST":
        return show(request, "notes")
    if len(request.POST["text"]) < 2:
        return show(request, "notes", '<p class="error">Text is too short</p>')
    apply(request, request.POST["text"])
    return redirect("/notes")


@require_POST
@login_required
def add_note(request):
    text = json.loads(request.body)["text"]
    forced = Path("forced-status")
    status = (
        422 if text == "bad" else int(forced.read_text() or 0) if forced.exists() else 0
    )
    if status == 302:
        return redirect("/login")
    if status:
        return JsonResponse({"error": "Refused"}, status=status)
    apply(request, text)
    return JsonResponse({"text": text}, status=201)


def not_found(request, exception):
    return show(request, "about", status=404)
