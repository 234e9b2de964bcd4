"""An OIDC provider on a loopback port, which signs in whoever `user` names."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import RSAKey

from tests.browser.server import free_port


class Provider(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", free_port()), _Handler)
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.key, self.user, self.nonce = RSAKey.generate_key(auto_kid=True), None, None
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def guard(self, server):
        (server.folder / ".streamlit").mkdir()
        (server.folder / ".streamlit" / "secrets.toml").write_text(
            f'[auth]\nredirect_uri = "{server.address}/oauth2callback"\ncookie_secret = "{"made-up-" * 6}"\n'
            f'client_id = "berthwise"\nclient_secret = "made-up"\nserver_metadata_url = "{self.address}/about"\n'
        )
        return server


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url, address = urlsplit(self.path), self.server.address
        if url.path == "/authorize":
            query = dict(parse_qsl(url.query))
            self.server.nonce = query["nonce"]
            self.send_response(302)
            self.send_header("Location", f"{query['redirect_uri']}?{urlencode({'code': 1, 'state': query['state']})}")
            self.end_headers()
        elif url.path == "/keys":
            self._answer(keys=[self.server.key.as_dict(private=False)])
        else:
            pages = {"authorization_endpoint": "authorize", "token_endpoint": "token", "jwks_uri": "keys"}
            self._answer(issuer=address, **{name: f"{address}/{page}" for name, page in pages.items()})

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        provider, now = self.server, int(time.time())
        claims = {"iss": provider.address, "aud": "berthwise", "iat": now, "exp": now + 600, "nonce": provider.nonce}
        claims |= {"sub": provider.user, "name": provider.user}
        token = jwt.encode({"alg": "RS256", "kid": provider.key.kid}, claims, provider.key)
        self._answer(access_token="made-up", token_type="Bearer", id_token=token)

    def _answer(self, **content):
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(content).encode())
