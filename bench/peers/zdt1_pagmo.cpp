// ZDT1 with pagmo's NSGA-II: 30 variables, a population of 100, 20,000 evaluations. Prints the last population.
#include <cstdio>
#include <cstdlib>
#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problems/zdt.hpp>

int main(int, char **argv) {
  const unsigned seed = std::atoi(argv[1]);
  pagmo::nsga2 method(199);
  method.set_seed(seed);
  const auto last = method.evolve(pagmo::population(pagmo::zdt(1, 30), 100, seed));
  char separator = '[';
  for (const auto &costs : last.get_f()) {
    std::printf("%c[%.17g,%.17g]", separator, costs[0], costs[1]);
    separator = ',';
  }
  std::puts("]");
}
