"""A loopback HTTP server whose answers a test sets."""

import base64
import contextlib
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

PASSWORD = "Correct-Horse-9!"
LOGIN = {"user": "admin", "password": PASSWORD}
BASIC = "Basic " + base64.b64encode(f"admin:{PASSWORD}".encode()).decode()


def shared_cases(name):
    """Cases that the TypeScript tests run too."""
    return json.loads((Path(__file__).parents[1] / "fixtures" / name).read_text(encoding="utf-8"))


class StandIn:
    def __init__(self, answer=lambda _: (200, {"items": []}), tls=None):
        """`answer` takes the request and gives (status, body[, headers]), or None if it wrote."""
        self.answer = answer
        self.requests = []
        outer = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                outer.requests.append(self)
                with contextlib.suppress(ConnectionError):
                    reply = outer.answer(self)
                    if reply:
                        self.reply(*reply)

            do_POST = do_PUT = do_DELETE = do_CONNECT = do_GET  # noqa: N815

            def reply(self, status, body, headers=None):
                text = body if isinstance(body, str | bytes) else json.dumps(body)
                data = text if isinstance(text, bytes) else text.encode()
                self.send_response(status)
                for name, value in {"Content-Length": len(data), **(headers or {})}.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(data)

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def stop(self):
        self._server.shutdown()
        self._server.server_close()
