#!/usr/bin/env bash
# Joins the shards once the array has ended. Arguments: PROGRAM FOLDER SHARDS RUN.db
#SBATCH --job-name=ionlabel-merge
#SBATCH --requeue
set -euo pipefail

exec "$1" merge "$2"/shard-*-of-"$3".db -o "$4"
