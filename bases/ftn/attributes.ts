/** Every message attribute, in the order of display. */
// deno-fmt-ignore
export const ATTRIBUTES = [
  "Pvt", "Cra", "Rcv", "Snt", "Att", "K/s", "Frq", "URq", "Hld", "Orp", "Trs", "Loc", "Dir",
  "RRq", "RRc", "ARq", "Scn", "Kfs", "Tfs", "A/s", "Imm", "Lock", "Cfm", "Zon", "Hub",
] as const;

export type Attribute = typeof ATTRIBUTES[number];
export type Attributes = ReadonlySet<Attribute>;

/** Translates between attributes and the bits of one format. */
export class AttributeBits {
  readonly #entries: [Attribute, number][];
  readonly #mask: number;
  /** The index of each name is `Math.clz32` of its bit. */
  readonly #names: Attribute[] = [];

  constructor(readonly bits: Readonly<Partial<Record<Attribute, number>>>) {
    this.#entries = Object.entries(bits) as [Attribute, number][];
    this.#mask = this.#entries.reduce((mask, [, bit]) => mask | bit, 0);
    for (const [name, bit] of this.#entries) this.#names[Math.clz32(bit)] = name;
  }

  decode(word: number): Set<Attribute> {
    const attributes = new Set<Attribute>();
    for (let rest = word & this.#mask; rest !== 0; rest &= rest - 1) {
      attributes.add(this.#names[Math.clz32(rest & -rest)]);
    }
    return attributes;
  }

  /** Whether a word has Loc without Snt. This is quicker than decoding it. */
  mayBeUnsent(word: number): boolean {
    const { Loc = 0, Snt = 0 } = this.bits;
    return (word & (Loc | Snt)) === Loc;
  }

  /** Bits of `previous` that have no name here are kept. */
  encode(attributes: Attributes, previous = 0): number {
    let word = previous & ~this.#mask;
    for (const [name, bit] of this.#entries) if (attributes.has(name)) word |= bit;
    return word >>> 0;
  }
}

/** The attribute word of FTS-0001. */
export const FTS_BITS: AttributeBits = new AttributeBits({
  Pvt: 0x0001,
  Cra: 0x0002,
  Rcv: 0x0004,
  Snt: 0x0008,
  Att: 0x0010,
  Trs: 0x0020,
  Orp: 0x0040,
  "K/s": 0x0080,
  Loc: 0x0100,
  Hld: 0x0200,
  Dir: 0x0400,
  Frq: 0x0800,
  RRq: 0x1000,
  RRc: 0x2000,
  ARq: 0x4000,
  URq: 0x8000,
});

export interface AttributeChange {
  readonly set?: readonly Attribute[];
  readonly clear?: readonly Attribute[];
}

/** Returns a new set. An attribute that is both set and cleared ends up cleared. */
export function changeAttributes(
  attributes: Iterable<Attribute>,
  { set = [], clear = [] }: AttributeChange,
): Set<Attribute> {
  return new Set([...attributes, ...set].filter((name) => !clear.includes(name)));
}

/** Returns the attributes in the order of display. */
export function listAttributes(attributes: Attributes): Attribute[] {
  return ATTRIBUTES.filter((name) => attributes.has(name));
}

/** Whether a tosser has yet to export the message. */
export function isUnsent(attributes: Attributes): boolean {
  return attributes.has("Loc") && !attributes.has("Snt") && !attributes.has("Scn");
}

/** Every new message has Loc, and none starts as sent or received. */
const NOT_FOR_NEW_MAIL: readonly Attribute[] = ["Loc", "Snt", "Rcv", "Scn"];
const SPELLINGS = ATTRIBUTES.filter((name) => !NOT_FOR_NEW_MAIL.includes(name))
  .map((name) => [name, name === "Lock" ? "LOK" : name.toUpperCase()] as const);

/** Finds the attributes for new mail in a text such as `Loc Pvt K/S`. Separators are optional. */
export function attributesIn(text: string): Attribute[] {
  const upper = text.toUpperCase();
  return SPELLINGS.filter(([, spelling]) => upper.includes(spelling)).map(([name]) => name);
}
