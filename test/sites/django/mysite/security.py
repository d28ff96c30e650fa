from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User


class AnyPassword(ModelBackend):
    def authenticate(self, request, username=None, password=None):
        return User.objects.get_or_create(username=username)[0]


def content_security_policy(get_response):
    def middleware(request):
        response = get_response(request)
        response["Content-Security-Policy"] = "default-src 'self'; object-src 'none'"
        return response

    return middleware
