const FIRST_SIZE = 64;

/** From the hash of a MSGID to a position. A `Map` of such numbers takes many times the memory. */
export class HashPositions {
  /** A hash lies at the first free slot from its own on. 0 is a free slot, and no hash. */
  #hashes = new Float64Array(FIRST_SIZE);
  #positions = new Int32Array(FIRST_SIZE);
  #count = 0;

  get(hash: number): number | undefined {
    const slot = this.#slotOf(hash);
    return this.#hashes[slot] === 0 ? undefined : this.#positions[slot];
  }

  set(hash: number, position: number): void {
    const slot = this.#slotOf(hash);
    if (this.#hashes[slot] === 0) this.#count++;
    this.#hashes[slot] = hash;
    this.#positions[slot] = position;
    if (this.#count > this.#hashes.length * 0.8) this.#grow();
  }

  #slotOf(hash: number): number {
    const hashes = this.#hashes;
    const mask = hashes.length - 1;
    let slot = (hash ^ hash / 2 ** 32) & mask;
    while (hashes[slot] !== 0 && hashes[slot] !== hash) slot = slot + 1 & mask;
    return slot;
  }

  #grow(): void {
    const [hashes, positions] = [this.#hashes, this.#positions];
    this.#hashes = new Float64Array(hashes.length * 2);
    this.#positions = new Int32Array(hashes.length * 2);
    this.#count = 0;
    for (let slot = 0; slot < hashes.length; slot++) {
      if (hashes[slot] !== 0) this.set(hashes[slot], positions[slot]);
    }
  }
}
