"""Plays the `sunzone` command for the plugin's tests. The name of the results folder says how to behave."""

import json
import os
import shutil
import sys
import time
from pathlib import Path


def tell(kind, text, **more):
    print(json.dumps({"kind": kind, "text": text, **more}), file=sys.stderr, flush=True)


arguments = sys.argv[1:]
out = Path(arguments[-1].removeprefix("--out="))
atlas = out.with_name("atlas")
out.mkdir()
(out / "call.json").write_text(
    json.dumps({"arguments": arguments, "environment": dict(os.environ), "pid": os.getpid()})
)
for option, _, value in (argument.partition("=") for argument in arguments):
    if "sunzone-" in value:
        shutil.copy(value, out / f"{option.removeprefix('--')}{Path(value).suffix}")

tell("progress", "Reading", done=1, total=4)
if out.name == "slow":
    time.sleep(60)
if out.name == "refused":
    tell("error", "météo.csv: no latitude.")
    sys.exit(2)
if out.name == "crash":
    raise MemoryError
tell("progress", "Reading", done=3, total=4)
tell("warning", "Données <b>rares</b>.", code="few")
if "check" in arguments:
    (out / "quality.csv").write_text("station,check\nDori,limits\n")
    print("station,latitude,longitude,month\nDori,14.03,-0.03,1\nDori,14.03,-0.03,2")
elif "zones" in arguments:
    shutil.copytree(atlas / "tables", out / "tables")
    (out / "summary.json").write_text('{"command": "zones"}')
else:
    shutil.copytree(atlas, out, dirs_exist_ok=True)
    print("Mean GHI 5.79")
