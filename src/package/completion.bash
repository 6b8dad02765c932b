# Completion of valiant for bash. Commands, options and their choices are read from --help.

_valiant() {
    local program=$1 current=$2 previous=$3 commands word command='' line offers=''
    local option='^ +(-[a-z],? )?(--[a-z-]+)?( ?[^ ]+)?  '
    [[ $current == = ]] && current=''
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}

    commands=$("$program" --help | sed -n 's/^  \([a-z]*\)  .*/\1/p')
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ -z $command && $'\n'$commands$'\n' == *$'\n'"$word"$'\n'* ]] && command=$word
    done

    while IFS= read -r line; do
        [[ $line == *( )-* && "$line  " =~ $option ]] || continue
        local brief=${BASH_REMATCH[1]:0:2} name=${BASH_REMATCH[2]} value=${BASH_REMATCH[3]}
        if [[ $value && $previous && ($previous == "$name" || $previous == "$brief") ]]; then
            compopt +o default 2> /dev/null
            offers=''
            [[ $value == *'|'* ]] && offers=${value//|/ }
            break
        fi
        [[ $current == -* ]] && offers+=" ${name:-$brief}"
    done < <("$program" "${command:-check}" --help)

    [[ $COMP_CWORD == 1 && $current != -* ]] && offers=$commands
    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$current")
    if [[ $COMP_CWORD == 1 && $current != -* ]]; then
        compopt -o filenames 2> /dev/null
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$current")
    fi
}

complete -o default -F _valiant valiant
