// A model that only waits 50 ms. Linked statically it starts in next to no time, so that few cores can run many at once.
#include <stdio.h>
#include <unistd.h>

int main(void) {
  usleep(50000);
  puts("{\"y\": 1}");
  return 0;
}
