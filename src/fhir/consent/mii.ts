// A broad consent of the MII, read policy by policy. One policy lets medical data be used, others
// say which data that is, and the rest release nothing. A form leaves alone what it does not name.
import { ALWAYS, overlaps, type Period } from '../../consent/period.js';
import type { Resource } from '../resources/resource.js';
import { codingsOf, keysOf, type Concept, type Provision } from './elements.js';
import { lookUp } from './options.js';
import {
  COLLECT,
  EARLIER_MODULE,
  isOfBroadConsent,
  isOfGics,
  isTemplate,
  MODULE,
  policyOf,
  STORE,
  STORE_EARLIER,
  USE,
  USE_EARLIER,
} from './policies.js';
import type { Reading } from './reading.js';
import type { Clause } from './tree.js';

const ON_USE = [MODULE, STORE, USE];
const ON_EARLIER = [EARLIER_MODULE, STORE_EARLIER, USE_EARLIER];
const ON_DATA = [...ON_USE, COLLECT, ...ON_EARLIER];

const chainOf = (clause: Clause) => [...clause.ancestors, clause];

/** The clauses of a document, with what its policies come to in the place of those. */
export function withPoliciesRead(
  reading: Reading,
  clauses: readonly Clause[],
  resource: Resource,
  date: number,
): Clause[] {
  const form = new BroadConsent(reading, clauses, date);
  // One that only lists what remains has withdrawn all else.
  const keepsFrame = isTemplate(resource, 'partialWithdrawal') && !form.deniesAny;
  const read = clauses.flatMap((clause) => form.read(clause, keepsFrame));
  const path = clauses[0]?.path ?? '';
  const whole: Clause = { path, type: 'deny', terms: {}, ancestors: [], research: {} };
  return isTemplate(resource, 'refusal') ? [...read, whole] : read;
}

class BroadConsent {
  /** The policies that each clause names itself. */
  readonly #named: Map<Clause, number[]>;
  /** The clauses that have policies within them. */
  readonly #around: Set<Clause>;

  constructor(
    private readonly reading: Reading,
    private readonly clauses: readonly Clause[],
    private readonly date: number,
  ) {
    this.#named = new Map(clauses.map((one) => [one, this.#policiesIn(...(one.terms.code ?? []))]));
    // Beside a period of collection, a code that a mapping turns into data is about their use.
    for (const clause of this.#permitsOf(COLLECT).length > 0 ? clauses : []) {
      const isMapped = this.#mapped(clause.terms.code).length > 0;
      if (clause.type === 'permit' && isMapped && !this.#names(clause))
        this.#named.set(clause, [USE]);
    }
    this.#around = new Set(clauses.flatMap((one) => (this.#names(one) ? one.ancestors : [])));
  }

  get deniesAny(): boolean {
    return this.clauses.some((one) => one.type === 'deny' && this.#names(one));
  }

  read(clause: Clause, keepsFrame: boolean): Clause[] {
    const { reading } = this;
    const { path, type } = clause;
    const nearest = chainOf(clause).findLast((one) => this.#names(one));
    if (!nearest && !this.#around.has(clause)) return [clause];
    if (type === 'deny' && !nearest) return isFrame(clause) && !keepsFrame ? [] : [clause];
    if (type === 'deny') return this.#denied(clause, this.#named.get(nearest ?? clause) ?? []);
    if (type === undefined) return [];
    if (nearest === clause) return this.#permitted(clause);
    reading.note(path, 'in a form with policies, only a permit that names one grants anything');
    return [];
  }

  #denied(clause: Clause, policies: readonly number[]): Clause[] {
    const has = (some: readonly number[]) => policies.some((one) => some.includes(one));
    const period = this.#periodOf(clause);
    const deny = (research: Clause['research'], less?: Partial<Provision>): Clause => {
      const plain = (one: Clause) => this.#plain(one, { period: undefined, ...less });
      return { ...plain(clause), type: 'deny', ancestors: clause.ancestors.map(plain), research };
    };
    // What she did not let be collected is out for good, whenever it is asked for.
    const ofData = (dataPeriod: Period, beforeCollection?: true) =>
      deny({ dataPeriod, beforeCollection }, { action: undefined });
    const denies: Clause[] = [];
    if (has(ON_USE)) denies.push(deny({ period }));
    if (has([MODULE, COLLECT])) denies.push(ofData(period));
    if (has(ON_EARLIER)) {
      const starts = this.#permitsOf(COLLECT).map((one) => this.#collectionOf(one).from);
      const start = period.from > ALWAYS.from ? Math.max(period.from, this.date) : this.date;
      const to = starts.length > 0 ? Math.min(...starts) : start;
      denies.push(ofData({ ...ALWAYS, to }, starts.length === 0 || undefined));
      // Beside a permit of the same, its period may be that of the data which it takes out again.
      if (ON_EARLIER.some((one) => this.#permitsOf(one).length > 0)) denies.push(ofData(period));
    }
    if (!has(ON_DATA)) this.#noteOthers();

    const others = (this.#names(clause) ? (clause.terms.code ?? []) : []).filter(
      // gICS writes its own name for a policy as a concept beside the MII's.
      (concept) => this.#policiesIn(concept).length === 0 && !codingsOf(concept).some(isOfGics),
    );
    const rest = { ...deny(undefined), terms: { ...clause.terms, code: others } };
    return others.length > 0 ? [...denies, rest] : denies;
  }

  #permitted(clause: Clause): Clause[] {
    const { reading } = this;
    const { path, terms } = clause;
    const policies = this.#named.get(clause) ?? [];
    const lacks = (policy: number) => this.#permitsOf(policy).length === 0;
    const idle = (why: string) => {
      reading.note(path, `${why}, so it grants nothing`);
    };
    if (!policies.some((one) => ON_DATA.includes(one))) this.#noteOthers();
    if (policies.includes(MODULE) && lacks(USE)) idle('a module has no periods for its policies');
    if (policies.includes(COLLECT) && lacks(USE)) idle('the form does not permit use (policy 8)');
    if (policies.some((one) => ON_EARLIER.includes(one)) && (lacks(USE_EARLIER) || lacks(USE)))
      idle('the use of earlier data takes the policies 8 and 46 in one form');
    if (!policies.includes(USE)) return [];

    const { mapping } = reading.setting;
    const codings = codingsOf(...(terms.code ?? []));
    if (!codings.some((one) => isOfBroadConsent(one, mapping))) {
      const option = `--mapping with policies["${codings[0]?.code ?? ''}"]`;
      reading.inexpressible('inner', `${path}.code`, "it may be another consent's policy", option);
      return [];
    }
    if (lacks(COLLECT)) idle('the form has no period of collection (policy 6)');
    const mapped = this.#mapped(terms.code);
    const permit = (dataPeriod: Period, conditions: Clause[]): Clause => ({
      ...this.#plain(clause, { code: mapped.length > 0 ? mapped : undefined }),
      type: 'permit',
      ancestors: [
        ...conditions,
        ...clause.ancestors.map((one) => (this.#names(one) ? this.#plain(one) : one)),
      ],
      research: { dataPeriod },
    });
    return this.#permitsOf(COLLECT).flatMap((collect) => {
      const collected = this.#collectionOf(collect);
      const which = chainOf(collect).map((one) =>
        this.#plain(one, { period: undefined, action: undefined }),
      );
      const earlier = this.#permitsOf(USE_EARLIER)
        .filter((one) => overlaps(this.#periodOf(one), collected))
        .map((one) => [...which, ...chainOf(one).map((each) => this.#plain(each))]);
      return [
        permit(collected, which),
        ...earlier.map((conditions) => permit({ ...ALWAYS, to: collected.to }, conditions)),
      ];
    });
  }

  #noteOthers(): void {
    const message = 'its policies on other things than her medical data change nothing here';
    this.reading.note(this.clauses[0]?.path ?? '', message);
  }

  /** Only its conditions, without its policies. */
  #plain(clause: Clause, more?: Partial<Provision>): Clause {
    const code = this.#names(clause) ? undefined : clause.terms.code;
    return { ...clause, type: undefined, terms: { ...clause.terms, code, ...more } };
  }

  /** Its own, or else that of the nearest clause around it. */
  #periodOf(clause: Clause): Period {
    const { path, terms } = chainOf(clause).findLast((one) => one.terms.period) ?? clause;
    return this.reading.period(`${path}.period`, terms.period);
  }

  /** Without a start it would take in all earlier data. */
  #collectionOf(clause: Clause): Period {
    const { from, to } = this.#periodOf(clause);
    return { from: from > ALWAYS.from ? from : Math.min(this.date, to - 1), to };
  }

  #permitsOf(policy: number): Clause[] {
    return this.clauses.filter(
      (one) => one.type === 'permit' && this.#named.get(one)?.includes(policy),
    );
  }

  #names(clause: Clause): boolean {
    return (this.#named.get(clause) ?? []).length > 0;
  }

  #policiesIn(...concepts: Concept[]): number[] {
    const { mapping } = this.reading.setting;
    return codingsOf(...concepts).flatMap((one) => policyOf(one, mapping) ?? []);
  }

  #mapped(concepts: readonly Concept[] = []): Concept[] {
    const { dataTypes } = this.reading.setting.mapping ?? {};
    return concepts.filter((one) => lookUp(dataTypes, codingsOf(one).flatMap(keysOf)));
  }
}

/** The deny that the MII's profile puts around all policies. One with conditions says more. */
function isFrame({ ancestors, terms }: Clause): boolean {
  const { id, extension, type, period, provision, purpose = [], ...conditions } = terms;
  const isBare =
    Object.values(conditions).every((one) => one === undefined) &&
    purpose.every(({ code }) => code === 'HRESCH');
  return ancestors.length === 0 || (ancestors.length === 1 && isBare);
}
