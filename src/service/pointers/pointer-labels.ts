import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Disclosed } from '../../contract/access/access.js';
import { verdictNow } from '../../contract/access/recheck.js';
import { accesses } from '../../contract/access/tables.js';
import { journals } from '../../contract/core/audit.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { labelsOf } from '../../contract/records/marks.js';
import { assets } from '../../contract/records/tables.js';
import { accessDenied } from '../../errors.js';
import { inherentTypesOf } from '../../fhir/labelling/data-type.js';
import { isResource, type Resource } from '../../fhir/resources/resource.js';
import { WholeRecord, type WholeRecordParts } from '../whole-record/whole-record.js';
import type { Content } from './content.js';

/** Labels what a pointer has led to, and withholds it if its reader may not have it after all. */
export class PointerLabels {
  /** Content that was labelled, with the labels that her record had then. */
  readonly #done = new LRUCache<string, true>({ max: 10_000 });

  constructor(private readonly parts: WholeRecordParts) {}

  /** @param parsed the content, if it is JSON or FHIR XML */
  async check(released: Disclosed, content: Content, parsed: readonly unknown[]): Promise<void> {
    const { replica, records } = this.parts;
    const { mirror } = replica;
    const { patient, asset, entry } = released;
    const hers = new Set(mirror.list(assets, patient.id).flatMap(({ dataTypes }) => dataTypes));
    const key = hash(
      'sha256',
      [asset.id, hash('sha256', content.bytes), ...[...hers].sort()].join(),
    );
    if (!this.#done.has(key)) {
      await records.inTurn(patient.id, () => this.#label(released, resourceOf(content, parsed)));
      this.#done.set(key, true);
    }

    const current = mirror.get(assets, patient.id, asset.id);
    const { processor, access: id } = mirror.get(journals, patient.id, entry) ?? {};
    if (processor === undefined || id === undefined) return;
    const access = mirror.get(accesses, processor, id);
    const verdict =
      access && verdictNow(mirror, mirror.now(), { ...access, use: undefined }, patient.id);
    if (!current || !verdict?.allows(current)) throw accessDenied();
  }

  async #label({ patient, asset: { id, holder } }: Disclosed, resource: Resource): Promise<void> {
    const { mirror } = this.parts.replica;
    const tree = hierarchiesOf(mirror).dataType;
    const asset = mirror.get(assets, patient.id, id);
    if (!asset) return;
    const types = [...new Set([...labelsOf(asset), ...inherentTypesOf(tree, resource)])];
    const arrival = { key: id, types, load: () => resource };
    const whole = await new WholeRecord(this.parts, patient.id, holder).read([arrival], {
      areOwn: true,
    });
    const facts = whole.factsOf(arrival);
    const ordinary = [...new Set([...(asset.ordinary ?? []), ...(facts.ordinary ?? [])])];
    const isNew = (type: string) => ![...asset.dataTypes, ...(asset.ordinary ?? [])].includes(type);
    if (![...facts.dataTypes, ...ordinary].some(isNew)) return;
    await whole.commit([], {
      relabelled: [{ id, dataTypes: facts.dataTypes, ordinary, date: asset.date }],
    });
  }
}

/** Anything but FHIR is labelled as an attachment would be. */
function resourceOf({ type, bytes }: Content, parsed: readonly unknown[]): Resource {
  const [first] = parsed;
  if (parsed.length === 1 && isResource(first)) return first;
  if (parsed.length > 0 && parsed.every(isResource)) {
    return { resourceType: 'Bundle', entry: parsed.map((resource) => ({ resource })) };
  }
  return { resourceType: 'Binary', contentType: type, data: bytes.toString('base64') };
}
