# Answers with y = a.
read input
a=${input##*:}
echo "{\"y\": $a"
