"""ZDT1 with DEAP's NSGA-II: 30 variables, a population of 100, 20,000 evaluations. Prints the last population."""

import json
import math
import random
import sys

from deap import base, creator, tools

VARIABLES, POPULATION, EVALUATIONS = 30, 100, 20_000

creator.create("Fitness", base.Fitness, weights=(-1.0, -1.0))
creator.create("Design", list, fitness=creator.Fitness)


def evaluated(designs):
    for x in designs:
        g = 1 + 9 * sum(x[1:]) / (VARIABLES - 1)
        x.fitness.values = x[0], g * (1 - math.sqrt(x[0] / g))
    return designs


random.seed(int(sys.argv[1]))
founders = [creator.Design(random.random() for _ in range(VARIABLES)) for _ in range(POPULATION)]
population = tools.selNSGA2(evaluated(founders), POPULATION)
for _ in range(EVALUATIONS // POPULATION - 1):
    # A plain copy: the deepcopy of DEAP's own toolbox would make it slower.
    children = [creator.Design(parent) for parent in tools.selTournamentDCD(population, POPULATION)]
    for first, second in zip(children[::2], children[1::2]):
        if random.random() < 0.9:
            tools.cxSimulatedBinaryBounded(first, second, eta=20, low=0, up=1)
    for child in children:
        tools.mutPolynomialBounded(child, eta=20, low=0, up=1, indpb=1 / VARIABLES)
    population = tools.selNSGA2(population + evaluated(children), POPULATION)
print(json.dumps([design.fitness.values for design in population]))
