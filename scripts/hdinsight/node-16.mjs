// What the command uses, or tsconfig.json's "lib" lets it use, and Node 16 lacks.
import { deserialize, serialize } from 'node:v8';

/**
 * @param {object} target
 * @param {Record<string, Function>} methods
 */
function supply(target, methods) {
  for (const [name, value] of Object.entries(methods)) {
    if (!(name in target)) {
      Object.defineProperty(target, name, { value, writable: true });
    }
  }
}

/** @typedef {(item: unknown, index: number, items: unknown[]) => unknown} Test */

supply(Array.prototype, {
  /** @type {(this: unknown[], test: Test) => number} */
  findLastIndex(test) {
    let index = this.length - 1;
    while (index >= 0 && !test(this[index], index, this)) {
      index--;
    }
    return index;
  },
  /** @type {(this: unknown[], test: Test) => unknown} */
  findLast(test) {
    return this[this.findLastIndex(test)];
  },
  /** @type {(this: unknown[]) => unknown[]} */
  toReversed() {
    return [...this].reverse();
  },
  /** @type {(this: unknown[], compare?: () => number) => unknown[]} */
  toSorted(compare) {
    return [...this].sort(compare);
  },
  /** @type {(this: unknown[], ...args: [number, number]) => unknown[]} */
  toSpliced(...args) {
    const copy = [...this];
    copy.splice(...args);
    return copy;
  },
  /** @type {(this: unknown[], index: number, item: unknown) => unknown[]} */
  with(index, item) {
    return this.toSpliced(index, 1, item);
  }
});

supply(URL, {
  /** @type {(url: string, base?: string) => boolean} */
  canParse(url, base) {
    try {
      return Boolean(new URL(url, base));
    } catch {
      return false;
    }
  }
});

supply(globalThis, {
  /** @type {(value: unknown) => unknown} */
  structuredClone: value => deserialize(serialize(value))
});
