#!/usr/bin/env bash
# Installs conda-forge's code-server, which is VS Code served to a browser, with the Node that it was built for.
set -euo pipefail
folder="$(cd "$(dirname "$0")/.." && pwd)/.cache/code-server"
version=4.114.0

compgen -G "$folder/conda-meta/code-server-$version-*" >/dev/null ||
  micromamba create --quiet --yes --prefix "$folder" -c conda-forge "code-server=$version"
