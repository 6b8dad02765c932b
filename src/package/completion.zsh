#compdef valiant
# Completion of valiant for zsh. Commands, options and their choices are read from --help.

local program=${words[1]} command=check line word help action
local -a commands specs match mbegin mend
local MATCH MBEGIN MEND

for line in ${(f)"$($program --help)"}; do
    [[ $line =~ '^  ([a-z]+)  +(.*)' ]] && commands+=("$match[1]:$match[2]")
done
for word in ${words[2,CURRENT-1]}; do
    [[ -n ${(M)commands:#${word}:*} ]] && command=$word && break
done

# A long option has its meaning on the next line.
help=${"$($program $command --help)"//$'\n'                    /  }
for line in ${(f)help}; do
    [[ $line =~ '^ +((-[a-z]),? )?(--[a-z-]+)? ?([^ ]*)  +(.*)' ]] || continue
    action=''
    [[ -n $match[4] ]] && action=":$match[4]: "
    [[ $match[4] == *'|'* ]] && action=":value:(${match[4]//|/ })"
    [[ -n $match[2] ]] && specs+=("$match[2]${action:++}[$match[5]]$action")
    [[ -n $match[3] ]] && specs+=("$match[3]${action:+=}[$match[5]]$action")
done

_arguments -s -S $specs '1: :{_describe command commands; _files}' '*:file:_files'
