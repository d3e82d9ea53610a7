// What a privacy officer prints for a patient: her overview, her trail, or her whole file.
import { ALWAYS, type Period } from '../../consent/period.js';
import type { Scope } from '../../consent/rule.js';
import { activeDelegations, birthDateOf } from '../../contract/delegations/delegations.js';
import { emergencyOptOuts } from '../../contract/emergencies/tables.js';
import { editionSigned } from '../../contract/forms/signed-forms.js';
import { consortiumOf } from '../../contract/governance/consortium.js';
import { linkedTo } from '../../contract/patients/links.js';
import { identifiersOf } from '../../contract/patients/patients.js';
import type { Patient } from '../../contract/patients/tables.js';
import { assets } from '../../contract/records/tables.js';
import { standingRules } from '../../contract/rules/standing.js';
import type { StoredRule } from '../../contract/rules/tables.js';
import { isObject } from '../../fhir/resources/json.js';
import { parseJson } from '../../input/json/json.js';
import type { Block } from '../../print/document.js';
import { fact, stateOf } from '../../service/desk/form-pages.js';
import { trailPages } from '../../service/storage/trail.js';
import { describeScope, narrowing, SEPARATOR } from '../../wording/scopes.js';
import type { Words } from '../../wording/words.js';
import type { Call } from '../route.js';
import { contentsOf, type Viewer } from './export.js';
import { ownSignedForms } from './form.js';
import { sentenceOf } from './message.js';
import { nameOfProcessor, viewParty } from './people.js';

const ENTRIES_AT_ONCE = 100;
const ENCODED = ['data', 'valueBase64Binary'];

export class Print {
  /** @param call as she would have made it herself */
  constructor(
    private readonly call: Call,
    private readonly patient: Patient,
    private readonly words: Words,
  ) {}

  *cover(title: string, officer: string, reason: string): Generator<Block> {
    const { words, patient } = this;
    const { mirror } = this.call.node;
    yield { kind: 'small', text: words.label('institution', patient.home) };
    yield { kind: 'title', text: title };
    yield* fact(words.say('patient'), patient.name);
    yield* fact(words.say('birthDate'), birthDateOf(mirror, patient));
    yield* fact(
      words.say('number'),
      identifiersOf(patient)
        .map(({ value }) => value)
        .join(', '),
    );
    yield* fact(words.say('printedBy'), `${officer}, ${words.moment(mirror.now())}`);
    yield* fact(words.say('reason'), reason);
  }

  /** Her rules as they count, and so as the decision has them. */
  *overview(): Generator<Block> {
    const { call, words, patient } = this;
    const { mirror } = call.node;
    const now = mirror.now();
    const rules = standingRules(mirror, patient, now).filter(({ period }) => period.to > now);
    const opensInEmergency =
      consortiumOf(mirror).emergency && !mirror.get(emergencyOptOuts, patient.id);
    yield { kind: 'heading', text: words.say('choices') };
    yield { kind: 'text', text: words.say('order') };
    if (opensInEmergency) yield { kind: 'text', text: words.say('emergency.on') };
    if (linkedTo(mirror, patient).length > 0) yield { kind: 'text', text: words.say('linked') };
    yield* this.#orNone(rules.toReversed().flatMap((rule) => this.#rule(rule, now)));

    yield { kind: 'heading', text: words.say('delegates') };
    yield* this.#orNone(
      activeDelegations(mirror, patient.id, now).flatMap(({ kind, delegate: id = '', to }) => {
        const { name } = viewParty(mirror, { kind: 'patient', id });
        return fact(words.say(kind), `${name} (${words.period({ ...ALWAYS, to })})`);
      }),
    );

    yield { kind: 'heading', text: words.say('forms') };
    yield* this.#orNone(
      ownSignedForms(call).flatMap((signed): Block[] => {
        const { title, parts } = editionSigned(mirror, signed);
        const ticked = parts
          .filter(({ id }) => signed.parts.includes(id))
          .map((part) => `${words.say('yes')}: ${part.title}`);
        const lines = [...ticked, words.say(`state.${stateOf(signed)}`)];
        return [
          {
            kind: 'strong',
            text: [words.say(signed.kind), title, words.day(signed.date)].join(SEPARATOR),
          },
          { kind: 'small', text: lines.join('\n') },
        ];
      }),
    );
  }

  *trail(): Generator<Block> {
    const { call, words } = this;
    for (const page of trailPages(call.node.mirror, call.me.id, ENTRIES_AT_ONCE, true)) {
      for (const entry of page) yield* fact(words.moment(entry.time), sentenceOf(call, entry));
    }
  }

  async *records(view: Viewer): AsyncGenerator<Block> {
    const { call, words } = this;
    yield { kind: 'heading', text: words.say('records') };
    for await (const lines of contentsOf(call, view, [assets])) {
      for (const line of lines.split('\n')) {
        const { dataTypes, content } = parseJson(line, Infinity) as {
          dataTypes: string[];
          content: unknown;
        };
        yield {
          kind: 'strong',
          text: dataTypes.map((type) => words.label('dataType', type)).join(', '),
        };
        yield* this.#elements('', content, 0);
      }
    }
  }

  /** Every element by its name, so that nothing of a record is left out by a choice of ours. */
  *#elements(name: string, value: unknown, indent: number): Generator<Block> {
    if (Array.isArray(value)) {
      for (const item of value) yield* this.#elements(name, item, indent);
    } else if (isObject(value)) {
      if (name !== '') yield { kind: 'small', text: `${name}:`, indent };
      for (const [key, inner] of Object.entries(value))
        yield* this.#elements(key, inner, name === '' ? indent : indent + 1);
    } else {
      const text = String(value);
      const isFile =
        ENCODED.includes(name) && /^[\w+/=\s]{256}/.test(text) && !text.slice(0, 60).includes(' ');
      const shown = isFile
        ? this.words.say('attached', Math.ceil((text.length * 3) / 4_000))
        : text;
      yield { kind: 'small', text: name === '' ? shown : `${name}: ${shown}`, indent };
    }
  }

  #rule(rule: StoredRule, now: number): Block[] {
    const { words } = this;
    const everywhere = rule.except.filter((hole) => this.#limits(hole, now).length === 0);
    const holes = [...rule.except, ...(rule.yieldsTo ?? [])].map((hole) => {
      const parts = [...narrowing(words, hole), ...this.#limits(hole, now)];
      return words.say('except', parts.join(SEPARATOR) || words.label('dataType'));
    });
    const lines = [...describeScope(words, rule, everywhere), ...this.#limits(rule, now), ...holes];
    return [
      { kind: 'strong', text: words.say(rule.effect) },
      { kind: 'small', text: lines.join('\n') },
    ];
  }

  /** What narrows a scope beside its four nodes. */
  #limits({ processor, asset, dataPeriod, period }: Scope, now: number): string[] {
    const { words } = this;
    const ahead: Period = { ...period, from: period.from > now ? period.from : ALWAYS.from };
    const isBounded = ahead.from > ALWAYS.from || ahead.to < ALWAYS.to;
    return [
      processor && words.say('who', nameOfProcessor(this.call.node.mirror, processor) ?? ''),
      asset && words.say('record', asset),
      dataPeriod && words.say('dated', words.period(dataPeriod)),
      isBounded && words.say('when', words.period(ahead)),
    ].filter((line) => typeof line === 'string');
  }

  #orNone(blocks: readonly Block[]): readonly Block[] {
    return blocks.length > 0 ? blocks : [{ kind: 'text', text: this.words.say('none') }];
  }
}
