/** Tolerant readers for JSON that may be malformed in any way. */

export type JsonObject = Readonly<Record<string, unknown>>;

/**
 * False for arrays and for class instances such as LosslessNumber. An object whose prototype a
 * `__proto__` key replaced is still an object: as a leaf, its content would pass unread.
 */
export function isObject(value: unknown): value is JsonObject {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || prototype === Object.prototype) return true;
  return typeof Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value !== 'function';
}

export function field(value: unknown, key: string): unknown {
  return isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

/** The trimmed string at a key, unless it is blank. */
export function textField(value: unknown, key: string): string | undefined {
  const found = field(value, key);
  return typeof found === 'string' && found.trim() !== '' ? found.trim() : undefined;
}

/** Every value at a dotted path, whether or not the elements on the way repeat. */
export function valuesAt(value: unknown, path: string): unknown[] {
  let values = [value];
  for (const key of path.includes('.') ? path.split('.') : [path]) {
    const inner: unknown[] = [];
    for (const parent of values) {
      const found = field(parent, key) ?? [];
      if (!Array.isArray(found)) inner.push(found);
      else for (const one of found) inner.push(one);
    }
    if ((values = inner).length === 0) break;
  }
  return values;
}

/** The trimmed, non-blank strings at a dotted path. */
export function textsAt(value: unknown, path: string): string[] {
  return valuesAt(value, path)
    .filter((found) => typeof found === 'string')
    .map((found) => found.trim())
    .filter((found) => found !== '');
}

/** A set written as words between blanks, which keeps long lists of names readable. */
export function setOf(names: string): ReadonlySet<string> {
  return new Set(names.trim().split(/\s+/));
}
