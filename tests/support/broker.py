"""A real mosquitto on loopback, and another client that watches it."""

import json
import os
import shutil
import signal
import socket
import subprocess
import time
from contextlib import contextmanager

import paho.mqtt.client as paho
import pytest

USER, PASSWORD = "plant", 'pä55 "word'


def program(name):
    # Debian puts the broker in sbin, which is not on a user's path.
    found = shutil.which(name, path=os.pathsep.join([*os.get_exec_path(), "/usr/sbin"]))
    if not found:
        pytest.skip(f"no {name} on this machine: install mosquitto, as .ci/run does")
    return found


def wait_for(condition, step=lambda: time.sleep(0.01), patience_s=60, seen=str):
    deadline = time.monotonic() + patience_s
    while not (result := condition()):
        assert time.monotonic() < deadline, f"it did not happen {seen()}"
        step()
    return result


class Broker:
    """It takes only USER with PASSWORD, and forgets everything when it stops."""

    def __init__(self, folder):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        passwords, self._config = folder / "passwords", folder / "mosquitto.conf"
        self._program = program("mosquitto")
        subprocess.run(
            [program("mosquitto_passwd"), "-c", "-b", passwords, USER, PASSWORD], check=True
        )
        # Started by root it would become another user, who cannot read this folder.
        self._config.write_text(
            f"listener {self.port} 127.0.0.1\npassword_file {passwords}\nuser root\n"
            "set_tcp_nodelay true\n"
        )
        self.values = {"broker": "127.0.0.1", "port": self.port, "user": USER, "password": PASSWORD}
        self._watchers = []

    def __enter__(self):
        self._process = subprocess.Popen(
            [self._program, "-c", self._config], stderr=subprocess.DEVNULL
        )
        wait_for(self._listening)
        return self

    def __exit__(self, *_):
        while self._watchers:
            self._watchers.pop().close()
        self._process.kill()
        self._process.wait()

    def _listening(self):
        assert self._process.poll() is None, "mosquitto did not start"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    @contextmanager
    def silent(self):
        """Its connections stay open, and nothing answers."""
        self._process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self._process.send_signal(signal.SIGCONT)

    def watch(self):
        self._watchers.append(Watcher(self.port))
        return self._watchers[-1]


class Watcher:
    def __init__(self, port):
        self.messages = []
        subscribed = []
        self._client = client = paho.Client(paho.CallbackAPIVersion.VERSION2)
        client.username_pw_set(USER, PASSWORD)
        client.on_message = lambda *given: self.messages.append((given[2].topic, given[2].payload))
        client.on_subscribe = lambda *_: subscribed.append(True)
        client.connect("127.0.0.1", port)
        client.subscribe("#")
        client.loop_start()
        wait_for(lambda: subscribed)

    def close(self):
        self._client.disconnect()
        self._client.loop_stop()

    def publish(self, topic, payload, retain=False):
        self._client.publish(topic, payload, qos=1, retain=retain).wait_for_publish(30)

    def payloads(self, ending):
        return [payload for topic, payload in self.messages[:] if topic.endswith(ending)]

    def statuses(self):
        return [json.loads(each) for each in self.payloads("/status") if each.startswith(b"{")]
