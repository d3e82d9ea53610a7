// What callers can rely on, as a list of facts. A later release must keep each offer, and may make
// no new demand of something that was offered.
import { createProgram } from '../../src/cli/main.js';
import * as client from '../../src/client/index.js';

const BOUNDS = { maxLength: 1, maxItems: 1, maximum: 1, minLength: -1, minItems: -1, minimum: -1 };

function* factsOf(schema, at, isInput) {
  if (schema.$ref) return yield `${at} is ${schema.$ref.split('/').at(-1)}`;
  yield `${at} exists`;
  for (const option of schema.anyOf ?? schema.oneOf ?? []) yield* factsOf(option, at, isInput);
  for (const type of [schema.type ?? []].flat()) yield `${at} is ${type}`;
  const values = schema.enum ?? (schema.const === undefined ? [] : [schema.const]);
  for (const value of values) yield `${at} may be ${value}`;
  if (isInput && values.length > 0) yield `${at} demands a listed value`;
  if (isInput && schema.pattern) yield `${at} demands pattern ${schema.pattern}`;
  for (const bound of isInput ? Object.keys(BOUNDS) : []) {
    if (bound in schema) yield `${at} demands ${bound} ${schema[bound]}`;
  }
  if (schema.items) yield* factsOf(schema.items, `${at}[]`, isInput);
  for (const [name, inner] of Object.entries(schema.properties ?? {})) {
    const verb = isInput ? 'demands' : 'always has';
    if (schema.required?.includes(name)) yield `${at} ${verb} ${name}`;
    yield* factsOf(inner, `${at}.${name}`, isInput);
  }
}

export function* factsOfApi({ paths, components = {} }) {
  for (const [name, schema] of Object.entries(components.schemas ?? {})) {
    yield* factsOf(schema, `#${name}`, name.endsWith('Input'));
  }
  for (const [path, operations] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(operations)) {
      const { operationId: at = path, parameters = [], requestBody, responses } = operation;
      yield* [`${at} exists`, `${at} is ${method} ${path}`];
      for (const { name, required, schema } of parameters) {
        if (required) yield `${at} demands ${name}`;
        yield* factsOf(schema, `${at}?${name}`, true);
      }
      for (const { schema } of Object.values(requestBody?.content ?? {})) {
        yield* factsOf(schema, `${at}<`, true);
      }
      for (const [status, { content = {} }] of Object.entries(responses)) {
        for (const [type, { schema }] of status === 'default' ? [] : Object.entries(content)) {
          yield* [`${at} gives ${status} ${type}`, ...factsOf(schema, `${at}>`, false)];
        }
      }
    }
  }
}

function* factsOfCommand(command, at) {
  yield `${at} exists`;
  for (const { long, short, mandatory } of command.options) {
    for (const flag of [long, short].filter(Boolean)) yield `${at} takes ${flag}`;
    if (mandatory) yield `${at} demands ${long}`;
  }
  for (const [index, { required }] of command.registeredArguments.entries()) {
    yield `${at} takes argument ${index + 1}`;
    if (required) yield `${at} demands argument ${index + 1}`;
  }
  for (const child of command.commands) yield* factsOfCommand(child, `${at}/${child.name()}`);
}

/** @param declarations the text of the client's `index.d.ts`, which has its types too */
export function surfaceOf(api, declarations) {
  const exported = [...declarations.matchAll(/\{(.*?)\}/gs)].flatMap(([, names]) =>
    names.split(','),
  );
  const facts = [
    ...factsOfApi(api),
    ...factsOfCommand(createProgram(), 'placet'),
    ...exported
      .filter((name) => name.trim())
      .map((name) => `client exports ${name.trim().replace(/^type /, '')}`),
  ];
  for (
    let at = client.PlacetClient.prototype;
    at !== Object.prototype;
    at = Object.getPrototypeOf(at)
  ) {
    for (const name of Object.getOwnPropertyNames(at)) {
      if (name !== 'constructor') facts.push(`client has ${name}`);
    }
  }
  return [...new Set(facts)].sort();
}

export function breaksIn(released, now) {
  const [before, after] = [new Set(released), new Set(now)];
  const isDemand = (fact) => fact.split(' ')[1] === 'demands';
  function isLooser(fact) {
    const [at, , bound, value] = fact.split(' ');
    const earlier = released.find((one) => one.startsWith(`${at} demands ${bound} `));
    return BOUNDS[bound] * (value - earlier?.split(' ')[3]) > 0;
  }
  const isNewDemand = (fact) =>
    isDemand(fact) &&
    !before.has(fact) &&
    before.has(`${fact.split(' ')[0]} exists`) &&
    !isLooser(fact);
  return [
    ...released
      .filter((fact) => !isDemand(fact) && !after.has(fact))
      .map((fact) => `no longer: ${fact}`),
    ...now.filter(isNewDemand).map((fact) => `new: ${fact}`),
  ];
}
