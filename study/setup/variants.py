"""The variants of FSEA that the ablations compare. Each is a list of operators."""

from fsea.paper.evolution.learning import adaptive_learning
from fsea.paper.evolution.local_search import reduce_job_sequences
from fsea.paper.evolution.mutation import mutate
from fsea.paper.evolution.rivals import standard_mutation, swap_vehicles
from fsea.paper.evolution.run import Operator, reproduce

VARIANTS: dict[str, tuple[Operator, ...]] = {
    # The four of Fig. 7
    "FSEA": (reproduce,),
    "no adaptive learning": (mutate, reduce_job_sequences),
    "standard mutation": (mutate, standard_mutation),
    "crossover": (mutate, swap_vehicles),
    # Ours
    "no mutation": (reduce_job_sequences, adaptive_learning),
    "no local search": (mutate,),
    "standard mutation alone": (standard_mutation,),
    "crossover alone": (swap_vehicles,),
}
