# shellcheck shell=bash
# A scratch folder and ntfy servers on loopback, all gone when the script ends.

. "$ROOT/scripts/lib/conda.sh"

mkdir -p "$TARGET"
SCRATCH=$(mktemp -d "$TARGET/scratch.XXXXXX")
NTFY_PID=
EARLIER_NTFY_PIDS=()
# A script may name one more folder to go with the scratch folder.
ALSO_REMOVE=
trap '[ -z "$NTFY_PID" ] || kill "$NTFY_PID" "${EARLIER_NTFY_PIDS[@]}" 2>/dev/null || true; rm -rf "$SCRATCH" ${ALSO_REMOVE:+"$ALSO_REMOVE"} 2>/dev/null || as_root rm -rf "$SCRATCH"' EXIT

# start_ntfy BURST: serves at APOLLO_TEST_NTFY. After BURST requests it allows four a second.
start_ntfy() {
  serve_ntfy --visitor-request-limit-burst "$1" --visitor-request-limit-replenish 250ms
}

# another_ntfy: serves at APOLLO_TEST_NTFY, beside the servers that run already.
another_ntfy() {
  [ -z "$NTFY_PID" ] || EARLIER_NTFY_PIDS+=("$NTFY_PID")
  NTFY_FILES=$SCRATCH/ntfy-${#EARLIER_NTFY_PIDS[@]} serve_ntfy
}

# serve_ntfy [FLAG...]: serves at APOLLO_TEST_NTFY. The flags override server/ntfy.yml.
serve_ntfy() {
  provide_ntfy
  provide curl curl
  local port files=${NTFY_FILES:-$SCRATCH/ntfy}
  for port in $(shuf -i 20000-29999 -n 5); do
    ntfy serve --config "$ROOT/server/ntfy.yml" --listen-http "127.0.0.1:$port" --cache-file "$files.db" \
      "$@" >"$files.log" 2>&1 &
    NTFY_PID=$!
    for _ in $(seq 100); do
      sleep 0.1
      kill -0 "$NTFY_PID" 2>/dev/null || continue 2
      if grep -q 'Listening on' "$files.log" && curl -sf -o /dev/null "http://127.0.0.1:$port/v1/health"; then
        export APOLLO_TEST_NTFY=http://127.0.0.1:$port
        return 0
      fi
    done
    break
  done
  die "ntfy did not start: $(cat "$files.log")"
}
