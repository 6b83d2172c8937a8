"""Start `kinedraft edit` as it is installed, and ask it for every file of its page and for a drawing."""

import json
import re
import subprocess
import sys
import urllib.request
from urllib.parse import urljoin

open_url = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
command = [sys.argv[1], "edit", "whitworth", "--port", "0", "--no-browser"]
with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
    try:
        addresses = [server.stdout.readline().strip()]
        for address in addresses:
            named = re.findall(rb'"([\w./-]+\.(?:js|css|ttf))"', open_url(address, timeout=60).read())
            addresses += {urljoin(address, name.decode()) for name in named} - set(addresses)

        def post(path, body):
            return json.load(open_url(addresses[0] + path, json.dumps(body).encode(), timeout=60))

        request = {"text": post("files/start", {})["first"]["text"]}
        assert any(address.endswith("motion/player.js") for address in addresses)
        assert post("jobs/drawing", request)["solved"] and post("jobs/sheets", request)["pages"]
        print(f"The editor serves {len(addresses)} files, and draws.")
    finally:
        server.terminate()
