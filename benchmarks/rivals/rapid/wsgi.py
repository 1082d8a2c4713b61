"""RapidSMS at its best: WAL, one transaction a request, and one connection and router for good."""

from django.conf import settings
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.urls import path
from django.utils.module_loading import import_string

settings.configure(
    ALLOWED_HOSTS=["127.0.0.1"],
    DATABASES={
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": "rival.db",
            "ATOMIC_REQUESTS": True,
            "CONN_MAX_AGE": None,
            "OPTIONS": {
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
                "transaction_mode": "IMMEDIATE",
            },
        }
    },
    DEFAULT_AUTO_FIELD="django.db.models.AutoField",
    INSTALLED_APPS=["rapidsms", "rapidsms.backends.database", "rapidsms.contrib.handlers", "rapid"],
    # This backend is an outbox: it stores each outgoing text, and sends nothing.
    INSTALLED_BACKENDS={"sms": {"ENGINE": "rapidsms.backends.database.outgoing.DatabaseBackend"}},
    MIDDLEWARE=["django.middleware.common.CommonMiddleware"],  # For Content-Length.
    RAPIDSMS_HANDLERS=["rapid.handlers.Tag"],
    ROOT_URLCONF=__name__,
    SECRET_KEY="benchmark",
    USE_I18N=False,
)
application = get_wsgi_application()
call_command("migrate", run_syncdb=True, verbosity=0, skip_checks=True)
# Given by name, as it usually is, the router would be built again for every message.
settings.RAPIDSMS_ROUTER = import_string("rapidsms.router.blocking.BlockingRouter")()

_view = import_string("rapidsms.backends.http.views.GenericHttpBackendView").as_view(
    backend_name="sms", params={"identity_name": "From", "text_name": "Body"}
)
urlpatterns = [path("twilio/sms", _view)]
