/* The set of fingerprints seen. At any time a shard belongs to one thread, so nothing is locked,
 * and as shards grow one at a time, growing needs little room to spare. */
#include "machine.h"

typedef struct SeenShard {
    _Alignas(64) uint64_t *slots;
    uint32_t capacity, count;
} SeenShard;

struct Seen {
    SeenShard shards[SHARDS];
};

enum { PREFETCH_DISTANCE = 16 };

INLINE uint32_t shard_of(uint64_t fingerprint) { return fingerprint >> (64 - SHARD_BITS); }

INLINE uint32_t home_slot(const SeenShard *shard, uint64_t fingerprint) {
    return (uint64_t)(uint32_t)fingerprint * shard->capacity >> 32;
}

INLINE void prefetch_slot(const Seen *seen, uint64_t fingerprint) {
    const SeenShard *shard = &seen->shards[shard_of(fingerprint)];
    if (shard->slots) __builtin_prefetch(shard->slots + home_slot(shard, fingerprint));
}

/* The slot that holds the fingerprint, or the empty one where it belongs. */
INLINE uint64_t *slot_for(const SeenShard *shard, uint64_t fingerprint) {
    uint32_t slot = home_slot(shard, fingerprint);
    while (shard->slots[slot] && shard->slots[slot] != fingerprint)
        if (++slot == shard->capacity) slot = 0;
    return &shard->slots[slot];
}

static NOINLINE void grow_shard(Worker *w, SeenShard *shard) {
    /* Doubling is quicker, but a large table has to be tight. */
    uint64_t capacity = shard->capacity;
    capacity = capacity < 1 << 16 ? 2 * capacity + 16 : capacity + capacity / 2;
    SeenShard larger = {.capacity = capacity, .count = shard->count};
    if (capacity > UINT32_MAX || !(larger.slots = map_zeroed(capacity * sizeof(uint64_t))))
        unwind(w, OUT_OF_MEMORY);
    for (uint32_t i = 0; i < shard->capacity; i++)
        if (shard->slots[i]) *slot_for(&larger, shard->slots[i]) = shard->slots[i];
    unmap(shard->slots, shard->capacity * sizeof(uint64_t));
    *shard = larger;
}

/* Returns whether the fingerprint is new. */
INLINE bool note_seen(Worker *w, Seen *seen, uint64_t fingerprint) {
    SeenShard *shard = &seen->shards[shard_of(fingerprint)];
    if (shard->count >= shard->capacity - shard->capacity / 4) grow_shard(w, shard);
    uint64_t *slot = slot_for(shard, fingerprint);
    bool is_new = !*slot;
    *slot = fingerprint;
    shard->count += is_new;
    return is_new;
}

EXPORT Seen *pytla_seen_new(void) {
    Seen *seen = aligned_alloc(_Alignof(Seen), sizeof(Seen));
    return seen ? memset(seen, 0, sizeof(Seen)) : NULL;
}

EXPORT void pytla_seen_free(Seen *seen) {
    for (int i = 0; seen && i < SHARDS; i++)
        unmap(seen->shards[i].slots, seen->shards[i].capacity * sizeof(uint64_t));
    free(seen);
}

EXPORT uint64_t pytla_seen_count(const Seen *seen) {
    uint64_t count = 0;
    for (int i = 0; i < SHARDS; i++) count += seen->shards[i].count;
    return count;
}

EXPORT uint64_t pytla_seen_bytes(const Seen *seen) {
    uint64_t slots = 0;
    for (int i = 0; i < SHARDS; i++) slots += seen->shards[i].capacity;
    return slots * sizeof(uint64_t);
}

typedef struct Additions {
    Seen *seen;
    const uint64_t *fingerprints;
    uint64_t count;
} Additions;

static void add_all(Worker *w, void *argument) {
    const Additions *all = argument;
    for (uint64_t i = 0; i < all->count; i++) {
        if (i + PREFETCH_DISTANCE < all->count)
            prefetch_slot(all->seen, all->fingerprints[i + PREFETCH_DISTANCE]);
        note_seen(w, all->seen, all->fingerprints[i]);
    }
}

EXPORT enum Failure pytla_seen_add(Worker *w, Seen *seen, const uint64_t *fingerprints, uint64_t count) {
    return protect(w, add_all, &(Additions){seen, fingerprints, count});
}
