# Sourced: a private X display, and the means to work kascope's window on it. Needs $kascope.
# $screen is its size, and 1920x1080 unless set. With $managed set, it has a window manager.

work=$(mktemp -d)
export XDG_CONFIG_HOME=$work/config
unset WAYLAND_DISPLAY
program= manager=
trap 'kill $program $manager $server 2>/dev/null || true; wait; rm -rf "$work"' EXIT

fail() { echo "failed: $*" >&2; exit 1; }

# eventually WHAT COMMAND...: repeats the command until it succeeds.
eventually() {
    for _ in $(seq 400); do
        if "${@:2}"; then return; fi
        sleep 0.25
    done
    fail "$1"
}

Xvfb -displayfd 3 -screen 0 "${screen:=1920x1080}x24" -nolisten tcp -noreset 3>"$work/display" 2>/dev/null &
server=$!
eventually "Xvfb starts" test -s "$work/display"
DISPLAY=:$(cat "$work/display")
export DISPLAY
if [ -n "${managed-}" ]; then
    openbox >/dev/null 2>&1 &
    manager=$!
    has_manager() { xprop -root _NET_SUPPORTING_WM_CHECK | grep -q 'window id'; }
    eventually "the window manager starts" has_manager
fi

find_window() { window=$(xdotool search --onlyvisible --name kascope); }

# open_window WIDTH HEIGHT ARGUMENT...: from an empty folder, in place of any window before it.
open_window() {
    if [ -n "$program" ]; then kill "$program" && wait "$program" || true; fi
    size=$1x$2
    mkdir -p "$XDG_CONFIG_HOME/kascope"
    printf 'width = %s\nheight = %s\n%s\n' "$1" "$2" "${preferences-}" >"$XDG_CONFIG_HOME/kascope/window.toml"
    (cd "$work" && exec "$kascope" "${@:3}") &
    program=$!
    eventually "the window opens" find_window
    [ -n "$manager" ] || xdotool windowmove "$window" 0 0
    xdotool windowfocus --sync "$window" mousemove 300 3
}

press() { xdotool key --delay 150 "$@"; }

# drag X Y X Y
drag() { xdotool mousemove "$1" "$2" sleep 0.3 mousedown 1 sleep 0.3 mousemove "$3" "$4" sleep 0.3 mouseup 1 sleep 0.3 mousemove 300 3; }

# shoot FILE [WIDTHxHEIGHT+X+Y]
shoot() { import -window root -crop "${2:-$size+0+0}" +repage -strip "$1"; }
