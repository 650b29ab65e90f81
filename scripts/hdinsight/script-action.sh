#!/usr/bin/env bash
# Installs Spark Tuner @VERSION@ into classic Jupyter Notebook, for every user of this node.
# Run it as an HDInsight script action on the head nodes. It needs no network and no restart,
# and can be run again to upgrade.
#
#   --remove      Take it away again
#   --prefix DIR  Use DIR/share/jupyter and DIR/etc/jupyter (default: /usr/local)
set -euo pipefail
# Jupyter's own user must be able to read what root writes.
umask 022

if ! python=$(command -v python3 || command -v python || command -v python2); then
  echo "Spark Tuner's installer needs Python 2.7 or 3 on the PATH." >&2
  exit 1
fi

"$python" - "$@" <<'PYTHON'
@INSTALL@

import argparse

parser = argparse.ArgumentParser(prog="install-spark-tuner.sh")
parser.add_argument("--remove", action="store_true")
parser.add_argument("--prefix", default="/usr/local", metavar="DIR")
options = parser.parse_args()
data, config = (os.path.join(options.prefix, part, "jupyter") for part in ("share", "etc"))
try:
    folder = set_up(options.remove, data, config, "@PACKED@")
except (InstallError, EnvironmentError) as error:
    sys.exit(str(error))
print(("Removed %s." if options.remove else "Installed Spark Tuner @VERSION@ in %s.") % folder)
PYTHON
