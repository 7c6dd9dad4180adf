# shellcheck shell=bash
_bwtlab() {
  mapfile -t COMPREPLY < <("$1" complete ":$2" -- "${COMP_WORDS[@]:1:COMP_CWORD-1}" 2>/dev/null)
}
complete -o default -F _bwtlab bwtlab
