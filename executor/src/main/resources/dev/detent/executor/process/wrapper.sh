# Runs one task of Detent, and outlives the executor to save its output and exit code.
# The command is only ever passed on as arguments. The environment is the task's, so the
# variables here have a prefix, and the tools are found on the executor's PATH.
detent_dir=$1 detent_marker=$2 detent_path=$3 detent_setsid=$4
detent_block=$5 detent_blocks=$6 detent_segment=$7 detent_escaped=$8
shift 8

# A JVM in an ASCII locale can pass other characters only as octal escapes.
if [ "$detent_escaped" = true ]; then
  for detent_word do
    detent_word=$(printf '%b.' "$detent_word")
    shift
    set -- "$@" "${detent_word%.}"
  done
fi

run() {
  # A handler, unlike an ignored signal, is not handed down to the command.
  trap : HUP INT QUIT TERM
  exec 3>&1
  detent_group=$(
    unset DETENT_WRAPPER
    export DETENT_PROCESS="$detent_marker"
    exec ${detent_setsid:+"$detent_setsid"} /bin/sh -c 'echo $$; exec "$@" >&3 2>&3 3>&-' detent "$@"
  )
  echo $? >"$detent_dir/exit"
  if [ -n "$detent_setsid" ] && [ -n "$detent_group" ]; then
    kill -s KILL -- "-$detent_group"
  fi
}

# Keeps the last two segments. dd writes each read at once, where head would hold it back.
collect() {
  trap '' HUP INT QUIT TERM
  export PATH="$detent_path" LC_ALL=C
  # A full disk or a lost folder must neither block the task nor break its pipe.
  trap 'cat >/dev/null' EXIT
  number=0
  while report=$(dd bs="$detent_block" count="$detent_blocks" 2>&1 >>"$detent_dir/out.$number"); do
    # "3+1 records in", perhaps after a warning: fewer reads than were asked for mean the end.
    report=${report%% records in*}
    if [ $((${report##*[!0-9+]})) -lt "$detent_blocks" ]; then
      trap - EXIT
      exit
    fi
    if [ $(($(wc -c <"$detent_dir/out.$number"))) -ge "$detent_segment" ]; then
      rm -f "$detent_dir/out.$((number - 1))"
      number=$((number + 1))
    fi
  done
  exit
}

trap : HUP INT QUIT TERM
run "$@" | collect
