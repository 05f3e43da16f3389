"""A MkDocs hook that lets the search run from the disk, where a browser refuses to start a worker from a file.

The theme would fetch a shim for that from the network. This one holds the worker's source, and starts it from memory.
"""

import json
from pathlib import Path
from typing import Any

_SHIM = """if (location.protocol === "file:") {
  const Native = Worker, source = new Blob([%s], {type: "text/javascript"});
  window.Worker = function () { return new Native(URL.createObjectURL(source)); };
}
"""


def on_post_build(config: Any) -> None:
    site = Path(config.site_dir)
    (worker,) = site.glob("assets/javascripts/workers/search.*.js")
    (site / config.extra["polyfills"][0]).write_text(_SHIM % json.dumps(worker.read_text("utf-8")), "utf-8")
