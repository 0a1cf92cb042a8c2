/* The whole runtime as one translation unit, so that its parts inline into one another.
 * Each part may use the static functions of those before it. */
#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE

#include "memory.c"
#include "control.c"
#include "heap.c"
#include "stack.c"
#include "cache.c"
#include "order.c"
#include "integers.c"
#include "sets.c"
#include "lazy.c"
#include "listing.c"
#include "grow.c"
#include "functions.c"
#include "sequences.c"
#include "symmetry.c"
#include "seen.c"
#include "faults.c"
#include "generate.c"
#include "job.c"
#include "initial.c"
#include "packing.c"
#include "machine.c"
