// A clause's conditions. All must be met, each in any one of its ways.
import { IDENTITY, PURPOSE_OF_USE } from '../../consent/default-trees.js';
import { ALWAYS } from '../../consent/period.js';
import { OWN } from '../resources/systems.js';
import {
  codingsOf,
  keysOf,
  namesOf,
  practitionerRole,
  type Coding,
  type Concept,
  type Provision,
  type Reference,
} from './elements.js';
import { classedAs, labelledBy, purposesFor, type Part, type Side } from './meanings.js';
import { lookUp } from './options.js';
import type { Reading } from './reading.js';
import type { Clause } from './tree.js';

/** What a document's references lead to. */
export interface Surroundings {
  /** A contained resource, or one in the same Bundle. */
  readonly resolve: (reference: Reference) => unknown;
  /** The ids of her assets that are this record. */
  readonly assetsOf: (reference: string) => string[];
}

const RECIPIENT = ['IRCP', 'PRCP', 'TRC', 'GRANTEE'];
/** For each action of FHIR's, the sides from which it takes in a release. */
const ACTIONS: Record<string, Side[]> = {
  access: ['inner', 'outer'],
  disclose: ['inner', 'outer'],
  use: ['outer'],
  collect: [],
  correct: [],
};

export class Conditions {
  constructor(
    private readonly reading: Reading,
    private readonly surroundings: Surroundings,
  ) {}

  of({ path, terms, research }: Clause, side: Side): Part[][] {
    const { reading } = this;
    const each = <Item>(
      name: keyof Provision,
      items: readonly Item[] | undefined,
      read: (item: Item, at: string) => Part[],
    ) => items?.flatMap((item, index) => read(item, `${path}.${name}[${index}]`));
    const classes = (name: 'class' | 'resourceType' | 'documentType') =>
      each(name, terms[name], (coding, at) =>
        this.#data(coding, side, at, () =>
          classedAs(reading.setting.hierarchies.dataType, coding, side, terms[name] ?? []),
        ),
      );
    const period = reading.period(`${path}.period`, terms.period);
    return [
      [{ period }],
      research && this.#research(research, side, path),
      terms.dataPeriod && [{ dataPeriod: reading.period(`${path}.dataPeriod`, terms.dataPeriod) }],
      each('purpose', terms.purpose, (coding, at) => this.#purpose(coding, side, at)),
      each('actor', terms.actor, (actor, at) => this.#actor(actor, side, at)),
      each('securityLabel', terms.securityLabel, (coding, at) =>
        this.#data(coding, side, at, () => labelledBy(coding, side)),
      ),
      classes('class'),
      classes('resourceType'),
      classes('documentType'),
      each('code', terms.code, (concept, at) => this.#code(concept, side, at)),
      each('data', terms.data, (data, at) => this.#record(data, side, at)),
      terms.action && this.#action(terms.action, side, `${path}.action`),
      terms.expression === undefined
        ? undefined
        : reading.inexpressible(side, `${path}.expression`, 'rules cannot hold an expression'),
    ].filter((condition) => condition !== undefined);
  }

  #purpose(coding: Coding, side: Side, at: string): Part[] {
    const { mapping, hierarchies } = this.reading.setting;
    const mapped = lookUp(mapping?.purposes, keysOf(coding));
    if (mapped !== undefined) return this.#nodes('purpose', mapped, at);
    const why = `no purpose stands for ${coding.code}`;
    return (
      purposesFor(hierarchies.purpose, coding, side) ??
      this.reading.inexpressible(side, at, why, `--mapping with purposes["${coding.code}"]`)
    );
  }

  #data(coding: Coding, side: Side, at: string, known: () => Part[] | undefined): Part[] {
    const mapped = lookUp(this.reading.setting.mapping?.dataTypes, keysOf(coding));
    if (mapped !== undefined) return this.#nodes('dataType', mapped, at);
    const why = `no data type is ${side === 'inner' ? 'as narrow as' : 'known for'} ${coding.code}`;
    const option = `--mapping with dataTypes["${coding.code}"]`;
    return known() ?? this.reading.inexpressible(side, at, why, option);
  }

  #nodes(tree: 'purpose' | 'dataType', mapped: string | string[], at: string): Part[] {
    const ids = [mapped].flat();
    const unknown = ids.find((id) => !this.reading.setting.hierarchies[tree].find(id));
    if (unknown === undefined) return ids.map((id) => ({ [tree]: id }));
    this.reading.refuse(at, `the mapping gives "${unknown}", which is no ${tree}`, '--mapping');
    return [];
  }

  /** The codings of a concept are synonyms, so one that is understood is enough. */
  #code(concept: Concept, side: Side, at: string): Part[] {
    const codings = codingsOf(concept);
    if (codings.length === 0) return this.reading.inexpressible(side, at, 'it has no code');
    const known = codings.filter((one) =>
      lookUp(this.reading.setting.mapping?.dataTypes, keysOf(one)),
    );
    return (known.length > 0 ? known : codings).flatMap((coding) =>
      this.#data(coding, side, at, () => undefined),
    );
  }

  /** Medical research without her name from the inside, and all research from the outside. */
  #research(within: NonNullable<Clause['research']>, side: Side, at: string): Part[] {
    const { period = ALWAYS, dataPeriod } = within;
    const [code, holes] = side === 'inner' ? ['BIORCH', [{ dataType: IDENTITY }]] : ['HRESCH', []];
    return this.#purpose({ system: PURPOSE_OF_USE, code }, side, at).map((part) => ({
      ...part,
      period,
      dataPeriod,
      holes: [...(part.holes ?? []), ...holes],
    }));
  }

  #actor({ role, reference }: { role?: Concept; reference?: Reference }, side: Side, at: string) {
    const roles = codingsOf(role);
    if (reference && (!role || roles.some(({ code }) => RECIPIENT.includes(code)))) {
      return this.#party(reference, side, `${at}.reference`);
    }
    const why = `rules name who receives data, and ${roles[0]?.code ?? 'its role'} is not known to`;
    const named = reference ? undefined : this.#roles(roles);
    return named ?? this.reading.inexpressible(side, `${at}.role`, why);
  }

  #roles(codings: readonly Coding[]): Part[] | undefined {
    const { mapping, hierarchies } = this.reading.setting;
    const mapped = lookUp(mapping?.actors, codings.flatMap(keysOf));
    if (mapped) return [mapped].flat();
    const nodes = codings.flatMap(({ system = '', code }) => {
      const tree = hierarchies.role;
      return (system === OWN.role ? tree.find(code) : tree.findByCode({ system, code })) ?? [];
    });
    return nodes.length > 0 ? nodes.map(({ id }) => ({ role: id })) : undefined;
  }

  #party(reference: Reference, side: Side, at: string): Part[] {
    const [name = 'an actor without a reference'] = namesOf(reference);
    const option = `--mapping with actors["${name}"]`;
    return (
      this.#named(reference) ??
      this.#appointed(reference) ??
      this.reading.inexpressible(side, at, `it is not known who ${name} is`, option)
    );
  }

  #named(reference: Reference): Part[] | undefined {
    const mapped = lookUp(this.reading.setting.mapping?.actors, namesOf(reference));
    const { system, value = '' } = reference.identifier ?? {};
    if (mapped) return [mapped].flat();
    if (value === '') return undefined;
    if (system === OWN.institution) return [{ institution: value }];
    return system === OWN.processor ? [{ processor: value }] : undefined;
  }

  /** A PractitionerRole is a person, a role and an institution, all at once. */
  #appointed(reference: Reference): Part[] | undefined {
    const { data: role } = practitionerRole.safeParse(this.surroundings.resolve(reference));
    if (!role) return undefined;
    const factors = [role.practitioner, role.organization]
      .flatMap((one) => (one ? [this.#named(one)] : []))
      .concat(role.code ? [this.#roles(codingsOf(...role.code))] : []);
    if (factors.length === 0 || !factors.every((factor) => factor !== undefined)) return undefined;
    const keys = factors.flatMap((parts) => [...new Set(parts.flatMap(Object.keys))]);
    // Of two values for one field, the later would silently replace the earlier.
    if (new Set(keys).size < keys.length) return undefined;
    return factors.reduce((all, parts) => all.flatMap((a) => parts.map((b) => ({ ...a, ...b }))));
  }

  #record(
    { meaning, reference }: { meaning: string; reference: Reference },
    side: Side,
    at: string,
  ) {
    const { system, value } = reference.identifier ?? {};
    if (meaning !== 'instance') {
      const why = `rules can name a record, but not those that are "${meaning}"`;
      return this.reading.inexpressible(side, `${at}.meaning`, why);
    }
    if (system === OWN.asset && value !== undefined) return [{ asset: value }];
    const ids = this.surroundings.assetsOf(reference.reference ?? '');
    if (ids.length > 0) return ids.map((asset) => ({ asset }));
    const why = `you have not imported ${reference.reference ?? 'this record'} for her`;
    return this.reading.inexpressible(side, `${at}.reference`, why, 'placet import');
  }

  #action(actions: readonly Concept[], side: Side, at: string): Part[] {
    const sides = actions.map((one) =>
      lookUp(
        ACTIONS,
        codingsOf(one).map(({ code }) => code),
      ),
    );
    if (sides.some((one) => one?.includes(side))) return [{}];
    if (sides.includes(undefined)) return this.reading.inexpressible(side, at, 'one is unknown');
    this.reading.note(at, 'it is not about access or disclosure, so it makes no rule');
    return [];
  }
}
