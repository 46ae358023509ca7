"""Why a stage ended, and what happened on the way."""

RUNNING, TARGET, DROP, DEFLECTION, STRAIN, PAST_PEAK, LOST, STEP_LIMIT, UNLOADED, INTERRUPTED = (
    range(10)
)
CREEP_FAILURE = 10
LIMITS = (DROP, DEFLECTION, STRAIN, PAST_PEAK)
# The ways in which a hold ends with the structure's failure.
FAILED_IN_TIME = (CREEP_FAILURE, DEFLECTION, STRAIN)

# A peak at a greater strain may depend on the steps.
FAR_BEYOND_CRUSHING = 0.01

# Events at a step, as bits.
BIFURCATION, JUMP = 1, 2
