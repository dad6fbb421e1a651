// The numbers, names and lists that WebAssembly's binary format is made of.

/** @typedef {number | Uint8Array | Pieces[]} Pieces bytes, nested in any way */

export class Reader {
  at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  get isDone() {
    return this.at >= this.bytes.length;
  }

  byte() {
    return this.bytes[this.at++];
  }

  /** An unsigned LEB128 number. It also steps over a signed one. */
  number() {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (!(byte & 128)) return value;
    }
  }

  /** @param {number} [length] by default the number that comes first */
  take(length = this.number()) {
    return this.bytes.subarray(this.at, (this.at += length));
  }

  /**
   * @template Item
   * @param {(reader: Reader) => Item} readItem
   */
  list(readItem) {
    return Array.from({ length: this.number() }, () => readItem(this));
  }

  /**
   * The bytes that `step` passes over.
   * @param {() => unknown} step
   */
  span(step) {
    const from = this.at;
    step();
    return this.bytes.subarray(from, this.at);
  }
}

/** @type {(pieces: Pieces) => Uint8Array} */
export function joined(pieces) {
  if (typeof pieces === "number") return Uint8Array.of(pieces);
  return Array.isArray(pieces) ? Buffer.concat(pieces.map(joined)) : pieces;
}

/** @type {(value: number) => Pieces} */
export const unsigned = (value) =>
  value < 128 ? value : [128 | (value & 127), unsigned(value >>> 7)];

/** For a value that is not negative. @type {(value: number) => Pieces} */
export const signed = (value) =>
  value < 64 ? value : [128 | (value & 127), signed(value >>> 7)];

/** @type {(items: Pieces[]) => Pieces} */
export const list = (items) => [unsigned(items.length), items];

/** @type {(pieces: Pieces) => Pieces} */
export function sized(pieces) {
  const bytes = joined(pieces);
  return [unsigned(bytes.length), bytes];
}

/** @type {(text: string) => Pieces} */
export const name = (text) => sized(Buffer.from(text));
