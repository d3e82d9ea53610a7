import { R4_ELEMENTS } from './r4-elements.js';

export interface ElementDefinition {
  /** Such as `dateTime`, `Identifier`, `Resource` or `Bundle.entry`. */
  readonly type: string;
  readonly repeats: boolean;
}

interface TypeDefinition {
  readonly base: string;
  readonly elements: ReadonlyMap<string, ElementDefinition>;
}

/** Read at first use, so that commands which need none of it start no slower. */
let types: ReadonlyMap<string, TypeDefinition> | undefined;

/** What FHIR R4 says of an element, by its name in JSON and XML, such as `valueQuantity`. */
export function elementOf(parentType: string, name: string): ElementDefinition | undefined {
  const parent = definitionOf(parentType);
  return parent && (parent.elements.get(name) ?? elementOf(parent.base, name));
}

export const isPrimitive = (type: string) => /^[a-z]/.test(type);

export function isResourceType(type: string): boolean {
  return type !== 'DomainResource' && /^(Domain)?Resource$/.test(definitionOf(type)?.base ?? '');
}

function definitionOf(type: string): TypeDefinition | undefined {
  const lines = () =>
    R4_ELEMENTS.trim()
      .replace(/\s+\|/g, '|')
      .split(/\n(?! )/);
  types ??= new Map(lines().map(readType));
  return types.get(type);
}

function readType(line: string): [string, TypeDefinition] {
  const [path = '', base = '', ...words] = line.split(/\s+/);
  const elements = words.flatMap((word) => {
    const [, name = '', isChoice, star, choices = ''] = /^(\w+)(\[x])?(\*)?:(.+)$/.exec(word) ?? [];
    return choices
      .split('|')
      .map((type): [string, ElementDefinition] => [
        isChoice ? name + type.charAt(0).toUpperCase() + type.slice(1) : name,
        { type: type === '.' ? `${path}.${name}` : type, repeats: star !== undefined },
      ]);
  });
  return [path, { base: base.slice(1), elements: new Map(elements) }];
}
