import { isObject, textField, valuesAt, type JsonObject } from '../resources/json.js';
import type { Resource } from '../resources/resource.js';
import { readCoding, type Coding } from './code-systems.js';

/** The security labels on a resource, on the resources that it contains, and on its elements. */
export function securityLabelsOf(resource: Resource): Coding[] {
  const labels: Coding[] = [];

  function visit(value: unknown, key: string): void {
    if (Array.isArray(value)) for (const item of value) visit(item, key);
    if (!isObject(value)) return;
    for (const [name, inner] of Object.entries(value)) {
      if (!holdsLabels(name, value, key)) visit(inner, name);
      else for (const label of valuesAt(value, name).flatMap(codingsOfLabel)) labels.push(label);
    }
  }

  visit(resource, '');
  return labels;
}

function holdsLabels(name: string, parent: JsonObject, parentKey: string): boolean {
  if (name === 'security') return parentKey === 'meta';
  if (name === 'securityLabel' || name === 'confidentiality') return true;
  return name.startsWith('valueCod') && /sec(urity)?-?label/i.test(textField(parent, 'url') ?? '');
}

/** A label that cannot be read is still a label. */
function codingsOfLabel(label: unknown): Coding[] {
  const codings = valuesAt(label, 'coding');
  return (codings.length > 0 ? codings : [label]).map(
    (one) => readCoding(one) ?? { system: undefined, code: typeof one === 'string' ? one : '?' },
  );
}
