"""Real servers on loopback, for the tests and the benchmarks. Each lasts for one `with` block."""

import itertools
import logging
import os
import pwd
import shutil
import signal
import socket
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import pytest

PASSWORD = "made-up-pw-4711"
S3_KEYS = {"access_key_id": "MADEUPKEYID4711", "secret_access_key": "made-up-secret-4711"}
_BUCKETS = (f"book{number}" for number in itertools.count())


class NotInstalledError(Exception):
    pass


def started(server):
    """The body of a fixture, which skips its tests if the server is not installed."""
    try:
        with server() as running:
            yield running
    except (NotInstalledError, ModuleNotFoundError) as error:
        # CI installs the servers, so there a skip would hide a fault.
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


def forget_accounts(monkeypatch):
    """No test may find the developer's own keys, or ask the cloud's metadata address for any."""
    for name in [name for name in os.environ if name.startswith(("AWS_", "PG"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("AWS_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("AWS_SHARED_CREDENTIALS_FILE", os.devnull)


def program(name, package):
    # Debian keeps servers off the PATH.
    folders = [*sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True), "/usr/sbin"]
    found = shutil.which(name, path=os.pathsep.join([os.environ["PATH"], *map(str, folders)]))
    if not found:
        raise NotInstalledError(f"{name} is not installed: apt-get install {package}")
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def _workplace():
    """A folder, and how to start a process in it. The servers refuse to run as root."""
    with tempfile.TemporaryDirectory(prefix="evi-server-") as folder:
        how = {"cwd": folder, "stdout": subprocess.DEVNULL}
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
            how |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        yield Path(folder), how


@contextmanager
def _running(command, how, connect, stop):
    """The server's process, and a connection to it."""
    log = Path(how["cwd"]) / "server.log"
    with log.open("wb") as errors, subprocess.Popen(command, stderr=errors, **how) as server:
        try:
            deadline = time.monotonic() + 60
            while True:
                try:
                    connection = connect()
                    break
                except Exception as error:
                    if server.poll() is not None or time.monotonic() > deadline:
                        raise RuntimeError(log.read_text()) from error
                    time.sleep(0.05)
            with connection:
                yield connection
        finally:
            server.send_signal(stop)


@dataclass
class SqlServer:
    url: str
    connection: object

    def execute(self, statement, *parameters):
        with self.connection.cursor() as cursor:
            cursor.execute(statement, parameters or None)
            return list(cursor.fetchall()) if cursor.description else None

    def load(self, table, csv):
        """For PostgreSQL: copy in CSV text that has a header."""
        statement = f"COPY {table} FROM STDIN (FORMAT csv, HEADER)"
        with self.connection.cursor() as cursor, cursor.copy(statement) as copy:
            while block := csv.read(1_000_000):
                copy.write(block)


@contextmanager
def postgres_server():
    initdb, postgres = program("initdb", "postgresql"), program("postgres", "postgresql")
    import psycopg

    with _workplace() as (folder, how):
        (folder / "password").write_text(PASSWORD)
        (folder / "password").chmod(0o644)
        options = "-D data -U evi --pwfile password -A scram-sha-256 -E UTF8 --no-locale --no-sync"
        subprocess.run([initdb, *options.split()], check=True, **how)
        port = free_port()
        url = f"postgresql://evi:{PASSWORD}@127.0.0.1:{port}/postgres"
        command = [postgres, *f"-D data -h 127.0.0.1 -p {port} -F -k".split(), ""]
        with _running(
            command, how, lambda: psycopg.connect(url, autocommit=True), signal.SIGQUIT
        ) as connection:
            yield SqlServer(url, connection)


@contextmanager
def mariadb_server():
    mariadbd = program("mariadbd", "mariadb-server-core")
    install = program("mariadb-install-db", "mariadb-server-core")
    program("my_print_defaults", "mariadb-client-core")  # which the last one runs
    import pymysql

    with _workplace() as (folder, how):
        shared = ["--no-defaults", f"--datadir={folder}/data", "--innodb-log-file-size=4M"]
        subprocess.run([install, *shared, "--skip-name-resolve"], check=True, **how)
        (folder / "start.sql").write_text(
            "CREATE DATABASE book CHARACTER SET utf8mb4;\n"
            f"GRANT ALL ON *.* TO evi@'127.0.0.1' IDENTIFIED BY '{PASSWORD}';\n"
        )
        (folder / "start.sql").chmod(0o644)
        port = free_port()
        command = [mariadbd, *shared, "--bind-address=127.0.0.1", f"--port={port}"]
        command += [
            "--skip-name-resolve",
            f"--socket={folder}/s",
            f"--init-file={folder}/start.sql",
        ]
        login = {"host": "127.0.0.1", "port": port, "user": "evi", "password": PASSWORD}
        with _running(
            command,
            how,
            lambda: pymysql.connect(**login, database="book", autocommit=True),
            signal.SIGKILL,
        ) as connection:
            yield SqlServer(f"mysql://evi:{PASSWORD}@127.0.0.1:{port}/book", connection)


@dataclass
class S3Server:
    """`fault(request)` may return an HTTP status and an S3 error code to answer with."""

    access: dict = field(default_factory=dict)
    client: object = None
    fault: object = None


@contextmanager
def s3_server(certificate=None):
    """moto's server, which also checks the key's id. `certificate` is from `own_certificate`."""
    os.environ["AWS_EC2_METADATA_DISABLED"] = "true"
    try:
        import boto3
        from moto.server import create_backend_app
        from werkzeug import Request, Response
        from werkzeug.serving import make_server
    except ImportError as error:
        raise NotInstalledError(f"{error.name} is not installed: run make") from None

    storage, backend = S3Server(), create_backend_app("s3")

    def application(environ, respond):
        request = Request(environ)
        is_known = S3_KEYS["access_key_id"] in request.headers.get("Authorization", "")
        fault = storage.fault(request) if storage.fault else None
        if fault := fault or (None if is_known else (403, "InvalidAccessKeyId")):
            body = f"<Error><Code>{fault[1]}</Code><Message>{request.headers}</Message></Error>"
            return Response(body, fault[0], mimetype="application/xml")(environ, respond)
        return backend(environ, respond)

    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    server = make_server("127.0.0.1", 0, application, threaded=True, ssl_context=certificate)
    threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
    endpoint = f"http{'s' * bool(certificate)}://127.0.0.1:{server.server_port}"
    storage.access = {"endpoint": endpoint, "region": "us-east-1", **S3_KEYS}
    keys = {f"aws_{key}": value for key, value in S3_KEYS.items()}
    if certificate:
        keys["verify"] = str(Path(certificate[0]).with_name("authority.pem"))
    storage.client = boto3.client("s3", endpoint_url=endpoint, region_name="us-east-1", **keys)
    try:
        yield storage
    finally:
        server.shutdown()
        server.server_close()


def own_certificate(folder):
    """A certificate for loopback and its key. Its authority is in `folder`/authority.pem."""

    def make(name, *options):
        command = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
        files = f"-subj /CN={name} -keyout {name}.key -out {name}.pem"
        line = [program("openssl", "openssl"), *command.split(), *files.split(), *options]
        subprocess.run(line, cwd=folder, check=True, capture_output=True)

    make("other")
    make("authority")
    make(
        "server",
        *("-CA", "authority.pem", "-CAkey", "authority.key"),
        *("-addext", "subjectAltName=IP:127.0.0.1", "-addext", "basicConstraints=CA:false"),
    )
    return str(folder / "server.pem"), str(folder / "server.key")


class Bucket:
    def __init__(self, server):
        self.server, self.name, self.access = server, next(_BUCKETS), server.access
        self.address = f"s3://{self.name}"
        server.client.create_bucket(Bucket=self.name)

    def put(self, key, content):
        self.server.client.put_object(Bucket=self.name, Key=key, Body=content)
        return f"{self.address}/{key}"

    def upload(self, folder):
        for path in folder.rglob("*"):
            if path.is_file():
                self.put(path.relative_to(folder.parent).as_posix(), path.read_bytes())
        return f"{self.address}/{folder.name}"
