"""A shopping list. It has no code for working offline."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from .models import Item


def items(request: HttpRequest) -> HttpResponse:
    own = Item.objects.filter(owner=request.user)
    return render(request, "shopping/items.html", {"items": own})


@require_POST
def add(request: HttpRequest) -> HttpResponse:
    item = Item.objects.create(owner=request.user, name=request.POST["name"])
    messages.success(request, f"Added {item.name}.")
    return redirect("items")
