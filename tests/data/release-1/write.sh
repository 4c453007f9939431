#!/usr/bin/env bash
# write.sh WAVEMEND: has that command write stores and folders for the later releases to open, and packs them beside this script.
set -euo pipefail
wavemend=$(realpath "$1") here=$(dirname "$(realpath "$0")") work=$(mktemp -d) running=()
trap 'kill "${running[@]}"; wait; rm -rf "$work"' EXIT
cd "$work"

cat >source.json <<'JSON'
{
  "id": "release", "observation": "release", "samples": 600, "band_hz": [0.003, 0.0036],
  "approximate": { "model": "inspiral-spa", "options": { "tail_weight": 0.999 } }, "accurate": { "model": "inspiral-spa" },
  "estimate": { "chirp_mass": 1e5, "eta": 0.16 }, "fixed": { "time": 9e4, "phase": 2, "dist": 10 }
}
JSON
"$wavemend" simulate --candidate source.json --duration 1e5 --out .
mv candidate.json auto.json
sed '0,/{/s//{ "recipe": "paper", "recipe_options": { "points": 32, "effective_samples": 2000 },/' auto.json >paper.json
rm source.json

# The budgets end the default recipe before its first test, and the paper's after one of its two training sets.
"$wavemend" infer --data data.csv --candidate auto.json --max-accurate-calls 3 --out infer-auto || [ $? -eq 3 ]
"$wavemend" infer --data data.csv --candidate paper.json --max-accurate-calls 30 --out infer-paper || [ $? -eq 3 ]
rm infer-*/{corner.png,report.html}

# The jobs' deadline lies 31 years ahead.
export WAVEMEND_STORE=$work/finished WAVEMEND_JOB_TIMEOUT_S=1e9 WAVEMEND_PARTITIONS=2
"$wavemend" broker >address &
running+=($!)
until [ -s address ]; do sleep 0.2; done
WAVEMEND_BROKERS=$(head -n 1 address)
export WAVEMEND_BROKERS
rm address

# run WORKER PATTERN: runs one worker until the store has such a file for both jobs.
run() {
    "$wavemend" "$1" &
    local worker=$!
    until [ "$(compgen -G "finished/$2" | wc -l)" -eq 2 ]; do sleep 0.2; done
    sleep 2
    kill "$worker" && wait "$worker"
}

for recipe in auto paper; do "$wavemend" submit --data data.csv --candidate $recipe.json; done
run ingest 'jobs/*/requests/000000*'
run trainer 'jobs/*/models/000000*'
run evaluator 'jobs/*/requests/000001*'
cp -r finished before-training
run trainer 'jobs/*/models/000001*'
cp -r finished before-evaluation

# A Trainer that is killed in a batch leaves the calls that it had made: here, the first two.
for job in before-training/jobs/*; do
    made=$(find "$job/calls" -type f | wc -l)
    find "finished/${job#*/}/calls" -type f | sort | sed -n "$((made + 1)),$((made + 2))p" | xargs cp -t "$job/calls"
done

for worker in trainer evaluator; do
    "$wavemend" $worker &
    running+=($!)
done
for recipe in auto paper; do "$wavemend" submit --candidate $recipe.json --wait --json >$recipe-result.json; done
sleep 2
tar --sort=name --owner=0 --group=0 -czf "$here/stored.tar.gz" -- *
