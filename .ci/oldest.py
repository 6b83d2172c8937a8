"""Print pip constraints that hold each of the product's dependencies at its lowest declared version."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in (*project["dependencies"], *project["optional-dependencies"].get("scans", ())):
    print(requirement.partition(",")[0].replace(">=", "=="))
