# Answers with y = x. The checkpoint is of a run beside a file named down, stopped by Ctrl-C at row 7.
read input; x=${input#*:}; x=${x%?}
echo $x >> calls.log
if [ -e down ]; then
  case $x in
    3 | 4) echo "no licence" >&2; exit 1;;
    7) sleep 600;;
  esac
fi
echo "{\"y\": $x}"
