"""The settings of test/sites/django, changed as the words in $VARIANT say."""

import os
import runpy

globals().update(runpy.run_module("mysite.settings"))
VARIANT = os.environ.get("VARIANT", "").split()
BASE_DIR = globals()["BASE_DIR"]
MIDDLEWARE = globals()["MIDDLEWARE"]
INSTALLED_APPS = [*globals()["INSTALLED_APPS"], "shop"]
ROOT_URLCONF = "more_urls"
CSRF_COOKIE_NAME = "guard"
CSRF_COOKIE_HTTPONLY = True

if "async" in VARIANT:
    MIDDLEWARE = [
        name for name in MIDDLEWARE if not name.startswith(("whitenoise", "mysite.sec"))
    ]
if "last" in VARIANT and "pwa" in MIDDLEWARE[0]:
    MIDDLEWARE.append(MIDDLEWARE.pop(0))
if "debug" in VARIANT:
    DEBUG = True
if "session-messages" in VARIANT:
    MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"
    SESSION_SAVE_EVERY_REQUEST = True
if "gate" in VARIANT:
    MIDDLEWARE.append("django.contrib.auth.middleware.LoginRequiredMiddleware")
    MIDDLEWARE.insert(4, "django.middleware.locale.LocaleMiddleware")
if "cache" in VARIANT:
    MIDDLEWARE = [
        "django.middleware.cache.UpdateCacheMiddleware",
        "django.middleware.gzip.GZipMiddleware",
        *MIDDLEWARE,
        "django.middleware.cache.FetchFromCacheMiddleware",
    ]
if "hashed" in VARIANT:
    STATIC_ROOT = BASE_DIR / "collected"
    WHITENOISE_USE_FINDERS = WHITENOISE_AUTOREFRESH = False
    hashed = "whitenoise.storage.CompressedManifestStaticFilesStorage"
    STORAGES = {"staticfiles": {"BACKEND": hashed}}
if "prefix" in VARIANT:
    FORCE_SCRIPT_NAME = "/shop"
if "count" in VARIANT:
    MIDDLEWARE.insert(0, "more_urls.count_queries")
